"""Run the real ansible-playbook against a sandbox."""

from __future__ import annotations

import json
import os
import subprocess
import sys
from dataclasses import dataclass

import yaml

from tools.collection import link_collection

STATS_HEADING = "CUSTOM STATS:"


@dataclass
class PlaybookRun:
    code: int
    output: str

    @property
    def stats(self):
        """What the run published with set_stats."""
        line = self.output.partition(STATS_HEADING)[2].partition("RUN:")[2].strip()
        return json.JSONDecoder(strict=False).raw_decode(line)[0] if line else {}

    def result(self, role, host="localhost"):
        return self.stats[f"tenable_{role}_report"][host]


class Playbooks:
    """`playbooks.run("onboard", tenable_onboard_users=...)` runs one of the collection's, from `folder`.

    A list of plays, or a path, runs that instead. `fails=` says how it must end, and None accepts either.
    `env` adds variables, or with None removes them.
    """

    def __init__(self, sandbox, folder):
        self.sandbox = sandbox
        self.folder = folder

    def run(self, playbook, *arguments, fails=False, env=None, **variables):
        process = subprocess.run(
            self.command(playbook, *arguments, **variables),
            env=self.environment(env),
            cwd=self.folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            check=False,
        )
        assert fails in (None, process.returncode != 0), process.stdout
        return PlaybookRun(process.returncode, process.stdout)

    def command(self, playbook, *arguments, **variables):
        if isinstance(playbook, list):
            path = self.folder / "play.yml"
            path.write_text(yaml.safe_dump(playbook, sort_keys=False), encoding="utf-8")
            playbook = path
        elif isinstance(playbook, str):
            playbook = f"accessops.tenable.{playbook}"
        extra = ["-e", json.dumps(variables)] if variables else []
        return [sys.executable, "-m", "ansible", "playbook", str(playbook), *extra, *arguments]

    def environment(self, env=None):
        variables = {
            **{name: value for name, value in os.environ.items() if not name.startswith("ANSIBLE_")},
            **self.sandbox.env(),
            "TENABLE_RATE_LIMIT": "0",
            "ANSIBLE_COLLECTIONS_PATH": str(link_collection()),
            "ANSIBLE_HOME": str(self.folder / ".ansible"),
            "ANSIBLE_SHOW_CUSTOM_STATS": "1",
            "ANSIBLE_LOCALHOST_WARNING": "0",
            "ANSIBLE_INVENTORY_UNPARSED_WARNING": "0",
            "LC_ALL": "C.UTF-8",
            **(env or {}),
        }
        return {name: value for name, value in variables.items() if value is not None}


def play(*tasks, **keywords):
    """A playbook of one play on localhost."""
    return [{"hosts": "localhost", "gather_facts": False, "tasks": list(tasks), **keywords}]
