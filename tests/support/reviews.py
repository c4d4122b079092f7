"""What the action plugins of review and certify do, for modules that run in this process, and filling in sheets."""

from __future__ import annotations

import csv
import hashlib
import importlib
import json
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
    with open(path, "w", encoding=encoding, errors="replace", newline="") as file:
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


def returned_sheet(decisions):
    """The `sheets` option for some decisions, and a function that lays out a review's folder to go with it."""
    name = "boss@example.com"
    content = "".join(f"{username},{words}\n" for username, words in {"username": "decision", **decisions}.items())
    blank = dict.fromkeys(("comment", "reference", "username_place", "decision_place"), "")
    rows = [{**blank, "username": username, "decision": words} for username, words in decisions.items()]
    sheet = {"file": f"{name}.csv", "sha256": hashlib.sha256(content.encode()).hexdigest(), "rows": rows, "fault": None}

    def lay_out(tenant, folder):
        users = [tenant.user(username) for username in decisions]
        record = {
            "format": "accessops.tenable.sheets",
            "version": 1,
            "tenant": tenant.container_uuid,
            "begun_at": "2026-01-01T00:00:00Z",
            "sheets": [{"name": name, "reviewer": name, "references": [user.uuid for user in users], "sha256": []}],
            "rows": [
                {
                    **dict.fromkeys(("reference", "uuid", "access"), user.uuid),
                    "username": user.username,
                    "reviewer": name,
                }
                for user in users
            ],
            "accesses": [
                {
                    "id": user.uuid,
                    "role": {
                        "key": f"role:{user.permissions}",
                        "name": "",
                        "level": user.permissions,
                        "privileges": None,
                    },
                    "groups": {group.uuid: group.name for group in tenant.groups.values() if user in group.members},
                    "others": {},
                }
                for user in users
            ],
        }
        (folder / "decisions").mkdir(parents=True, exist_ok=True)
        (folder / "decisions" / sheet["file"]).write_text(content)
        (folder / "sheets.json").write_text(json.dumps(record))

    return [sheet], lay_out
