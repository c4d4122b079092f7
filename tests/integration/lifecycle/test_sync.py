"""tenable_users: one task for a whole roster."""

from __future__ import annotations

import pytest

from extensions.sandbox import Sandbox
from tests.support.modules import connection_options

ADMIN, ADA, BOB = "admin@example.com", "ada@example.com", "bob@example.com"


def people(tenant, number, **attributes):
    return [tenant.add_user(f"user{n}@example.com", **attributes).username for n in range(number)]


def test_a_thousand_unchanged_users_take_at_most_four_requests(modules, tenant, sandbox, both_dialects):
    names = people(tenant, 1000, role="standard", groups=["Staff"], password_permitted=False)
    wish = {"role": "standard", "groups": ["Staff"], "password_permitted": False, "saml_permitted": True}

    result = modules.tenable_users(users=[{"username": name, **wish} for name in names], prune=True)

    assert (result["changed"], result["plan"], result["summary"]["unchanged"]) == (False, [], 1000)
    assert len(sandbox.requests) <= 4
    assert result.get("invocation", {"module_args": {"users": []}})["module_args"]["users"] == []


@pytest.mark.parametrize("concurrency", [1, 10])
def test_applies_the_plan_with_the_requests_it_announced(modules, company, sandbox, concurrency):
    users = [
        *({"username": f"new{n}@example.com", "groups": ["Auditors"], "password_permitted": False} for n in range(20)),
        {"username": "hannah.lee@example.com", "role": "standard", "name": "Hannah L."},
        {"username": "ivy.tran@example.com", "enabled": False},
    ]
    plan = modules.tenable_users(users=users, check=True)
    reads = len(sandbox.requests)
    assert sandbox.writes == []
    sandbox.clear_requests()

    result = modules.tenable_users(users=users, concurrency=concurrency, expected_plan=plan["plan_id"])

    assert (result["changed"], result["plan"], result["failures"]) == (True, plan["plan"], [])
    assert len(sandbox.requests) == reads + plan["summary"]["requests"]
    assert sandbox.max_in_flight <= concurrency
    assert modules.tenable_users(users=users, expected_plan=plan["plan_id"])["plan"] == []


def test_estimates_the_time_that_the_rate_limit_allows(modules):
    users = [f"new{n}@example.com" for n in range(450)]
    result = modules.tenable_users(users=users, rate_limit=200, check=True)
    assert result["summary_text"][1] == "It needs 450 requests: about 2 minutes at the rate limit."


@pytest.mark.parametrize("check", [True, False])
def test_says_how_many_new_users_have_no_password_to_log_in_with(modules, check):
    users = [
        ADMIN,
        ADA,
        {"username": BOB, "password_permitted": False, "saml_permitted": True},
        {"username": "cy@example.com", "password": "Correct-Horse-42!"},
    ]
    result = modules.tenable_users(users=users, check=check)
    assert result["summary"]["without_password"] == 1
    assert result["summary_text"][-2].startswith("New and given no password: 1.")


def test_lists_every_bad_entry_together_before_any_write(modules, company, sandbox):
    users = [
        ADA,
        ADA.upper(),
        {"username": BOB, "rol": "basic", "enabled": "maybe"},
        {"username": "cy@example.com", "role": "boss", "groups": ["Nowhere"]},
        {"name": "No One"},
        {"username": "dee@example.com", "password": "weak-secret"},
        42,
    ]

    result = modules.failing.tenable_users(users=users)

    expected = [
        "same user as entry 1",
        "Did you mean 'role'",
        "no group 'Nowhere'",
        "username is missing",
        "weak",
        "int",
    ]
    assert [says in error for says, error in zip(expected, result["errors"])] == [True] * 6
    assert "true or false" in result["errors"][1]
    assert "weak-secret" not in str(result)
    assert sandbox.writes == []


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ({"users": [], "prune": True}, "empty list"),
        ({"users": ADA}, "must be a list"),
        ({"concurrency": 11}, "from 1 to 10"),
        ({"max_removals": "many"}, "a count such as 10"),
        ({"max_removals": -1}, "a count such as 10"),
        ({"max_removals": "101%"}, "a count such as 10"),
        ({"defaults": {"role": "boss"}}, "no role 'boss'"),
        ({"defaults": {"state": "absent"}}, "cannot hold state"),
        ({"defaults": ["basic"]}, "must be a dictionary"),
    ],
)
def test_bad_options(modules, sandbox, options, says):
    assert says in modules.failing.tenable_users(**{"users": [ADMIN], **options})["msg"]
    assert sandbox.writes == []


