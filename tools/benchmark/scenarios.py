"""Lists of users and the review: the work that is measured, and the target for each figure."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from typing import Any

from extensions.sandbox.seed import add_staff
from tools.benchmark import alternatives
from tools.benchmark.measuring import Bench, Figure, overlapping, side_by_side, times
from tools.benchmark.tenants import in_sync, made_up_people, new_bench, write_lists

ROUNDS = 3
FROM_ROSTER = "{{ query('accessops.tenable.roster', 'roster.csv') }}"


def _ways_in(bench: Bench, people: list[dict[str, Any]], **options: Any) -> dict[str, list[str]]:
    task = {"accessops.tenable.tenable_users": {"users": FROM_ROSTER, **options}}
    return {
        "module process": bench.module("tenable_users", users=people, **options),
        "one-task playbook": bench.playbook("one-task", [task]),
        "sync playbook": bench.role("sync", roster="roster.csv", **options),
    }


def nothing_to_change(stack: ExitStack) -> Iterator[Figure]:
    """1,000 users, nothing to change"""
    bench, people = in_sync(stack, 1000)
    (bench.folder / "library").mkdir()
    (bench.folder / "library" / "idle.py").write_text(alternatives.IDLE_MODULE)
    listed = ("-e", "@people.json")
    from_variable = {"users": "{{ people }}"}
    commands = {
        "one ping": bench.playbook("ping", [{"ansible.builtin.ping": None}]),
        **_ways_in(bench, people),
        "one-task playbook, list in a variable": bench.playbook(
            "variable", [{"accessops.tenable.tenable_users": from_variable}], *listed
        ),
        "idle module, list in a variable": bench.playbook("idle", [{"idle": from_variable}], *listed),
        "uri playbook that lists once": bench.playbook("list-once", alternatives.URI_LIST_ONCE, *listed),
        "pyTenable script": [sys.executable, "-c", alternatives.PYTENABLE_SCRIPT, "people.json"],
    }
    samples = side_by_side(
        {name: (bench, command) for name, command in commands.items()}, ROUNDS, once=["uri playbook that lists once"]
    )
    ids = json.dumps({"ids": list(bench.sandbox.tenant.users)[:20]})
    twenty = bench.run(bench.playbook("per-user", alternatives.URI_PER_USER, "-e", ids))
    took = {name: sample.seconds for name, sample in samples.items()}
    per_user = took["one ping"] + (twenty.seconds - took["one ping"]) * 999 / 19

    yield from times(
        samples,
        {
            "one ping": "One `ping` task, for comparison",
            "sync playbook": "`sync` of 1,000 users",
            "uri playbook that lists once": "A `uri` playbook that lists those users once and compares them",
        },
    )
    yield Figure("one uri task for each user, scaled from 20", per_user, "s")
    yield Figure("writes, by any of them", sum(sample.writes for sample in samples.values()), at_most=0)
    yield Figure(
        "requests, sync playbook", samples["sync playbook"].requests, at_most=4, in_manual="Requests of that `sync`"
    )
    for name, limit in (
        ("one-task playbook", 1.5),
        ("one-task playbook, list in a variable", 1.5),
        ("idle module, list in a variable", None),
        ("sync playbook", 3),
    ):
        yield Figure(f"{name} / one ping", took[name] / took["one ping"], "x", at_most=limit)
    for name in ("one-task playbook", "sync playbook"):
        yield Figure(
            f"uri that lists once / {name}", took["uri playbook that lists once"] / took[name], "x", at_least=2.5
        )
        yield Figure(f"uri for each user / {name}", per_user / took[name], "x", at_least=100)
    yield Figure("module process / pyTenable script", took["module process"] / took["pyTenable script"], "x", at_most=1)


def ten_times_the_users(stack: ExitStack) -> Iterator[Figure]:
    """10,000 users against 1,000, nothing to change"""
    contenders = {}
    for count in (1000, 10_000):
        bench, people = in_sync(stack, count)
        contenders.update({f"{name} {count}": (bench, command) for name, command in _ways_in(bench, people).items()})
    samples = side_by_side(contenders, ROUNDS)
    for name in ("module process", "sync playbook"):
        small, large = samples[f"{name} 1000"], samples[f"{name} 10000"]
        yield Figure(f"{name}, 10,000 users", large.seconds, "s")
        yield Figure(f"{name}, time against 1,000", large.seconds / small.seconds, "x", at_most=10)
        yield Figure(f"{name}, memory", large.megabytes, "MB", at_most=300)
        yield Figure(f"{name}, memory against 1,000", large.megabytes / small.megabytes, "x", at_most=10)


def waiting(stack: ExitStack) -> Iterator[Figure]:
    """100 creates at 200 ms latency, and 195 changes of role with the sandbox and rate_limit both at 200 a minute"""
    full = made_up_people(100)
    cases = {
        "sync playbook, role, group, SSO-only": full,
        "module process, role, group, SSO-only": full,
        "module process, role only": [{"username": person["username"], "role": person["role"]} for person in full],
    }
    limited = ("module process", "sync playbook")

    def creating(name: str, workers: int) -> tuple[Bench, list[str]]:
        bench = new_bench(stack, latency=0.2)
        write_lists(bench, cases[name])
        return bench, _ways_in(bench, cases[name], concurrency=workers)[name.partition(",")[0]]

    def changing(name: str) -> tuple[Bench, list[str]]:
        bench = new_bench(stack, rate_limit=200)
        people = [{"username": person["username"], "role": 32} for person in made_up_people(195)]
        for person in people:
            bench.sandbox.tenant.add_user(str(person["username"]))
        write_lists(bench, people)
        return bench, _ways_in(bench, people)[name]

    # The longest start first.
    samples = overlapping(
        {
            **{f"{name} 1": creating(name, 1) for name in cases},
            **{name: changing(name) for name in limited},
        },
        {f"{name} 10": creating(name, 10) for name in cases},
    )
    for name in cases:
        took, serial = samples[f"{name} 10"].seconds, samples[f"{name} 1"].seconds
        label = "`sync` of 100 new users at 200 ms a request, with `concurrency: 10`" * name.startswith("sync")
        yield Figure(f"100 creates, {name}, concurrency 10", took, "s", in_manual=label)
        yield Figure(f"100 creates, {name}, concurrency 1 / 10", serial / took, "x", at_least=6)
    for name in limited:
        sample, what = samples[name], f"195 changes, {name}"
        label = "`sync` of 195 changes at 200 requests a minute, against the least possible" * name.startswith("sync")
        # Each change reads the account afresh first. 200 requests may go at once, and the rest a minute later.
        yield Figure(f"{what}, against the least possible 60 s", sample.seconds / 60, "x", at_most=1.1, in_manual=label)
        yield Figure(f"{what}, writes", sample.writes, at_most=195, at_least=195)
        yield Figure(f"{what}, reads", sample.requests - sample.writes, at_most=195 + 2)
        yield Figure(f"{what}, 429s", sample.refused, at_most=0)


def review(stack: ExitStack) -> Iterator[Figure]:
    """The review playbook, 5,000 users against 50"""
    contenders = {}
    for count in (50, 5000):
        bench = new_bench(stack)
        add_staff(bench.sandbox.tenant, count)
        contenders[f"{count:,} users"] = (bench, bench.role("review"))
    samples = side_by_side(contenders, ROUNDS)
    small, large = samples.values()
    yield from times(samples, {"5,000 users": "`review` of 5,000 users"})
    yield Figure("5,000 / 50", large.seconds / small.seconds, "x", at_most=3)
    yield Figure("requests with 50 users", small.requests)
    yield Figure("requests with 5,000 users", large.requests)
    yield Figure("those, without later pages of a list", large.requests - large.later_pages, at_most=small.requests)


def review_with_a_roster(stack: ExitStack) -> Iterator[Figure]:
    """The review playbook, 10,000 users with a roster that has 200 leavers and 200 managers"""
    bench, people = in_sync(stack, 10_000)
    rows = [
        f"{person['username']},{number},{number % 200},{'2020-01-31' if number % 50 == 49 else ''}\n"
        for number, person in enumerate(people, 200)
    ]
    managers = [f"manager{number}@example.com,{number},,\n" for number in range(200)]
    (bench.folder / "staff.csv").write_text("".join(["email,employee id,manager,termination date\n", *managers, *rows]))
    # Each run has a folder of its own, or all but the first would find the review written.
    folder = "review-{{ lookup('password', '/dev/null', chars=['ascii_lowercase']) }}"
    commands = {
        "one ping": bench.playbook("ping", [{"ansible.builtin.ping": None}]),
        "review": bench.role("review", roster="staff.csv", dir=folder),
        "review with sheets": bench.role("review", roster="staff.csv", dir=folder, reviewer="ciso@example.com"),
    }
    samples = side_by_side(
        {name: (bench, command) for name, command in commands.items()}, ROUNDS, ["review with sheets"]
    )
    yield from times(samples)
    for name, limit in (("review", 5), ("review with sheets", None)):
        yield Figure(f"{name} / one ping", samples[name].seconds / samples["one ping"].seconds, "x", at_most=limit)
        yield Figure(f"{name}, requests", samples[name].requests, at_most=20)


SCENARIOS: list[Callable[[ExitStack], Iterator[Figure]]] = [
    nothing_to_change,
    ten_times_the_users,
    waiting,
    review,
    review_with_a_roster,
]
