"""A journal of 1.2.0 is still read whole, and can be added to."""

from __future__ import annotations

import json
import shutil
from pathlib import Path

from ansible_collections.accessops.tenable.plugins.module_utils._plan.journal import read_journal

SAMPLE = Path(__file__).parent / "stored" / "1.2.0" / "journal.jsonl"


def test_a_journal_keeps_its_entries_and_their_keys(modules, same_tenant, tmp_path):
    path = shutil.copy(SAMPLE, tmp_path)
    released = [json.loads(line) for line in SAMPLE.read_bytes().splitlines()]

    modules.tenable_users(users=[{"username": "ada@example.com", "role": "basic"}], journal=path, ticket="CHG-7")

    *old, new = read_journal(path)
    assert old == released
    assert {key: new[key] for key in released[0]} == {**released[0], "time": new["time"]}
