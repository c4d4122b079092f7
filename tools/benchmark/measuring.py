"""Run a command against a sandbox, and measure it."""

from __future__ import annotations

import json
import statistics
import subprocess
import sys
import time
from collections.abc import Container, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from extensions.sandbox import Sandbox
from tools.rehearsal import ANSIBLE_PLAYBOOK, sandbox_environment

# A child inherits its parent's peak memory, and the sandbox's is large. So a small process does the measuring.
_STOPWATCH = """
import resource, subprocess, sys, time
start = time.perf_counter()
code = subprocess.call(sys.argv[1:])
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
sys.exit(code)
"""
_START_UP_SECONDS = 4
_RSS_UNIT = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Sample:
    seconds: float
    # Of the largest process.
    megabytes: float
    requests: int
    # Of those, the requests for the second or a later page of a list.
    later_pages: int
    writes: int
    refused: int


@dataclass(frozen=True)
class Figure:
    what: str
    value: float
    unit: str = ""
    at_most: float | None = None
    at_least: float | None = None
    # Its row in docs/performance.md, if it has one.
    in_manual: str = ""

    @property
    def is_missed(self) -> bool:
        too_high = self.at_most is not None and self.value > self.at_most
        return too_high or (self.at_least is not None and self.value < self.at_least)


class Bench:
    def __init__(self, sandbox: Sandbox, folder: Path, rate_limit: int = 0) -> None:
        self.sandbox, self.folder = sandbox, folder
        self._environment = {**sandbox_environment(sandbox, folder), "TENABLE_RATE_LIMIT": str(rate_limit)}

    def playbook(self, name: str, task: Sequence[Mapping[str, Any]], *arguments: str) -> list[str]:
        path = self.folder / f"{name}.yml"
        path.write_text(yaml.safe_dump([{"hosts": "localhost", "gather_facts": False, "tasks": list(task)}]))
        return [*ANSIBLE_PLAYBOOK, str(path), *arguments]

    def role(self, name: str, **variables: Any) -> list[str]:
        answers = {f"tenable_{name}_{key}": value for key, value in variables.items()}
        return [*ANSIBLE_PLAYBOOK, f"accessops.tenable.{name}", "-e", json.dumps(answers)]

    def module(self, name: str, **options: Any) -> list[str]:
        """The module's own process, without Ansible's controller."""
        path = self.folder / f"{name}.json"
        path.write_text(json.dumps({"ANSIBLE_MODULE_ARGS": options}))
        return [sys.executable, "-m", f"ansible_collections.accessops.tenable.plugins.modules.{name}", str(path)]

    def run(self, command: Sequence[str]) -> Sample:
        self.sandbox.clear_requests()
        process = subprocess.run(
            [sys.executable, "-c", _STOPWATCH, *command],
            cwd=self.folder,
            env={**self._environment, "PYTHONPATH": self._environment["ANSIBLE_COLLECTIONS_PATH"]}
            if command[2].startswith("ansible_collections")
            else self._environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            check=False,
        )
        if process.returncode:
            raise SystemExit(f"{' '.join(command)} failed:\n{process.stdout[-3000:]}{process.stderr[-3000:]}")
        seconds, peak = map(float, process.stdout.splitlines()[-1].split())
        requests = self.sandbox.requests
        refused = sum(request.status == 429 for request in requests)
        pages = sum("next" in request.query or request.query.get("offset", ["0"]) != ["0"] for request in requests)
        return Sample(seconds, peak * _RSS_UNIT / 1e6, len(requests), pages, len(self.sandbox.writes), refused)


def side_by_side(
    contenders: Mapping[str, tuple[Bench, Sequence[str]]], rounds: int, once: Container[str] = ()
) -> dict[str, Sample]:
    """Take turns, so that a busy moment hits all alike. Each one's run of median length stands for it.

    Those in ``once`` are long runs, which hardly vary.
    """
    samples: dict[str, list[Sample]] = {name: [] for name in contenders}
    for _round in range(rounds):
        for name, (bench, command) in contenders.items():
            if not (name in once and samples[name]):
                samples[name].append(bench.run(command))
    middle = {name: statistics.median_low(sample.seconds for sample in runs) for name, runs in samples.items()}
    return {name: next(sample for sample in runs if sample.seconds == middle[name]) for name, runs in samples.items()}


def overlapping(
    contenders: Mapping[str, tuple[Bench, Sequence[str]]], meanwhile: Mapping[str, tuple[Bench, Sequence[str]]]
) -> dict[str, Sample]:
    """One run each, for long runs that mostly wait. Each starts when the one before has done its start-up.

    The short runs in ``meanwhile`` then take turns, since they would slow each other.
    """
    with ThreadPoolExecutor(len(contenders)) as pool:
        runs = {}
        for name, (bench, command) in contenders.items():
            runs[name] = pool.submit(bench.run, command)
            time.sleep(_START_UP_SECONDS)
        short = {name: bench.run(command) for name, (bench, command) in meanwhile.items()}
        return {**short, **{name: run.result() for name, run in runs.items()}}


def times(samples: dict[str, Sample], in_manual: Mapping[str, str] | None = None) -> Iterator[Figure]:
    labels = in_manual or {}
    return (Figure(name, sample.seconds, "s", in_manual=labels.get(name, "")) for name, sample in samples.items())
