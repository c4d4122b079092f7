"""A round of decisions that 1.2.0 began can be finished."""

from __future__ import annotations

import gzip
import json
import shutil

import pytest

from tests.compatibility.conftest import STORED
from tests.support.reviews import with_sheets, with_staff

ADA = "ada@example.com"


@pytest.fixture
def folder(same_tenant, tmp_path):
    same_tenant.user("leaver@example.com").enabled = False
    folder = shutil.copytree(STORED / "1.2.0" / "review", tmp_path / "review")
    # Ansible's checks allow neither the byte order mark nor the line ends that a sheet has for Excel.
    for packed in folder.glob("decisions/*.gz"):
        packed.with_suffix("").write_bytes(gzip.decompress(packed.read_bytes()))
        packed.unlink()
    return folder


def test_a_review_carries_its_records_on(modules, folder, tmp_path):
    before = json.loads((folder / "review.json").read_bytes())
    (tmp_path / "staff.csv").write_text("email,termination date\nleaver@example.com,2026-11-30\n")
    result = modules.tenable_review(**with_staff({"dir": str(folder), "roster": str(tmp_path / "staff.csv")}))

    assert [result["changes"][key] for key in ("added", "removed", "changed")] == [0, 0, 0]
    after = json.loads((folder / "review.json").read_bytes())
    assert before["disabling"] == after["disabling"] != []
    assert [row["id"] for row in before["leavers"]] == [row["id"] for row in after["leavers"]] != []


def test_a_certification_still_knows_what_it_has_applied(modules, sandbox, folder):
    before = json.loads((folder / "certification.json").read_bytes())
    # This tenant is as it was before the decisions.
    result = modules.tenable_certify(**with_sheets({"dir": str(folder)}))

    assert (result["undone"], set(result["open"]), sandbox.writes) == ([ADA], {ADA, "admin@example.com"}, [])
    assert json.loads((folder / "certification.json").read_bytes())["applied"] == before["applied"]
