"""The tenants and lists that scenarios are measured on."""

from __future__ import annotations

import csv
import json
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from extensions.sandbox import Sandbox
from tools.benchmark.measuring import Bench

SSO_ONLY = {"password_permitted": False, "saml_permitted": True}


def new_bench(stack: ExitStack, rate_limit: int = 0, latency: float = 0.0) -> Bench:
    sandbox = stack.enter_context(Sandbox(rate_limit=rate_limit, latency=latency))
    for team in range(20):
        sandbox.tenant.add_group(f"Team {team}")
    return Bench(sandbox, Path(stack.enter_context(tempfile.TemporaryDirectory())), rate_limit)


def made_up_people(count: int) -> list[dict[str, Any]]:
    return [
        {
            "username": f"person{number}@example.com",
            "role": (16, 24, 32, 40)[number % 4],
            "groups": [f"Team {number % 20}"],
            **SSO_ONLY,
        }
        for number in range(count)
    ]


def write_lists(bench: Bench, people: list[dict[str, Any]]) -> None:
    (bench.folder / "people.json").write_text(json.dumps({"people": people}))
    with (bench.folder / "roster.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, list(people[0]))
        writer.writeheader()
        writer.writerows({key: value[0] if key == "groups" else value for key, value in p.items()} for p in people)


def in_sync(stack: ExitStack, count: int) -> tuple[Bench, list[dict[str, Any]]]:
    bench, people = new_bench(stack), made_up_people(count)
    for person in people:
        bench.sandbox.tenant.add_user(**person)
    write_lists(bench, people)
    return bench, people
