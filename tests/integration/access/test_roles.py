from __future__ import annotations

import pytest

from tests.support.modules import connection_options

MANAGE, READ, EXECUTE = (f"TIO_BACKEND.SCAN.{action}" for action in ("MANAGE", "READ", "EXECUTE"))
ANALYST = "Remediation Analyst"


def test_a_role_is_created_changed_and_deleted(tenant, both_dialects, converge):
    made = converge("tenable_role", name="Scanner", description="Scans.", privileges=[MANAGE.lower()])["role"]
    assert made["privileges"] == tenant.role("Scanner").privileges == [EXECUTE, MANAGE, READ]
    converge("tenable_role", name="scanner", enabled=False)
    converge("tenable_role", name=made["uuid"], privileges=[READ])
    assert tenant.snapshot()["roles"]["Scanner"] == {"description": "Scans.", "privileges": [READ], "enabled": False}
    converge("tenable_role", name="Scanner", state="absent")
    assert tenant.role("Scanner") is None


@pytest.mark.parametrize("stored", [[MANAGE], [READ, MANAGE, EXECUTE]])
@pytest.mark.parametrize("given", [[MANAGE], [READ, MANAGE], [MANAGE, EXECUTE, READ, READ]])
def test_order_and_implied_privileges_are_no_change(tenant, modules, stored, given):
    tenant.add_role("Scanner").privileges = stored
    assert not modules.tenable_role(name="Scanner", privileges=given)["changed"]


def test_each_typo_gets_a_suggestion(refused):
    msg = refused("tenable_role", name="Scanner", privileges=["TIO_BACKEND.SCAN.MANGE", "WAS.SCAN_WAS.RAED"])
    assert f"Did you mean '{MANAGE}'" in msg and "Did you mean 'WAS.SCAN_WAS.READ'" in msg


def test_a_new_role_needs_privileges(company, modules):
    assert f"Did you mean '{ANALYST}'" in modules.failing.tenable_role(name="Remediation Analist")["msg"]
    predicted = modules.tenable_role(name="Later", description="Made by an earlier task.", check=True)
    assert predicted["changed"] and "earlier task" in predicted["warnings"][0]


@pytest.mark.parametrize("name", ["Scan Manager", "scan_manager", "40", "Basic User"])
@pytest.mark.parametrize("options", [{"state": "absent"}, {"privileges": [READ]}, {"enabled": False}])
def test_built_in_roles_are_read_only(refused, name, options):
    assert "read-only" in refused("tenable_role", name=name, **options)


def test_a_standard_role_without_a_number_is_read_only(sandbox, refused):
    sandbox.inject(200, "GET", ".*/roles", times=None, body=[{"name": "Auditor", "uuid": "1", "type": "STANDARD"}])
    assert "read-only" in refused("tenable_role", name="Auditor", state="absent")


def test_a_role_in_use_is_not_deleted(company, both_dialects, refused):
    company.add_user("gone@example.com", ANALYST, enabled=False)
    assert "gone@example.com, hannah.lee@example.com" in refused("tenable_role", name=ANALYST, state="absent")


def test_a_lesser_key_cannot_take_away_its_own_means(tenant, sandbox, refused, converge):
    tenant.add_role("Steward", ["TIO_BACKEND.ACCESS_CONTROL.MANAGE"])
    key = connection_options(sandbox, tenant.add_user("steward@example.com", "Steward"))
    assert "Administrator's key" in refused("tenable_role", name="Steward", privileges=[READ], **key)
    assert "Administrator's key" in refused("tenable_role", name="Steward", enabled=False, **key)
    converge("tenable_role", name="Steward", description="Keeps the roles.", **key)
    converge("tenable_role", name="Steward", enabled=False)


def test_info_returns_roles_and_the_catalogue(company, both_dialects, modules):
    everything = modules.tenable_role_info()
    assert [role["name"] for role in everything["roles"] if not role["built_in"]] == [ANALYST]
    assert len(everything["roles"]) == 7 and "catalogue" not in everything
    result = modules.tenable_role_info(name="read_only", include_catalogue=True)
    assert [role["name"] for role in result["roles"]] == ["Read-Only"]
    assert {entry["name"]: entry["implies"] for entry in result["catalogue"]}[MANAGE] == [EXECUTE, READ]
    assert modules.tenable_role_info(name="Nobody")["roles"] == []
