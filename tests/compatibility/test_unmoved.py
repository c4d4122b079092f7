"""Evidence that names what a handover left behind."""

from __future__ import annotations

import json
import shutil

from tests.compatibility.conftest import STORED


def test_a_stored_unfinished_handover_still_holds_the_deletion(modules, same_tenant, tmp_path):
    folder = shutil.copytree(STORED / "1.2.0/unmoved", tmp_path / "evidence")
    (file,) = folder.iterdir()
    (entry,) = json.loads(file.read_bytes())["unmoved"]
    leaver = same_tenant.user("leaver@example.com")
    same_tenant.add_scan(leaver, entry["name"]).id = entry["id"]

    result = modules.failing.tenable_offboard(
        users=[leaver.username], delete=True, successor=same_tenant.admin.username, evidence_dir=str(folder)
    )

    assert ("unmoved_scans" in result["msg"], result["users"][0]["evidence"]["unmoved"]) == (True, [entry])