def test_prune_disables_and_spares(modules, tenant, sandbox):
    tenant.add_user(ADA)
    bob = tenant.add_user(BOB)
    tenant.add_user("SVC-backup@example.com")
    tenant.add_user("owner@example.com", undeletable=True)

    result = modules.tenable_users(users=[ADA], prune=True, protected=["svc-*"])

    assert [entry["description"] for entry in result["plan"]] == [f"disable {BOB}"]
    assert (bob.enabled, result["summary"]["spared"], len(sandbox.writes)) == (False, 3, 1)


@pytest.mark.parametrize(
    ("max_removals", "allowed"), [(3, True), ("2", False), (0, False), ("15%", True), ("14.9%", False)]
)
def test_max_removals_counts_disables_deletes_and_demotions(modules, tenant, sandbox, max_removals, allowed):
    first, second, third, *rest = people(tenant, 19, role="standard")
    users = [{"username": first, "role": "basic"}, {"username": second, "state": "absent"}, *rest]

    result = modules.any.tenable_users(users=users, prune=True, max_removals=max_removals)

    assert (not result["failed"], bool(sandbox.writes), not tenant.user(third).enabled) == (allowed,) * 3
    assert len(result["plan"]) == 3


def test_by_default_ten_removals_are_the_most(modules, tenant):
    names = people(tenant, 11)
    assert "max_removals is 10" in modules.failing.tenable_users(users=[ADMIN], prune=True, check=True)["msg"]
    assert modules.tenable_users(users=names[:1], prune=True)["summary"]["disable"] == 10


@pytest.mark.parametrize(
    ("entry", "reenable", "enabled"),
    [({}, True, False), ({"enabled": True}, False, False), ({"enabled": True}, True, True)],
)
def test_a_stale_export_does_not_undo_an_offboarding(modules, tenant, entry, reenable, enabled):
    ada = tenant.add_user(ADA, enabled=False)

    result = modules.tenable_users(users=[{"username": ADA, **entry}], reenable=reenable, defaults={"enabled": True})

    assert (ada.enabled, bool(result["warnings"])) == (enabled, not enabled)


def test_defaults_are_for_new_users_even_across_a_failure(modules, tenant, sandbox):
    tenant.add_group("Staff")
    ada = tenant.add_user(ADA)
    options = {"users": [ADA, BOB], "defaults": {"role": "standard", "groups": ["Staff"]}}
    sandbox.inject(400, "POST", "/groups/.*")
    modules.failing.tenable_users(**options)

    modules.tenable_users(**options)

    assert (ada.permissions, tenant.groups_of(ada)) == (16, [])
    assert (tenant.user(BOB).permissions, tenant.groups_of(tenant.user(BOB))) == (32, ["Staff"])
    modules.tenable_user(username=BOB, groups=[], groups_mode="exact")
    assert not modules.tenable_users(**options)["changed"]


def test_add_says_what_exact_would_remove(modules, tenant):
    ada, bob = (tenant.add_user(name, groups=["A", "B", "C"]) for name in (ADA, BOB))
    users = [{"username": ADA, "groups": ["A"]}, BOB]

    assert modules.tenable_users(users=users)["summary"]["memberships_kept"] == 2
    modules.tenable_users(users=users, groups_mode="exact")

    assert (tenant.groups_of(ada), tenant.groups_of(bob)) == (["A"], ["A", "B", "C"])


