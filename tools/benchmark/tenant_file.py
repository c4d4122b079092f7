"""A whole tenant as one file."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack

from tools.benchmark.measuring import Figure, side_by_side, times
from tools.benchmark.tenants import made_up_people, new_bench

ALL_KINDS = ["tags", "roles", "groups", "users", "permissions"]


def tenant_file_with_nothing_to_change(stack: ExitStack) -> Iterator[Figure]:
    """A file of 1,000 users, 50 groups and 100 permissions, nothing to change"""
    bench = new_bench(stack)
    tenant = bench.sandbox.tenant
    tenant.add_role("Analyst", ["TIO_BACKEND.SCAN.MANAGE"])
    for number, person in enumerate(made_up_people(1000)):
        tenant.add_user(**{**person, "name": f"Person {number}", "groups": [f"Team {number % 50}"]})
    for number in range(100):
        tag = {"type": "Tag", "uuid": tenant.add_tag("Site", f"Site {number}").uuid}
        tenant.add_permission(
            f"Site {number}", ["CanUse"], [tag], [{"type": "UserGroup", "name": f"Team {number % 50}"}]
        )
    bench.run(bench.role("export"))
    task = {"accessops.tenable.tenable_apply": {"prune": ALL_KINDS}}
    commands = {
        "one ping": bench.playbook("ping", [{"ansible.builtin.ping": None}]),
        "one-task playbook": bench.playbook("apply", [task]),
        "apply playbook": bench.role("apply", prune=ALL_KINDS),
        "export playbook": bench.role("export"),
    }
    samples = side_by_side({name: (bench, command) for name, command in commands.items()}, 3)
    yield from times(samples)
    for name in ("one-task playbook", "apply playbook"):
        yield Figure(f"{name}, against one ping", samples[name].seconds / samples["one ping"].seconds, "x", at_most=2)
    yield Figure("requests of the apply playbook", samples["apply playbook"].requests, at_most=10)
    yield Figure("writes of the apply playbook", samples["apply playbook"].writes, at_most=0)


SCENARIOS = [tenant_file_with_nothing_to_change]
