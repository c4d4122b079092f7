"""A large tenant beside one ping, and how each role's work grows with the tenant."""

from __future__ import annotations

import gc
import os
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from unittest.mock import patch

from extensions.sandbox import Sandbox
from tests.support.growth import ROLES, Work
from tests.support.large_tenant import large_tenant, write_edits, write_roster
from tools.benchmark.measuring import Bench, Figure, side_by_side, times
from tools.collection import link_collection
from tools.rehearsal import sandbox_environment


def large(stack: ExitStack) -> Iterator[Figure]:
    """10,000 users, 1,000 groups, 5,000 tags and 2,000 permissions"""
    sandbox = stack.enter_context(Sandbox(large_tenant()))
    bench = Bench(sandbox, Path(stack.enter_context(tempfile.TemporaryDirectory())))
    write_roster(sandbox.tenant, bench.folder / "roster.csv")
    bench.run(bench.role("export"))
    changed, pruned = write_edits(bench.folder / "tenant.yml")
    pruning = bench.role("apply", file=pruned.name, prune=["groups", "permissions"], max_removals="100%")
    rows = {
        "`sync` from CSV, nothing to change": (bench.role("sync", roster="roster.csv"), 2),
        "`apply`, nothing to change": (bench.role("apply"), 4),
        "`apply --check`, every permission changed": ([*bench.role("apply", file=changed.name), "--check"], 6),
        "`apply --check`, pruning all groups and permissions": ([*pruning, "--check"], 6),
    }
    contenders = {name: (bench, command) for name, (command, _goal) in rows.items()}
    samples = side_by_side(
        {"one ping": (bench, bench.playbook("ping", [{"ansible.builtin.ping": None}])), **contenders}, 3
    )
    yield from times(samples)
    yield Figure("writes, by any of them", sum(sample.writes for sample in samples.values()), at_most=0)
    for name, (_command, goal) in rows.items():
        ratio = samples[name].seconds / samples["one ping"].seconds
        yield Figure(
            f"{name} / one ping", ratio, "x", at_most=goal, in_manual=f"Large tenant: {name}, against a `ping`"
        )


def _cpu_seconds(role: str, users: int) -> float:
    """Of all of a role's runs. The modules run in this thread, so neither start-up nor the sandbox is counted."""
    total = 0.0
    with ExitStack() as stack:
        sandbox = stack.enter_context(Sandbox(large_tenant(users), record=False))
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        stack.enter_context(patch.dict(os.environ, sandbox_environment(sandbox, folder), clear=True))
        for _changes, run in getattr(Work(sandbox, folder), role)():
            # A search for cycles would go through the sandbox's objects too. Ansible's worker hardly makes one.
            gc.disable()
            started = time.thread_time()
            run()
            total += time.thread_time() - started
            gc.enable()
    return total


def growth(_stack: ExitStack) -> Iterator[Figure]:
    """CPU for the large tenant against a tenth of it, with changes to make and then without"""
    sys.path.insert(0, str(link_collection()))
    ratios = []
    for role in ROLES:
        # The first run pays for the imports.
        _cpu_seconds(role, 50)
        before, whole, after = (_cpu_seconds(role, users) for users in (1000, 10_000, 1000))
        ratios.append(2 * whole / (before + after))
        yield Figure(f"{role}, {whole:.1f} s of CPU", ratios[-1], "x", at_most=12)
    label = "CPU for ten times the tenant, in the role where it grows most"
    yield Figure("the steepest", max(ratios), "x", at_most=12, in_manual=label)


SCENARIOS = [large, growth]
