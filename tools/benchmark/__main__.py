"""``make benchmark``: print each scenario's figures as Markdown, and fail if one misses its target."""

from __future__ import annotations

import argparse
import os
import platform
import sys
import time
from contextlib import ExitStack
from importlib.metadata import version

from tools.benchmark import large_tenant, loops, offboarding, roster, scenarios, tenant_file
from tools.benchmark.measuring import Figure

SCENARIOS = [
    scenario
    for part in (scenarios, loops, offboarding, tenant_file, roster, large_tenant)
    for scenario in part.SCENARIOS
]


def row(what: str, figure: Figure) -> str:
    bounds = (("at least", figure.at_least), ("at most", figure.at_most))
    target = ", ".join(f"{words} {bound:g}" for words, bound in bounds if bound is not None)
    value = f"{figure.value:.0f}" if figure.value >= 100 or not figure.unit else f"{figure.value:.2f}"
    unit = figure.unit if figure.unit in ("", "x") else f" {figure.unit}"
    return f"| {what} | {value}{unit} | {target}{': **missed**' if figure.is_missed else ''} |"


def main() -> int:
    names = [scenario.__name__ for scenario in SCENARIOS]
    parser = argparse.ArgumentParser(prog="python -m tools.benchmark", description=__doc__)
    parser.add_argument("--only", action="append", choices=names, help="run this scenario, not all")
    chosen = parser.parse_args().only or names
    print(
        f"{os.cpu_count()} cores, {platform.system()} {platform.machine()}, Python {platform.python_version()}, "
        f"ansible-core {version('ansible-core')}, pyTenable {version('pyTenable')}"
    )
    figures, started = [], time.monotonic()
    for scenario in SCENARIOS:
        if scenario.__name__ in chosen:
            print(f"\n### {scenario.__doc__}\n\n| Figure | Measured | Target |\n|---|--:|---|", flush=True)
            with ExitStack() as stack:
                for figure in scenario(stack):
                    print(row(figure.what, figure), flush=True)
                    figures.append(figure)
    print("\n### For docs/performance.md\n\n| Work | Measured | Target |\n|---|--:|---|")
    for figure in (figure for figure in figures if figure.in_manual):
        print(row(figure.in_manual, figure))
    missed = sum(figure.is_missed for figure in figures)
    print(f"\nThis run took {(time.monotonic() - started) / 60:.1f} minutes. Targets missed: {missed}.")
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
