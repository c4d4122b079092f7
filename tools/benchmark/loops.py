"""Loops and single tasks, beside what Ansible itself takes for as many."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import ExitStack
from typing import Any

from tools.benchmark.measuring import Bench, Figure, side_by_side, times
from tools.benchmark.tenants import in_sync

ROUNDS = 3
LONG = ("loop of 20 pings", "20 uri tasks", "20 tenable_user tasks", "loop of 200 debug messages")
IN_MANUAL = {
    "one tenable_users task": "One `tenable_users` task for 200 of 1,000 users",
    "loop of 200 tenable_user": "A loop of `tenable_user` over those 200",
}
PASSWORD = "Correct-Horse-42"
URI = {
    "url": "{{ lookup('env', 'TENABLE_URL') }}/session",
    "headers": {
        "X-ApiKeys": "accessKey={{ lookup('env', 'TENABLE_ACCESS_KEY') }};"
        "secretKey={{ lookup('env', 'TENABLE_SECRET_KEY') }}"
    },
}


def _loop(bench: Bench, module: str, items: list[Any], **options: Any) -> list[str]:
    task = {f"accessops.tenable.{module}": {"username": "{{ item.username }}", **options}}
    return _with_people(bench, f"{module}-{len(items)}", {**task, "loop": "{{ people }}"}, items)


def _with_people(bench: Bench, name: str, task: dict[str, Any], people: list[Any]) -> list[str]:
    (bench.folder / f"{name}.json").write_text(json.dumps({"people": people}))
    return bench.playbook(name, [task], "-e", f"@{name}.json")


def loops(stack: ExitStack) -> Iterator[Figure]:
    """1,000 users, nothing to change, one at a time"""
    bench, people = in_sync(stack, 1000)
    twenty = people[:20]
    for user in bench.sandbox.tenant.users.values():
        user.password_permitted = True
    wanted = {"role": "{{ item.role }}", "groups": "{{ item.groups }}"}
    entries = [{key: person[key] for key in ("username", "role", "groups")} for person in people[:200]]
    commands = {
        "loop of 20 pings": _with_people(
            bench, "pings", {"ansible.builtin.ping": None, "loop": "{{ people }}"}, twenty
        ),
        "loop of 20 tenable_user": _loop(bench, "tenable_user", twenty, **wanted),
        "loop of 20 tenable_user_info": _loop(bench, "tenable_user_info", twenty),
        "loop of 20 tenable_user_password": _loop(
            bench, "tenable_user_password", twenty, password=PASSWORD, update_password="when_changed"
        ),
        "loop of 200 tenable_user": _loop(bench, "tenable_user", entries, **wanted),
        "one tenable_users task": _with_people(
            bench, "list", {"accessops.tenable.tenable_users": {"users": "{{ people }}"}}, entries
        ),
        "loop of 200 debug messages": _with_people(
            bench,
            "debug",
            {"ansible.builtin.debug": {"msg": ["{{ item.username }}", *wanted.values()]}, "loop": "{{ people }}"},
            entries,
        ),
        "20 tenable_user tasks": bench.playbook("tasks", [{"accessops.tenable.tenable_user": e} for e in entries[:20]]),
        "20 uri tasks": bench.playbook("uri", [{"ansible.builtin.uri": URI}] * 20),
    }
    # The first run sets the passwords.
    bench.run(commands["loop of 20 tenable_user_password"])
    samples = side_by_side({name: (bench, command) for name, command in commands.items()}, ROUNDS, LONG)

    yield from times(samples, IN_MANUAL)
    yield Figure("writes, by any of them", sum(sample.writes for sample in samples.values()), at_most=0)
    for module in ("tenable_user", "tenable_user_info", "tenable_user_password"):
        bench.run(commands[f"loop of 20 {module}"])
        reads = sum(request.path == "/users" for request in bench.sandbox.requests)
        yield Figure(f"reads of the list, loop of 20 {module}", reads, at_most=2)
    for name, other, limit in (
        ("loop of 20 tenable_user", "loop of 20 pings", 0.3),
        ("loop of 20 tenable_user_info", "loop of 20 pings", 0.3),
        ("loop of 20 tenable_user_password", "loop of 20 pings", 0.6),
        ("loop of 200 tenable_user", "one tenable_users task", 3),
        # What Ansible takes for such a loop when no module runs at all.
        ("loop of 200 debug messages", "one tenable_users task", None),
        ("20 tenable_user tasks", "20 uri tasks", 1),
    ):
        yield Figure(f"{name} / {other}", samples[name].seconds / samples[other].seconds, "x", at_most=limit)


SCENARIOS = [loops]
