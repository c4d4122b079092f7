"""What Tenable's guides, spec and recorded forms say against a plain change of owner."""

from __future__ import annotations

import pytest


@pytest.mark.parametrize(("level", "may_refuse"), [(24, True), (32, True), (40, False), (64, False)])
def test_the_preview_says_that_tenable_may_refuse_a_lower_role(modules, tenant, ada, people, level, may_refuse):
    ada.permissions = level
    tenant.add_scan(ada, "Weekly", scheduled=True)
    preview = modules.tenable_user_objects(**people, check=True)
    assert ("may refuse" in " ".join(preview["summary_text"]), bool(preview.get("warnings"))) == (may_refuse,) * 2


def test_a_refused_owner_keeps_her_role_and_is_told_why(modules, sandbox, tenant, ada, people):
    tenant.level_to_change_owner = 40
    scan = tenant.add_scan(ada, "Weekly", scheduled=True)

    result = modules.failing.tenable_user_objects(**people)

    assert (scan.owner, "Scan Manager" in " ".join(result["summary_text"])) == (ada, True)
    assert [sent.path for sent in sandbox.writes] == [f"/scans/{scan.id}"]


def test_tag_targets_that_a_save_would_change_stay_unless_waived(modules, tenant, ada, bob, people):
    old = tenant.add_scan(ada, "Old", tag_targets=["a-tag"])
    chosen = tenant.add_scan(ada, "Chosen", tag_targets=["a-tag"], tag_targets_ip_selection=2)

    (left,) = modules.tenable_user_objects(**people)["left"]

    assert (old.owner, chosen.owner, "which addresses" in left["reason"]) == (ada, bob, True)
    modules.tenable_user_objects(**people, waive=["tag_targets"])
    assert (old.owner, old.settings["tag_targets_ip_selection"]) == (bob, 3)


def test_target_groups_are_looked_for_under_the_specs_path_too(modules, sandbox, tenant, ada):
    tenant.add_target_group(ada, "Servers")
    sandbox.inject(404, path="/target-groups", times=None)
    assert "1 target group" in modules.failing.tenable_user(username=ada.username, state="absent")["msg"]
