"""A plan that was approved under 1.1.0 is still approved. The ids are those that 1.1.0 gave for these tasks."""

from __future__ import annotations

import pytest

from tests.support.tenant_files import HEADER

ADA, LEAVER, SVC, NEW, OFF = (f"{name}@example.com" for name in ("ada", "leaver", "svc", "new", "off"))
READ, SCAN = "TIO_BACKEND.ASSET.READ", "TIO_BACKEND.SCAN.MANAGE"
LOAN = {"role": "standard", "elevated_role": "administrator", "elevated_until": "2999-01-01"}
SMS = {"sms_enabled": True, "sms_phone": "+12025550123"}
ENTRIES = {
    "create": {"username": NEW, "name": "New", "role": "scan_operator"},
    "create with a custom role": {"username": NEW, "role": "Held", "mfa_required": True},
    "create with a loan": {"username": NEW, **LOAN},
    "update": {"username": ADA, "name": "Ada Novak", "email": "novak@example.com", "role": "basic"},
    "custom role": {"username": ADA, "role": "Held"},
    "disable": {"username": LEAVER, "enabled": False},
    "expired": {"username": LEAVER, "expires": "2020-01-01"},
    "sign-in": {"username": ADA, "password_permitted": False, "mfa_required": True, "two_factor": SMS},
    "loan": {"username": ADA, **LOAN},
    "loan that is over": {"username": ADA, **LOAN, "role": "basic", "elevated_until": "2020-01-01"},
}
LISTS = {
    **{name: {"users": [entry]} for name, entry in ENTRIES.items()},
    "nothing": {"users": [ADA]},
    "password": {"users": [{"username": NEW, "password": "A-f1ne-password", "groups": ["Staff"]}]},
    "enable": {"users": [{"username": OFF, "enabled": True}], "reenable": True},
    "delete": {"users": [{"username": LEAVER, "state": "absent", "successor": ADA, "waive": ["unreadable"]}]},
    "groups": {
        "users": [{"username": ADA, "groups": []}, {"username": SVC, "groups": ["Staff"]}],
        "groups_mode": "exact",
    },
    "prune": {"users": [SVC, {"username": NEW}], "prune": True},
}
FILES = {
    **{name: {"users": [entry]} for name, entry in ENTRIES.items()},
    "groups": {"groups": [{"name": "Staff", "members": [SVC]}, {"name": "New", "members": [ADA]}]},
    "roles": {"roles": [{"name": "Held", "privileges": [SCAN]}, {"name": "New", "privileges": [READ]}]},
    "tags": {"tags": [{"category": "A", "value": "b", "description": "New"}, {"category": "A", "value": "c"}]},
    "permissions": {"permissions": [{"name": "Old", "actions": ["CanUse"], "tags": ["A:b"], "groups": ["Staff"]}]},
    "all new": {
        "tags": [{"category": "B", "value": "c"}],
        "roles": [{"name": "New", "privileges": [READ]}],
        "groups": [{"name": "New", "members": [NEW]}],
        "users": [{"username": NEW, "role": "New"}],
        "permissions": [{"name": "New", "actions": ["CanUse"], "tags": ["B:c"], "groups": ["New"], "users": [NEW]}],
    },
}
KINDS = ["tags", "roles", "groups", "users", "permissions"]
TASKS = {
    **{f"users: {name}": options for name, options in LISTS.items()},
    **{f"apply: {name}": {"content": {**HEADER, **content}} for name, content in FILES.items()},
    "apply: prune": {
        "content": {**HEADER, **{kind: [] for kind in KINDS}, "users": [{"username": ADA}]},
        "prune": KINDS,
    },
}
IDS = {
    "users: create": "plan-88793b47b6f945d15a4d",
    "users: create with a custom role": "plan-2464fcc4b37be2d2ec54",
    "users: create with a loan": "plan-333b422532a05a4f52a9",
    "users: update": "plan-a95211ef55bbc4075948",
    "users: custom role": "plan-72f8b6712233c273bfe7",
    "users: disable": "plan-9daa1f5b8da9910ed109",
    "users: expired": "plan-9daa1f5b8da9910ed109",
    "users: sign-in": "plan-450b5827d4452329d5fb",
    "users: loan": "plan-55e964b1b64c99cdc142",
    "users: loan that is over": "plan-b50562a6fa8d3584118d",
    "users: nothing": "plan-742c77b67daea3d7490b",
    "users: password": "plan-56197d462de1e5a2c473",
    "users: enable": "plan-e62af54be4bcd41fb912",
    "users: delete": "plan-835170fc9fa067bd8060",
    "users: groups": "plan-2ba82ec9388e9c8274a0",
    "users: prune": "plan-b1a6c9a887ff07c6dfbc",
    "apply: create": "plan-88793b47b6f945d15a4d",
    "apply: create with a custom role": "plan-2464fcc4b37be2d2ec54",
    "apply: create with a loan": "plan-333b422532a05a4f52a9",
    "apply: update": "plan-a95211ef55bbc4075948",
    "apply: custom role": "plan-1820c71635ce8ef4b6ff",
    "apply: disable": "plan-e9818eabf1ed97baebb4",
    "apply: expired": "plan-690a6c47f639543eb6aa",
    "apply: sign-in": "plan-a0f23d64573ce8c1a668",
    "apply: loan": "plan-153e4b1a687d9e6d9e67",
    "apply: loan that is over": "plan-97c17a01eb5c8d7804c8",
    "apply: groups": "plan-cadef49dcde87d42fb6e",
    "apply: roles": "plan-ca806643cffcf2c08fdc",
    "apply: tags": "plan-3477e40c9c299abc4b06",
    "apply: permissions": "plan-b666da765f5bb4307ef3",
    "apply: all new": "plan-b104584b187c1cb50a9f",
    "apply: prune": "plan-2c2aaf2513453bdcddb1",
}


@pytest.fixture
def plan_id(same_tenant, modules):
    tenant = same_tenant
    things = [tenant.add_user(OFF, enabled=False), tenant.add_role("Held", [READ]), tenant.add_tag("A", "b")]
    for number, thing in enumerate([*things, *tenant.built_in_roles.values()], 100):
        thing.uuid = f"00000000-0000-4000-8000-{number:012}"
    tenant.roles = {role.uuid: role for role in tenant.roles.values()}
    tenant.tags = {tag.uuid: tag for tag in tenant.tags.values()}
    grant = tenant.add_permission("Old", ["CanEdit"], [{"type": "Tag", "name": "A:b"}], [{"type": "User", "name": ADA}])
    grant.uuid = "00000000-0000-4000-8000-0000000000bb"
    tenant.permissions = {grant.uuid: grant}
    return lambda task: getattr(modules, f"tenable_{task.partition(':')[0]}")(check=True, **TASKS[task])["plan_id"]


@pytest.mark.parametrize("task", TASKS)
def test_a_plan_keeps_its_id(plan_id, task):
    assert plan_id(task) == IDS[task]


@pytest.mark.parametrize("task", ["users: disable", "users: delete", "apply: disable"])
def test_an_approval_is_not_for_another_account_of_that_name(plan_id, same_tenant, task):
    same_tenant.user(LEAVER).uuid = "00000000-0000-4000-8000-0000000000cc"
    assert plan_id(task) != IDS[task]


def test_an_approval_is_not_for_another_tenant(plan_id, same_tenant):
    same_tenant.container_uuid = "00000000-0000-4000-8000-0000000000dd"
    assert plan_id("users: create") != IDS["users: create"]
