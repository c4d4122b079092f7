"""A write changes only what its plan showed, whatever someone else has changed since the plan was made."""

from __future__ import annotations

import pytest

from extensions.sandbox import server
from tests.support.loops import run_loop
from tests.support.rules import BREAK_GLASS, READ
from tests.support.tasks.access import RULES
from tests.support.tenant_files import HEADER

ADA, BOB = "ada@example.com", "bob@example.com"
SMS = {"sms_enabled": True, "email_enabled": False, "sms_phone": "+12025550123"}
# What the task asks of Bob, and what someone changes by hand once the run has read him.
RACES = {
    "name": ({"name": "Robert"}, {"email": "moved@example.com"}),
    "email": ({"email": "robert@example.com"}, {"name": "Robert"}),
    "role": ({"role": "scan_manager"}, {"email": "moved@example.com", "name": "Robert"}),
    "name, and role by hand": ({"name": "Robert"}, {"permissions": 16, "enabled": False}),
    "one way in": ({"password_permitted": False}, {"api_permitted": False, "mfa_required": True}),
    "all ways in": (
        {"password_permitted": False, "api_permitted": True, "saml_permitted": True},
        {"api_permitted": False},
    ),
    "mfa": ({"mfa_required": True}, {"api_permitted": False}),
}


@pytest.fixture
def bob(tenant):
    tenant.add_user(ADA, "standard")
    return tenant.add_user(BOB, "standard", name="Bob", two_factor=dict(SMS))


@pytest.fixture
def at_first_write(monkeypatch):
    def install(thing, **changes):
        usual = server.dispatch

        def dispatch(tenant, dialect, exchange):
            while exchange.is_write and changes:
                setattr(thing, *changes.popitem())
            return usual(tenant, dialect, exchange)

        monkeypatch.setattr(server, "dispatch", dispatch)

    return install


def in_a_loop(scene, entries):
    results = run_loop(scene, "tenable_user", entries)
    assert [(result["failed"], result["changed"]) for result in results] == [(False, True)] * len(entries)


def in_a_sync(scene, entries):
    scene.modules.tenable_users(users=entries, concurrency=1)


RUNS = [pytest.param(in_a_loop, marks=pytest.mark.controller), in_a_sync]


@pytest.mark.parametrize("run", RUNS)
@pytest.mark.parametrize(("asked", "by_hand"), RACES.values(), ids=RACES)
def test_a_later_item_writes_no_old_value_back(scene, bob, at_first_write, both_dialects, run, asked, by_hand):
    at_first_write(bob, **by_hand)
    run(scene, [{"username": ADA, "role": "administrator"}, {"username": BOB, **asked}])
    expected = {**{key: value for key, value in asked.items() if key != "role"}, **by_hand}
    if run is in_a_loop:
        # The list lacks a way in, so the item reads them itself, and its plan shows all that it asks for.
        expected.update({key: value for key, value in asked.items() if key.endswith("_permitted")})
    assert {key: getattr(bob, key) for key in expected} == expected


@pytest.mark.parametrize("run", RUNS)
def test_a_second_channel_brings_no_old_phone_back(scene, bob, at_first_write, run):
    at_first_write(bob, two_factor={**SMS, "sms_phone": "+12025550199"})
    run(scene, [{"username": ADA, "name": "Ada"}, {"username": BOB, "two_factor": {"email_enabled": True}}])
    assert (bob.two_factor["sms_phone"], bool(bob.two_factor["email_enabled"])) == ("+12025550199", True)


@pytest.mark.controller
def test_a_disable_is_not_ok_on_an_earlier_items_read(scene, sandbox, bob, at_first_write):
    bob.enabled = False
    items = [{"username": ADA, "name": "Ada"}, {"username": BOB, "enabled": False}]
    at_first_write(bob, enabled=True)

    in_a_loop(scene, items)

    assert not bob.enabled
    run_loop(scene, "tenable_user", items[:1])
    alone = len(sandbox.requests)
    run_loop(scene, "tenable_user", items)
    assert [request.path for request in sandbox.requests if request.path == "/users"] == ["/users"]
    assert len(sandbox.requests) <= alone + 2


@pytest.mark.parametrize("task", [{"api_permitted": False}, {"api_permitted": False, "mfa_required": False}])
def test_an_old_receipt_lifts_no_demand_for_mfa(modules, sandbox, bob, task):
    modules.tenable_user(username=BOB, mfa_required=False)
    bob.mfa_required = True
    sandbox.clear_requests()

    modules.tenable_user(username=BOB, **task)

    assert (bob.api_permitted, bob.mfa_required) == (False, True)
    assert all("mfa_enrollment_required" not in write.body for write in sandbox.writes)


THINGS = {
    "roles": ({"name": "Old", "privileges": [READ], "description": "New"}, {"enabled": False}),
    "permissions": (
        {"name": "Old", "actions": ["CanView", "CanScan"], "all_assets": True, "users": [BOB]},
        {"actions": ["CanView"]},
    ),
    "tags": (
        {"category": "A", "value": "b", "description": "New"},
        {"filters": {"asset": {"and": [{"property": "ipv4", "operator": "eq", "value": "192.0.2.1"}]}}},
    ),
    "groups": ({"name": "Old", "managed_by_saml": True}, {"name": "Renamed"}),
}


@pytest.mark.parametrize("kind", THINGS)
def test_a_long_apply_writes_no_old_value_back(modules, tenant, bob, at_first_write, kind):
    things = {
        "roles": tenant.add_role("Old", [READ]),
        "permissions": tenant.add_permission(
            "Old",
            ["CanView", "CanScan"],
            [{"type": "AllAssets"}],
            [{"type": "User", "name": name} for name in (ADA, BOB)],
        ),
        "tags": tenant.add_tag("A", "b", filters=RULES),
        "groups": tenant.add_group("Old"),
    }
    entry, by_hand = THINGS[kind]
    at_first_write(things[kind], **by_hand)
    content = {**HEADER, "tags": [{"category": "A", "value": "a"}]}

    modules.tenable_apply(content={**content, kind: [*content.get(kind, ()), entry]})

    assert {key: getattr(things[kind], key) for key in by_hand} == by_hand


@pytest.mark.controller
@pytest.mark.parametrize("loss", [{"state": "absent"}, {"role": "basic"}])
def test_a_deletion_or_the_loss_of_an_administrator_rests_on_no_earlier_items_read(scene, tenant, bob, loss):
    bob.permissions, group = 64, tenant.add_group(BREAK_GLASS, [tenant.admin])
    items = [{"username": ADA, "enabled": False}, {"username": BOB, **loss}]

    results = run_loop(scene, "tenable_user", items, between=lambda: group.members.add(bob))

    assert "break-glass" in results[1]["msg"]
    assert (tenant.user(BOB), bob.permissions) == (bob, 64)
