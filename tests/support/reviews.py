"""What the action plugins of review and certify do, for modules that run in this process, and filling in sheets."""

from __future__ import annotations

import csv
import importlib
from functools import partial
from pathlib import Path


def _plugin_util(name):
    return importlib.import_module(f"ansible_collections.accessops.tenable.plugins.plugin_utils.{name}")


def with_staff(options, warn=lambda _text: None):
    if "roster" not in options:
        return options
    read = partial(_plugin_util("_roster.reader").read_roster, options["roster"])
    return {**options, "staff": _plugin_util("_review.staff").read_staff(read, options.get("roster_options", {}), warn)}


def with_sheets(options, warn=lambda _text: None):
    return {**options, "sheets": _plugin_util("_review.returned").read_sheets(options["dir"], warn)}


def rows_of(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def save(path, rows, encoding="utf-8-sig", **dialect):
    with open(path, "w", encoding=encoding, newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), **dialect)
        writer.writeheader()
        writer.writerows(rows)


def decide(folder, decisions, others=None):
    """Fills in the sheets of a review. A username may go without its domain."""
    for path in Path(folder, "decisions").glob("*.csv"):
        rows = rows_of(path)
        words = [decisions.get(row["username"].removesuffix("@example.com"), others) for row in rows]
        if any(word is not None for word in words):
            save(path, [row if word is None else {**row, "decision": word} for row, word in zip(rows, words)])