def test_promotions_and_disables_come_first(modules, tenant, sandbox):
    first, second, third = people(tenant, 3, role="standard")
    users = [
        ADA,
        {"username": first, "role": "basic"},
        {"username": second, "enabled": False},
        {"username": third, "role": 64},
    ]

    result = modules.tenable_users(users=users)

    assert [entry["username"] for entry in result["plan"]] == [third, second, ADA, first]
    assert [write.path.split("/")[2:3] for write in sandbox.writes[:2]] == [
        [str(tenant.user(u).id)] for u in (third, second)
    ]


def test_a_failed_promotion_keeps_the_administrator_it_was_to_replace(modules, tenant, sandbox):
    tenant.add_user(ADA)
    sandbox.inject(404, "GET", "/session|/users/me", times=None)
    leaves = {"username": ADMIN, "enabled": False}
    assert "last enabled administrator" in modules.failing.tenable_users(users=[leaves], check=True)["msg"]
    users = [leaves, {"username": ADA, "role": "administrator"}]
    assert modules.tenable_users(users=users, check=True)["changed"]

    sandbox.inject(400, "PUT")
    result = modules.failing.tenable_users(users=users)

    assert "last enabled administrator" in result["failures"][1]["msg"]
    assert len(sandbox.writes) == 1


def test_plan_id_follows_the_changes_and_the_tenant_only(modules, tenant):
    def plan_id(users, **options):
        return modules.tenable_users(users=users, check=True, **options)["plan_id"]

    entry = {"username": ADA, "password": "First-Passw0rd-Here"}
    original = plan_id([entry, BOB])

    assert plan_id([BOB, ADMIN, {**entry, "password": "Other-Passw0rd-Here"}]) == original
    assert plan_id([{**entry, "role": "administrator"}, BOB]) != original
    with Sandbox() as other:
        assert plan_id([entry, BOB], **connection_options(other)) != original


def test_a_plan_that_is_no_longer_the_approved_one_writes_nothing(modules, tenant, sandbox):
    approved = modules.tenable_users(users=[ADA], prune=True, check=True)["plan_id"]
    tenant.add_user(BOB)

    result = modules.failing.tenable_users(users=[ADA], prune=True, expected_plan=approved)

    assert f"disable {BOB}" in result["msg"]
    assert (result["changed"], len(result["plan"]), sandbox.writes) == (False, 2, [])


def test_one_failure_does_not_stop_the_rest_but_a_401_does(modules, tenant, sandbox):
    result = modules.failing.tenable_users(users=["a@other.example.com", BOB])
    assert [(failure["username"], failure["status"]) for failure in result["failures"]] == [
        ("a@other.example.com", 400)
    ]
    assert result["changed"]
    assert tenant.user(BOB)

    users = [f"new{n}@example.com" for n in range(4)]
    sandbox.inject(401, "POST", skip=1)
    stopped = modules.failing.tenable_users(users=users)
    assert (stopped["status"], stopped["not_attempted"], stopped["summary"]["failed"]) == (401, users[2:], 3)
    assert modules.tenable_users(users=users)["summary"]["create"] == 3


def test_an_endless_rate_limit_does_not_cost_max_wait_for_every_user(modules, sandbox):
    sandbox.inject(429, "POST", times=None)
    result = modules.failing.tenable_users(users=[f"new{n}@example.com" for n in range(20)], max_wait=1)
    assert (len(result["failures"]), len(result["not_attempted"]), result["changed"]) == (5, 15, False)


def test_keeps_its_progress_in_a_file(modules, tmp_path):
    modules.tenable_users(users=[ADA, BOB], progress_file=str(tmp_path / "progress"))
    assert (tmp_path / "progress").read_text() == (
        "Plan: create 2; 0 already as listed.\n"
        ""
        "New and given no password: 2. They need single sign-on, a password reset or tenable_user_password to log in.\n"
        "2 of 2 users done\n"
    )
