"""Fifty forks of a real ansible-playbook on one key, at the default rate_limit. Run with -s to see the figures."""

from __future__ import annotations

import json
import sys
import time
from bisect import bisect_left

import pytest

HOSTS = [f"person{number}" for number in range(50)]
USERNAME = "{{ inventory_hostname }}@example.com"


@pytest.fixture
def run_on_fifty_forks(sandbox, playbooks, tmp_path):
    """Runs one task for every host at once, checks that none failed, and returns what the sandbox saw."""

    def run(module, **options):
        play = {
            "hosts": "all",
            "connection": "local",
            "gather_facts": False,
            "vars": {"ansible_python_interpreter": sys.executable, "ansible_pipelining": True},
            "tasks": [{f"accessops.tenable.{module}": options}],
        }
        environment = {"TENABLE_RATE_LIMIT": None, "TMPDIR": str(tmp_path)}
        started = time.monotonic()
        output = playbooks.run([play], "-i", ",".join(HOSTS), "-f", str(len(HOSTS)), env=environment).output
        assert output.count("ok=1 ") == output.count("failed=0 ") == len(HOSTS)
        assert sandbox.max_in_flight <= 10
        moments = sorted(exchange.time for exchange in sandbox.requests)
        figures = {
            "seconds": round(time.monotonic() - started),
            "requests": len(moments),
            "refused": sum(exchange.status == 429 for exchange in sandbox.requests),
            "busiest_minute": max(bisect_left(moments, moment + 60) - index for index, moment in enumerate(moments)),
            "most_in_flight": sandbox.max_in_flight,
        }
        print(f"\n{sandbox.dialect}, {sandbox.rate_limit} requests in {sandbox.rate_window:g} s: {figures}")
        return figures

    return run


def test_a_matching_limit_is_used_in_full_and_never_hit(sandbox, tenant, run_on_fifty_forks):
    # The vendor dialect gives no warning before a 429, so only our own pacing can avoid one.
    sandbox.rate_limit, sandbox.latency = 200, 0.3
    tenant.add_user("first@example.com", groups=["Analysts"])
    figures = run_on_fifty_forks("tenable_user", username=USERNAME, groups=["Analysts"], api_permitted=False)
    assert figures["requests"] > 200
    assert (figures["refused"], figures["busiest_minute"]) == (0, 200)
    assert not any(tenant.user(f"{host}@example.com").api_permitted for host in HOSTS)


def test_a_far_lower_limit_fails_no_task(sandbox, run_on_fifty_forks, both_dialects):
    # 48 a minute. A task of one request keeps the test short.
    sandbox.rate_limit, sandbox.rate_window = 4, 5
    figures = run_on_fifty_forks("tenable_audit_event_info")
    assert figures["seconds"] >= 60, "the sandbox's limit did not bind"


def test_one_journal_gets_a_whole_line_from_every_fork(run_on_fifty_forks, tmp_path):
    path = tmp_path / "new folder" / "journal.jsonl"
    # Each line is longer than a pipe's or a page's worth, which is all that some systems add in one piece.
    run_on_fifty_forks("tenable_user", username=USERNAME, journal=str(path), ticket="x" * 20_000, rate_limit=0)
    entries = [json.loads(line) for line in path.read_bytes().splitlines()]
    assert sorted(entry["name"] for entry in entries) == sorted(f"{host}@example.com" for host in HOSTS)
