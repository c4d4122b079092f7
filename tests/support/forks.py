"""Run a module in several real processes at the same moment, as Ansible's forks do."""

from __future__ import annotations

import json
import os
import subprocess
import sys

from tests.support.modules import connection_options

# Each process says when it has started, then waits for its options.
_FORK = """
import importlib, json, sys
from tests.support.modules import run_module
importlib.import_module("ansible_collections.accessops.tenable.plugins.modules." + sys.argv[1])
print(flush=True)
print(json.dumps(run_module(sys.argv[1], json.load(sys.stdin))))
"""


def run_forks(sandbox, module, tasks, homes=None):
    """One process for each set of options. All must succeed. With a folder each in `homes`, they share no file."""
    sandbox.latency = 0.03
    command, env = [sys.executable, "-c", _FORK, module], {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    own = [{"TMPDIR": str(home), "XDG_STATE_HOME": str(home)} for home in homes] if homes else [{}] * len(tasks)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    processes = [subprocess.Popen(command, env={**env, **variables}, **pipes) for variables in own]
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
