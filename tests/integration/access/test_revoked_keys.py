from __future__ import annotations

import json

import pytest

from tests.support.modules import connection_options

MODULE, SERVICE = "tenable_user_api_key", "svc@example.com"


@pytest.fixture
def user(tenant, modules, tmp_path):
    user = tenant.add_user(SERVICE, role="administrator")
    modules.tenable_user_api_key(username=SERVICE, dest=str(tmp_path / "svc.json"))
    return user


def test_revoked_keys_are_dead_and_their_replacement_is_nowhere(sandbox, both_dialects, modules, user, tmp_path):
    leaked = connection_options(sandbox, user)
    assert modules.tenable_user_api_key(check=True, username=SERVICE, state="revoked")["changed"]
    assert modules.tenable_user_info(**leaked)["users"]
    result = modules.tenable_user_api_key(diff=True, username=SERVICE, state="revoked", journal=str(tmp_path / "j"))
    assert result["changed"] and user.enabled and result["journal"][0]["kind"] == "api_keys"
    assert result["diff"]["after"] == {SERVICE: {"keys": "revoked"}}
    assert modules.failing.tenable_user_info(**leaked)["status"] == 401
    seen = json.dumps(result) + "".join(path.read_text() for path in tmp_path.rglob("*") if path.is_file())
    assert not any(key in seen for key in user.keys)


def test_the_tasks_own_keys_are_not_revoked(tenant, both_dialects, refused):
    assert "own account" in refused(MODULE, username=tenant.admin.username, state="revoked", force=True)


def test_keys_that_may_be_the_tasks_own_are_not_revoked(sandbox, refused, user):
    sandbox.inject(404, "GET", "/session|/users/me", times=None)
    assert "whose key" in refused(MODULE, username=SERVICE, state="revoked")


def test_a_break_glass_account_keeps_its_keys(modules, refused, user):
    modules.tenable_group(name="accessops break-glass", members=[SERVICE])
    assert "break-glass" in refused(MODULE, username=SERVICE, state="revoked", force=True)


def test_a_force_that_replaces_nothing_names_ways_that_do(modules, user, tmp_path):
    task, leaked = {"username": SERVICE, "dest": str(tmp_path / "svc.json"), "force": True}, user.keys
    result = modules.tenable_user_api_key(**task)
    assert not result["changed"] and user.keys == leaked
    assert "max_age_days: 0" in result["warnings"][0] and "state: revoked" in result["warnings"][0]
    assert modules.tenable_user_api_key(**task, max_age_days=0)["changed"] and user.keys != leaked


def test_keys_that_are_to_be_present_need_a_place(modules, user):
    assert "dest" in modules.failing.tenable_user_api_key(username=SERVICE)["msg"]
