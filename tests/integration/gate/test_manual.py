"""The manual shows the table that the tests prove. UPDATE_MANUAL=1 makes this test write it."""

from __future__ import annotations

import os
import re

from tests.support.rules import RULES, writers
from tools.collection import CHECKOUT

PAGE = CHECKOUT / "docs" / "safety.md"


def heading(rule):
    is_option = rule.startswith("max_") or rule == "expected_plan"
    return f"`{rule}`" if is_option else rule.replace("_glass", "-glass").replace("_", " ").capitalize()


def table():
    reasons = {}

    def cell(writer, rule):
        if rule in writer.exempt:
            return f"({reasons.setdefault(writer.exempt[rule], len(reasons) + 1)})"
        return "yes" if writer.ways_under(rule) else "-"

    rows = [["Module", *map(heading, RULES)], ["---"] * (len(RULES) + 1)]
    for module, writer in writers().items():
        rows.append([f"`{module.removeprefix('tenable_')}`", *(cell(writer, rule) for rule in RULES)])
    lines = [f"| {' | '.join(row)} |" for row in rows]
    return "\n".join(["", *lines, "", *(f"{number}. {reason}" for reason, number in reasons.items()), "", ""])


def test_the_manual_shows_the_table():
    text = PAGE.read_text(encoding="utf-8")
    wanted = re.sub(r"(?s)(?<=<!-- table -->\n).*(?=<!-- end of table -->)", lambda _old: table(), text)
    assert table() in wanted
    if os.environ.get("UPDATE_MANUAL"):
        PAGE.write_text(wanted, encoding="utf-8")
    else:
        assert text == wanted, "Run this test with UPDATE_MANUAL=1, and commit docs/safety.md."
