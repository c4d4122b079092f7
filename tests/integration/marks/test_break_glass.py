"""What lists and single tasks do about a break-glass account. The gate's table has every module against the rule."""

from __future__ import annotations

import pytest

from tests.support.marks import BREAK_GLASS
from tests.support.tasks.terms import ADA, BOB, PASSWORD


@pytest.fixture(autouse=True)
def glass(modules, tenant, ada, sandbox):
    ada.role = tenant.role("administrator")
    modules.tenable_group(name=BREAK_GLASS, members=[ADA])
    sandbox.clear_requests()


@pytest.mark.parametrize(
    "loss",
    [
        {"enabled": False},
        {"state": "absent"},
        {"role": "scan_manager"},
        {"groups": [], "groups_mode": "exact"},
        *({way: False} for way in ("password_permitted", "saml_permitted", "api_permitted")),
    ],
    ids=str,
)
def test_a_task_fails_and_a_list_does_the_rest(modules, tenant, ada, sandbox, both_dialects, loss):
    before = tenant.snapshot()["users"]
    assert ("break-glass" in modules.failing.tenable_user(username=ADA, **loss)["msg"], sandbox.writes) == (True, [])

    result = modules.any.tenable_users(users=[{"username": ADA, **loss}, {"username": BOB, "role": "basic"}])

    assert result["failed"] == bool(loss.keys() & {"enabled", "state"})
    assert ADA in str([result["summary_text"], result["warnings"]])
    tenant.user(BOB).role, level = tenant.role("standard"), tenant.user(BOB).permissions
    assert (level, tenant.snapshot()["users"]) == (16, before)


def test_pruning_names_it_and_does_not_fail(by_list, ada):
    result = by_list(BOB, prune=True, max_removals=0)
    assert (ada.enabled, ADA in str([result["summary_text"], result["warnings"]])) == (True, True)


def test_a_list_fails_for_one_that_has_left(by_list, tenant, ada):
    by_list({"username": ADA, "expires": "2020-01-01"}, {"username": BOB, "enabled": False}, fails=True)
    assert (ada.enabled, tenant.user(BOB).enabled) == (True, False)


def test_no_group_is_taken_from_it(modules, tenant, ada):
    modules.failing.tenable_group(name="Team", members=[ADA], members_mode="remove")
    modules.failing.tenable_group(name="Team", state="absent", force=True)
    modules.tenable_group(name="Team", members=[], members_mode="exact")
    assert tenant.group("Team").members == {ada}


def test_its_password_and_keys_can_be_rotated(modules, ada, tmp_path):
    modules.tenable_user_password(username=ADA, password=PASSWORD, update_password="always")
    modules.tenable_user_api_key(username=ADA, dest=str(tmp_path / "keys.json"))
    assert (ada.password, bool(ada.keys)) == (PASSWORD, True)


def test_leaving_the_group_is_the_way_out(modules, ada):
    modules.tenable_group(name=BREAK_GLASS, members=[ADA], members_mode="remove")
    modules.tenable_user(username=ADA, enabled=False)
    assert not ada.enabled


@pytest.mark.parametrize("has_password", [True, False])
def test_verify_points_out_a_tenant_that_depends_on_single_sign_on(modules, tenant, ada, both_dialects, has_password):
    tenant.admin.password_permitted, ada.password_permitted = False, has_password
    result = modules.tenable_verify()
    assert [("without single sign-on" in str(result[key])) for key in ("warnings", "summary_text")] == [
        not has_password
    ] * 2
