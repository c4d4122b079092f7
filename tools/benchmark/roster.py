"""Reading a directory's export: how time and memory grow with it, and the most that they take."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from tools.benchmark.measuring import Bench, Figure, Sample, side_by_side
from tools.benchmark.tenants import in_sync, new_bench

_LIMIT = 50 * 1024 * 1024
_COUNTS = (5_000, 50_000)
_RULES = [{"when": {"memberOf": f"Team {team}"}, "role": "standard", "groups": [f"Team {team}"]} for team in range(20)]


def _graph_user(number: int) -> dict[str, Any]:
    return {
        "id": f"00000000-0000-4000-8000-{number:012}",
        "userPrincipalName": f"person{number}@example.com",
        "mail": f"person{number}@example.com",
        # One letter beyond Latin-1 doubles the room that Python needs for the whole text, and one emoji does so again.
        "displayName": f"Person {number}" if number else "Dvo\u0159\xe1k \U0001f600",
        "accountEnabled": number % 10 != 9,
        "employeeId": str(number),
        "employeeLeaveDateTime": "2099-03-31T23:59:59Z" if number % 7 == 6 else None,
        "businessPhones": [f"+1 555 {number:07}"],
        "department": f"Department {number % 50}",
        "userType": "Member",
        "memberOf": [{"id": str(team), "displayName": f"Team {team}"} for team in (number % 20, 20 + number % 30)],
    }


def _write_export(path: Path, count: int) -> None:
    """As PowerShell saves it, with a byte-order mark and CR LF, and no larger than the limit."""
    people, size = [], 20
    for number in range(count):
        person = json.dumps(_graph_user(number), indent=2, ensure_ascii=False).replace("\n", "\r\n").encode()
        size += len(person) + 1
        if size > _LIMIT:
            break
        people.append(person)
    path.write_bytes(b'\xef\xbb\xbf{"value": [' + b",".join(people) + b"]}")


def _reading(bench: Bench, count: int) -> list[str]:
    _write_export(bench.folder / f"{count}.json", count)
    people = f"query('accessops.tenable.roster', '{count}.json', rules=rules)"
    task = {"ansible.builtin.debug": {"msg": "{{ " + people + " | length }}"}, "vars": {"rules": _RULES}}
    return bench.playbook(f"read-{count}", [task])


def _growth(samples: list[Sample]) -> Iterator[Figure]:
    for count, sample in zip(_COUNTS, samples):
        yield Figure(f"Time, {count:,} people", sample.seconds, "s")
        yield Figure(f"Memory, {count:,} people", sample.megabytes, "MB")
    small, large = samples
    yield Figure("Time, ten times the people", large.seconds / small.seconds, "x", at_most=10)
    yield Figure("Memory, ten times the people", large.megabytes / small.megabytes, "x", at_most=10)


def exports(stack: ExitStack) -> Iterator[Figure]:
    """Read a JSON export with 20 rules, in a one-task playbook"""
    bench = new_bench(stack)
    yield from _growth([bench.run(_reading(bench, count)) for count in _COUNTS])
    full = bench.run(_reading(bench, 100_000))
    yield Figure(
        "Time, a file of 50 MB",
        full.seconds,
        "s",
        in_manual="Reading a JSON export of 50 MB, the largest that is accepted",
    )
    yield Figure("Memory, a file of 50 MB", full.megabytes, "MB", at_most=400)


def large_syncs(stack: ExitStack) -> Iterator[Figure]:
    """Run the sync playbook on a tenant that already matches its roster"""
    small, large = (in_sync(stack, count)[0] for count in _COUNTS)
    contenders = {
        "one ping": (small, small.playbook("ping", [{"ansible.builtin.ping": None}])),
        "small": (small, small.role("sync", roster="roster.csv")),
        "large": (large, large.role("sync", roster="roster.csv")),
    }
    ping, *samples = side_by_side(contenders, 3).values()
    yield from _growth(samples)
    label = "`sync` of 50,000 users from CSV"
    ratio = samples[1].seconds / ping.seconds
    yield Figure("50,000 people / one ping", ratio, "x", at_most=6, in_manual=f"{label}, against a `ping`")
    yield Figure("50,000 people, memory", samples[1].megabytes, "MB", at_most=351, in_manual="Memory of that `sync`")


SCENARIOS = [exports, large_syncs]
