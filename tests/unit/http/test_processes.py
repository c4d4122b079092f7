"""One budget across real processes, on the real clock."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import time

import pytest

from tests.support.modules import connection_options
from tools.collection import link_collection

WORKER = """
import json, sys
from concurrent.futures import ThreadPoolExecutor
from ansible_collections.accessops.tenable.plugins.module_utils._http.client import Client
from ansible_collections.accessops.tenable.plugins.module_utils._http.connection import Connection

name, count, threads, options = json.loads(sys.argv[1])
client = Client(Connection(**options))
print("ready", flush=True)
sys.stdin.read()
with ThreadPoolExecutor(threads) as pool:
    list(pool.map(lambda number: client.get("/users", dict, {"worker": name}), range(count)))
"""


@pytest.fixture
def prepare(sandbox):
    """Start a process that is ready to send, and does so on `go`."""
    started = []

    def start(name, count=1, threads=1, **options):
        job = json.dumps([name, count, threads, {**connection_options(sandbox), **options}])
        process = subprocess.Popen(
            [sys.executable, "-c", WORKER, job],
            env={**os.environ, "PYTHONPATH": str(link_collection())},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        started.append(process)
        with process.stdout:
            assert process.stdout.readline() == b"ready\n"
        return process

    yield start
    for process in started:
        process.kill()
        process.wait()


def go(*processes):
    for process in processes:
        process.stdin.close()


def succeed(*processes):
    return all(process.wait(45) == 0 for process in processes)


def until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def state(tmp_path):
    try:
        return json.loads(next(tmp_path.glob("accessops-tenable-*/*.json")).read_text())
    except (StopIteration, ValueError):
        return {"waiting": {}, "paused_for": 0}


def senders(sandbox):
    return [exchange.query["worker"][0] for exchange in sandbox.requests]


def test_ten_requests_are_in_flight_at_most(sandbox, prepare):
    sandbox.latency, sandbox.rate_limit = 0.5, 200
    workers = [prepare(name, count=10, threads=10) for name in "abc"]
    go(*workers)
    assert succeed(*workers)
    assert sandbox.max_in_flight == 10
    assert [exchange.status for exchange in sandbox.requests] == [200] * 30


def test_a_short_job_is_not_paced_and_one_request_more_is(sandbox, prepare, tmp_path):
    workers = [prepare(name, count=20, rate_limit=60) for name in "abc"]
    extra = prepare("d", rate_limit=60)
    go(*workers)
    assert succeed(*workers)
    go(extra)
    until(lambda: state(tmp_path)["waiting"])
    (due,) = state(tmp_path)["waiting"].values()
    assert due >= sandbox.requests[0].time + 60
    assert len(sandbox.requests) == 60


@pytest.mark.parametrize("max_wait", [300, 0], ids=["it-retries", "it-gives-up"])
def test_one_429_pauses_the_others(sandbox, prepare, tmp_path, max_wait):
    sandbox.inject(429, headers={"Retry-After": "1"})
    first, other = prepare("first", max_wait=max_wait), prepare("other")
    go(first)
    until(lambda: state(tmp_path)["paused_for"])
    go(other)
    assert succeed(other)
    assert sandbox.requests[senders(sandbox).index("other")].time >= sandbox.requests[0].time + 1


def test_a_killed_process_gives_back_its_slots_and_its_places_in_line(sandbox, prepare, tmp_path):
    sandbox.inject("timeout", times=10)
    holder, other = prepare("holder", count=12, threads=12), prepare("other")
    go(holder)
    until(lambda: len(sandbox.requests) == 10 and len(state(tmp_path)["waiting"]) == 2)
    go(other)
    until(lambda: len(state(tmp_path)["waiting"]) == 3)
    assert "other" not in senders(sandbox)
    holder.kill()
    assert succeed(other)


def test_a_busy_process_does_not_starve_a_newcomer(sandbox, prepare):
    sandbox.latency = 0.2
    busy, newcomer = prepare("busy", count=2000, threads=20, rate_limit=0), prepare("newcomer", rate_limit=0)
    go(busy)
    until(lambda: len(sandbox.requests) >= 10)
    go(newcomer)
    assert succeed(newcomer)
    assert busy.poll() is None


def test_requests_leave_the_line_oldest_first_and_a_refused_one_keeps_its_place(sandbox, prepare, tmp_path):
    # With nine slots taken, the order of arrival is the order of leaving.
    sandbox.inject("timeout", times=9)
    sandbox.inject(429, headers={"Retry-After": "2"})
    workers = [prepare(name) for name in "abcde"]
    go(prepare("holder", count=9, threads=9))
    until(lambda: len(sandbox.requests) == 9)
    for waiting, worker in enumerate(workers, 1):
        go(worker)
        until(lambda waiting=waiting: len(state(tmp_path)["waiting"]) == waiting)
    assert succeed(*workers)
    assert senders(sandbox)[9:] == list("aabcde")
