"""The names of marks stay in tenants, so every later release must read them, and write the same."""

from __future__ import annotations

import json
from pathlib import Path

from ansible_collections.accessops.tenable.plugins.module_utils._users.marks import parse_mark

SAMPLES = json.loads((Path(__file__).parent / "stored" / "1.2.0" / "marks.json").read_bytes())


def test_each_name_still_means_the_same(modules, tenant):
    names = [sample["group"] for sample in SAMPLES]
    tenant.add_user("ada@example.com", groups=names)
    assert modules.tenable_user_info(username="ada@example.com")["users"][0]["marks"] == SAMPLES
    assert [parse_mark(name).name for name in names] == names
