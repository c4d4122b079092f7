"""What an incident leaves on disk."""

from __future__ import annotations

import json
import shutil

from tests.compatibility.conftest import STORED

ADA, LEAVER = "ada@example.com", "leaver@example.com"


def test_a_record_still_knows_the_role_and_the_events(modules, same_tenant, tmp_path):
    folder = shutil.copytree(STORED / "1.2.0/containment", tmp_path / "records")
    (file,) = folder.iterdir()
    before, ada = json.loads(file.read_bytes()), same_tenant.user(ADA)
    ada.enabled, ada.permissions = False, 16

    (record,) = modules.tenable_contain(users=[ADA], dir=str(folder))["users"]

    assert (record["previous_role"], record["role_to_give_back"]) == ("Administrator", "administrator")
    assert before["activity"] and record["activity"][: len(before["activity"])] == before["activity"]


def test_evidence_still_knows_that_the_keys_are_revoked(modules, sandbox, same_tenant, tmp_path):
    folder = shutil.copytree(STORED / "1.2.0/keys_revoked", tmp_path / "evidence")
    same_tenant.user(LEAVER).enabled = False
    modules.tenable_offboard(users=[LEAVER], revoke_keys=True, evidence_dir=str(folder))
    assert sandbox.writes == []
