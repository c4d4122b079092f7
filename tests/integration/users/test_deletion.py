"""Every module that deletes a user refuses, records and deletes in the same way."""

from __future__ import annotations

import pytest

from tests.support.leavers import LENA, OMAR

ADA, BASIC = "ada@example.com", "basic@example.com"
WAYS = ["user", "users", "offboard"]


@pytest.fixture
def delete(modules, tmp_path):
    def run(way, username, fails=False, check=False, **terms):
        caller = modules.failing if fails else modules
        if way == "offboard":
            folder = str(tmp_path / "evidence")
            return caller.tenable_offboard(users=[username], delete=True, evidence_dir=folder, check=check, **terms)
        entry = {"username": username, "state": "absent", **terms}
        if way == "user":
            return caller.tenable_user(**entry, check=check)
        return caller.tenable_users(users=[entry], check=check)

    return run


@pytest.mark.parametrize("check", [False, True])
@pytest.mark.parametrize(
    ("add", "role"), [("add_scan", "basic"), ("add_target_group", "basic"), ("add_policy", "scan_operator")]
)
@pytest.mark.parametrize("way", WAYS)
def test_a_successor_who_may_not_own_it_is_foreseen(delete, tenant, sandbox, way, add, role, check):
    getattr(tenant, add)(tenant.add_user(ADA, role="standard"), "Hers")
    tenant.add_user(BASIC, role=role)

    result = delete(way, ADA, fails=True, check=check, successor=BASIC)

    assert "may not own" in result["msg"]
    # Offboarding ends the access whatever becomes of the deletion.
    assert [write.method for write in sandbox.writes] == (["PUT"] if way == "offboard" and not check else [])


@pytest.mark.parametrize("way", WAYS)
def test_the_record_is_there_before_the_request(delete, tenant, sandbox, tmp_path, way):
    tenant.add_user(ADA)
    sandbox.inject(400, "DELETE", times=None)

    delete(way, ADA, fails=True)

    assert len(list(tmp_path.glob("**/deleted/ada*.json"))) == 1


@pytest.mark.parametrize("loss", [{"enabled": False}, {"state": "absent", "waive": ["no_successor"]}])
def test_the_same_list_may_not_disable_the_successor(modules, company, sandbox, loss):
    users = [{"username": LENA, "state": "absent", "successor": OMAR}, {"username": OMAR, **loss}]

    assert f"{OMAR} is leaving too" in modules.failing.tenable_users(users=users, max_removals=5)["msg"]
    assert sandbox.writes == []


def test_a_list_deletes_no_protected_account(modules, tenant, sandbox):
    tenant.add_user(ADA)

    result = modules.failing.tenable_users(users=[{"username": ADA, "state": "absent"}], protected=["ADA@*"])

    assert (f"{ADA} is protected" in result["msg"], sandbox.writes) == (True, [])


@pytest.mark.parametrize("way", ["user", "users"])
def test_a_leaver_stays_one_after_state_absent(modules, delete, tenant, tmp_path, way):
    tenant.add_user(ADA)
    elsewhere = str(tmp_path / "another-machine")
    modules.tenable_offboard(users=[ADA], evidence_dir=elsewhere, state_dir=elsewhere)
    delete(way, ADA)

    for disk in ({}, {"state_dir": str(tmp_path / "empty")}):
        assert modules.tenable_users(users=[ADA], **disk)["summary"]["held_back"] == 1
    assert tenant.user(ADA) is None


@pytest.mark.parametrize("is_offboarded", [False, True])
def test_a_second_try_at_state_absent_makes_no_leaver(modules, delete, tenant, sandbox, tmp_path, is_offboarded):
    tenant.add_user(ADA)
    sandbox.inject(400, "DELETE")
    delete("user", ADA, fails=True)
    if is_offboarded:
        modules.tenable_offboard(users=[ADA], evidence_dir=str(tmp_path / "evidence"))
    delete("user", ADA)

    modules.tenable_users(users=[ADA])

    assert (tenant.user(ADA) is None) == is_offboarded
