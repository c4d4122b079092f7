"""The times in evidence of every release."""

from __future__ import annotations

import json
import shutil
from pathlib import Path

import pytest

STORED = Path(__file__).parent / "stored"
LEAVER = "leaver@example.com"


def test_an_unconfirmed_return_still_holds_the_deletion(modules, same_tenant, tmp_path):
    (path,) = Path(shutil.copytree(STORED / "1.2.0" / "came_back", tmp_path / "evidence")).iterdir()
    before = json.loads(path.read_bytes())
    same_tenant.user(LEAVER).enabled = False

    result = modules.failing.tenable_offboard(users=[LEAVER], delete=True, evidence_dir=str(path.parent))

    assert "last used at 2023-12-01" in result["msg"]
    assert json.loads(path.read_bytes()) == before


@pytest.mark.parametrize("release", ["1.0.0", "1.1.0"])
def test_an_offboarding_by_an_earlier_release_is_kept_when_a_second_follows(modules, same_tenant, tmp_path, release):
    (path,) = Path(shutil.copytree(STORED / release / "evidence", tmp_path / "evidence")).iterdir()
    before = json.loads(path.read_bytes())

    modules.tenable_offboard(users=[LEAVER], evidence_dir=str(path.parent))

    after = json.loads(path.read_bytes())
    (first,) = after["earlier_offboardings"]
    assert first["disabled_at"] == first["access_ended"]["not_after"] == before["disabled_at"]
    assert (first["access_ended"]["known"], after["access_ended"]["known"]) == ("unknown", "by_run")
