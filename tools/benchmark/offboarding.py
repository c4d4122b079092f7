"""Offboarding from a feed that mostly names people without an account."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack
from statistics import median

from tools.benchmark.measuring import Figure
from tools.benchmark.tenants import in_sync

ROUNDS = 3


def a_feed_of_leavers(stack: ExitStack) -> Iterator[Figure]:
    """Offboarding from an HR feed, 5,000 users"""
    bench, people = in_sync(stack, 5000)
    known = [person["username"] for person in people[:10]]
    unknown = [f"former{number}@example.com" for number in range(490)]
    commands = {
        "10 leavers": bench.role("offboard", users=known, missing_ok=True),
        "500 entries, of which those 10 exist": bench.role("offboard", users=unknown + known, missing_ok=True),
    }
    rounds: dict[str, list[float]] = {name: [] for name in commands}
    for _round in range(ROUNDS):
        for name, command in commands.items():
            for user in bench.sandbox.tenant.users.values():
                user.enabled = True
            rounds[name].append(bench.run(command).seconds)
    alone, among_many = (median(seconds) for seconds in rounds.values())

    yield from (Figure(name, median(seconds), "s") for name, seconds in rounds.items())
    yield Figure("500 entries / 10 leavers", among_many / alone, "x", at_most=2)


SCENARIOS = [a_feed_of_leavers]
