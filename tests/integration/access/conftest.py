"""Fixtures of the access-control tests."""

from __future__ import annotations

import json
import os
import subprocess
import sys

import pytest

from tests.contract.openapi import Spec
from tests.contract.reference import VARIABLE
from tests.support.modules import connection_options

# Each process says when it has started, then waits for its options, so that all of them run at the same moment.
_FORK = """
import importlib, json, sys
from tests.support.modules import run_module
importlib.import_module("ansible_collections.accessops.tenable.plugins.modules." + sys.argv[1])
print(flush=True)
print(json.dumps(run_module(sys.argv[1], json.load(sys.stdin))))
"""


@pytest.fixture(scope="session")
def spec_if_given():
    return Spec.load() if os.environ.get(VARIABLE) else None


@pytest.fixture(autouse=True)
def requests_follow_the_spec(sandbox, spec_if_given):
    yield
    if spec_if_given:
        distinct = {(sent.method, sent.path, str(sent.query), sent.content): sent for sent in sandbox.requests}
        assert [problem for sent in distinct.values() for problem in spec_if_given.request_problems(sent)] == []


@pytest.fixture
def converge(modules, sandbox):
    """Runs a task that must change something: in check mode, for real, and again. Returns the real run's result."""

    def run(module, **options):
        task, start, sent = getattr(modules, module), sandbox.tenant.snapshot(), len(sandbox.writes)
        predicted = task(check=True, diff=True, **options)
        assert (sandbox.tenant.snapshot(), len(sandbox.writes)) == (start, sent)
        result = task(diff=True, **options)
        assert result["changed"] and predicted["changed"]
        assert (predicted["diff"], predicted["warnings"]) == (result["diff"], result["warnings"])
        writes = sandbox.writes[sent:]
        assert not task(**options)["changed"] and not task(check=True, **options)["changed"]
        assert sandbox.writes[sent:] == writes
        return {**result, "writes": [exchange.method for exchange in writes]}

    return run


@pytest.fixture
def refused(modules, sandbox):
    """Runs a task that must fail before any write, in check mode too. Returns the message."""

    def run(module, **options):
        task, sent = getattr(modules.failing, module), len(sandbox.writes)
        result = task(**options)
        assert task(check=True, **options)["msg"] == result["msg"]
        assert not result["changed"] and len(sandbox.writes) == sent
        return result["msg"]

    return run


@pytest.fixture
def forks(sandbox):
    """Runs one process for each set of options, all at once. Returns their results."""

    def run(module, tasks):
        sandbox.latency = 0.03
        command, env = [sys.executable, "-c", _FORK, module], {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
        processes = [subprocess.Popen(command, env=env, **pipes) for _task in tasks]
        for process in processes:
            process.stdout.readline()
        for process, options in zip(processes, tasks):
            with process.stdin:
                json.dump({**connection_options(sandbox), "rate_limit": 0, **options}, process.stdin)
        results = []
        for process in processes:
            with process:
                results.append(json.load(process.stdout))
        assert [result["msg"] for result in results if result["failed"]] == []
        return results

    return run
