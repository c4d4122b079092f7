"""From a directory's export to the tenant: nobody is an administrator on a guess, and no leaver is missed."""

from __future__ import annotations

import json
import re
from pathlib import Path

import pytest
import yaml
from ansible_collections.accessops.tenable.plugins.plugin_utils._roster.reader import read_roster

SAMPLES = Path(__file__).parent / "directories"
ADA, LEE, NEW = "ada@example.com", "lee@example.com", "new@example.com"
STANDARD, ADMINISTRATOR, DISABLED = (32, True), (64, True), (32, False)
ADMINS = {"when": {"memberOf": "Admins"}, "role": "administrator"}
SOC = {"when": {"memberOf": "SOC"}, "role": "standard"}
# The sample, what becomes of Ada and of Lee, and words of the failure if the run must fail.
RESULTS = [
    ("pipe-in-name", ADMINISTRATOR, STANDARD, None),
    ("comma-in-name", ADMINISTRATOR, STANDARD, ["separator"]),
    ("same-name-elsewhere", STANDARD, STANDARD, ["OU=Tenable", "OU=Canteen", "whole DN"]),
    ("reused-address", STANDARD, DISABLED, ["another username"]),
    ("openldap-locked", STANDARD, DISABLED, None),
    ("freeipa", STANDARD, DISABLED, None),
    ("apostrophe", STANDARD, DISABLED, ["o'brien", "skip"]),
    ("empty-rule", STANDARD, DISABLED, ["matches nobody", "Admins"]),
    ("nested", STANDARD, STANDARD, None),
    ("group-entries", STANDARD, STANDARD, None),
    ("spaces-in-dn", STANDARD, STANDARD, None),
    ("ldapsearch-L", STANDARD, STANDARD, None),
    ("graph-pages", STANDARD, STANDARD, None),
    ("csvde-hex", STANDARD, STANDARD, None),
    ("only-a-leaver-matches", STANDARD, STANDARD, ["matches nobody"]),
    ("one-of-two-renamed", STANDARD, STANDARD, ["matches nobody", "SOC US"]),
    ("old-address-as-alias", STANDARD, STANDARD, ["renamed"]),
    ("uri-first-page", STANDARD, STANDARD, ["one page of several"]),
]


@pytest.fixture(autouse=True)
def staff(tenant):
    return tenant.add_user(ADA, "standard", "Ada Byrne"), tenant.add_user(LEE, "standard", "Lee Novak")


@pytest.fixture
def entries(tmp_path):
    def read(content, name="staff.csv", **options):
        (tmp_path / name).write_text(content)
        return read_roster(str(tmp_path / name), explain=True, **options).entries

    return read


def states(staff):
    return [(user.permissions, user.enabled) for user in staff]


def variables_of(sample):
    variables = yaml.safe_load((SAMPLES / f"{sample}.yml").read_text())
    return {**variables, "tenable_sync_roster": str(SAMPLES / variables["tenable_sync_roster"])}


def advice(message, option):
    return yaml.safe_load(re.search(rf"{option}: (\{{.*?\}}|'.')", message)[0])


@pytest.mark.parametrize(("sample", "ada", "lee", "words"), RESULTS, ids=[result[0] for result in RESULTS])
def test_each_sample(modules, tenant, staff, sample, ada, lee, words):
    options = {name.removeprefix("tenable_sync_"): value for name, value in variables_of(sample).items()}
    prune, accounts = options.pop("prune", False), len(tenant.users)
    users = read_roster(options.pop("roster"), explain=True, **options).entries

    assert modules.any.tenable_users(users=users, prune=prune, check=True)["failed"] == bool(words)
    assert states(staff) == [STANDARD, STANDARD]
    result = modules.any.tenable_users(users=users, prune=prune)

    assert (result["failed"], states(staff), len(tenant.users)) == (bool(words), [ada, lee], accounts)
    assert [word for word in words or () if word not in result["msg"]] == []
    assert staff[1].name == ("Lee Nov\xe1k" if sample == "csvde-hex" else "Lee Novak")
    assert not modules.any.tenable_users(users=users, prune=prune).get("changed")


@pytest.mark.playbook
def test_the_role_takes_nested_groups_and_separator(playbooks, staff):
    playbooks.run("sync", **variables_of("nested"))
    assert states(staff) == [STANDARD, STANDARD]
    playbooks.run("sync", **variables_of("comma-in-name"), tenable_sync_separator=";")
    assert states(staff) == [ADMINISTRATOR, STANDARD]


@pytest.mark.parametrize(
    ("reading", "options"),
    [
        ({"rules": [ADMINS, SOC]}, {}),
        ({"rules": [{**ADMINS, "role": "Gatekeeper"}, SOC]}, {}),
        ({"rules": [{"when": ADMINS["when"]}, SOC]}, {"defaults": {"role": "administrator"}}),
        ({"only": {"memberOf": ["Admins", "SOC"]}}, {"defaults": {"role": "administrator"}}),
    ],
)
def test_a_guess_holds_one_person_until_the_advice_is_followed(modules, tenant, staff, entries, reading, options):
    tenant.add_role("Gatekeeper", ["TIO_BACKEND.ACCESS_CONTROL.MANAGE"])
    content = f'upn,name,memberOf\n{ADA},Ada Reed,SOC\n{NEW},,"Staff,Admins"\n'

    result = modules.failing.tenable_users(users=entries(content, **reading), **options)
    assert ([each["username"] for each in result["failures"]], result["new_administrators"]) == ([NEW], [])
    assert (tenant.user(NEW), staff[0].name) == (None, "Ada Reed")

    sure = entries(content, **reading, **advice(result["msg"], "separator"))
    assert modules.tenable_users(users=sure, **options)["new_administrators"][0]["username"] == NEW


@pytest.mark.parametrize("module", ["tenable_user", "tenable_onboard"])
def test_a_guess_makes_no_administrator_through_another_module(modules, tenant, entries, module):
    (entry,) = entries(f"upn,memberOf\n{NEW},Staff|Admins\n", rules=[ADMINS])
    result = getattr(modules.failing, module)(
        **(entry if module == "tenable_user" else {"users": [entry], "sso_only": True})
    )
    assert ("on a guess" in result["msg"], tenant.user(NEW)) == (True, None)


def test_a_guess_keeps_an_administrator_and_gives_a_lower_role(modules, tenant, entries):
    old = tenant.add_user("old@example.com", "administrator")
    content = f"upn,memberOf\n{old.username},Staff|Admins\n{NEW},Staff|SOC\n"
    modules.tenable_users(users=entries(content, rules=[ADMINS, SOC]))
    assert states([old, tenant.user(NEW)]) == [ADMINISTRATOR, STANDARD]


def test_a_guess_does_not_keep_a_leaver_enabled(modules, staff, entries):
    content = f"upn,enabled,memberOf\n{ADA},yes,Admins\n{LEE},no,Staff|Admins\n"
    modules.any.tenable_users(users=entries(content, rules=[ADMINS], create_disabled=True))
    assert states(staff) == [ADMINISTRATOR, DISABLED]


def test_the_summary_names_administrators_whom_no_rule_makes_one(modules, entries):
    content = f"upn,memberOf\n{ADA},Admins;Staff\n{LEE},Staff\n"
    staff = {"when": {"memberOf": "Staff"}}
    named = [
        [
            line
            for line in modules.tenable_users(users=entries(content, rules=rules))["summary_text"]
            if "no rule" in line
        ]
        for rules in ([ADMINS, staff], [staff])
    ]
    assert (named[0], ADA in named[1][0], LEE in named[1][0]) == ([], True, False)


@pytest.fixture(params=["an empty rule", "an invalid username"])
def refused(request, tenant, entries):
    """A list in which Lee has left, Ada is missing and someone joins."""
    content = f"upn,enabled,memberOf\n{LEE},no,\n{NEW},yes,SOC\n"
    if request.param == "an empty rule":
        return entries(content, rules=[ADMINS, SOC])
    return entries(f"{content}o'brien@example.com,yes,SOC\n", rules=[SOC])


def test_a_refused_run_only_disables_leavers(modules, tenant, staff, refused):
    result = modules.failing.tenable_users(users=refused, prune=True)
    assert (states(staff), tenant.user(NEW), result["changed"]) == ([STANDARD, DISABLED], None, True)
    assert f"disable {LEE}" in result["msg"]


@pytest.mark.parametrize("option", [{"max_removals": 0}, {"expected_plan": "plan-0"}, {"require_plan": True}])
def test_a_limit_or_an_approval_holds_the_leavers_too(modules, staff, refused, option):
    assert next(iter(option)).split("_")[-1] in modules.failing.tenable_users(users=refused, **option)["msg"]
    assert states(staff) == [STANDARD, STANDARD]


def test_what_an_empty_rule_holds_back_does_not_count_against_the_leavers(modules, staff, entries):
    users = entries(f"upn,enabled,memberOf\n{LEE},no,\n{NEW},yes,SOC\n", rules=[ADMINS, SOC])
    modules.failing.tenable_users(users=users, prune=True, max_removals=1)
    assert states(staff) == [STANDARD, DISABLED]


def test_a_refused_run_disables_a_leaver_whom_only_drops(modules, staff, entries):
    content = f"upn,enabled,memberOf,team\n{LEE},no,,\n{NEW},yes,SOC,Sec\n"
    modules.failing.tenable_users(users=entries(content, rules=[ADMINS, SOC], only={"team": "Sec"}), prune=True)
    assert states(staff) == [STANDARD, DISABLED]


def test_a_refused_run_spares_the_keys_own_account(modules, tenant, staff, entries):
    content = f"upn,enabled,memberOf\nadmin@example.com,no,\n{LEE},no,\n{ADA},yes,SOC\n"
    modules.failing.tenable_users(users=entries(content, rules=[ADMINS, SOC]))
    assert (tenant.user("admin@example.com").enabled, staff[1].enabled) == (True, False)


@pytest.mark.parametrize(("more", "prune"), [({}, False), ({"may_be_empty": True}, True)])
def test_an_idle_name_stops_only_a_loss_that_it_may_cause(modules, staff, entries, more, prune):
    rule = {"when": {"memberOf": ["EU", "US"]}, "role": "basic", **more}
    modules.tenable_users(users=entries(f"upn,memberOf\n{ADA},EU\n{LEE},Americas\n", rules=[rule]), prune=prune)
    assert states(staff) == [(16, True), (32, not prune)]


def test_a_newcomer_never_gets_a_leavers_address(modules, tenant, entries):
    content = f"Email,Employee ID,Status\n{NEW},1,Terminated\n{NEW},2,Active\n"
    modules.failing.tenable_users(users=entries(content, create_disabled=True), reenable=True)
    assert tenant.user(NEW) is None
    modules.tenable_users(users=entries(content, skip={"Employee ID": 1}))
    assert tenant.user(NEW).enabled


@pytest.mark.parametrize(
    ("header", "options"),
    [
        ("Employee ID", {"only": {"Team": "Security"}}),
        ("Employee ID", {"skip": {"Status": "Terminated"}}),
        ("Associate ID", {}),
        ("Badge", {"columns": {"employee_id": "Badge"}}),
    ],
)
def test_a_newcomer_does_not_inherit_the_account_however_the_leavers_row_is_read(
    modules, staff, entries, header, options
):
    rows = f"{LEE},Lee Novak,1,Former,Terminated,2020-01-06,2025-01-31\n{LEE},Lee Chan,2,Security,Active,2026-01-05,\n"
    users = entries(f"Email,Name,{header},Team,Status,Hire Date,Termination Date\n{rows}", **options)
    assert "another username" in modules.failing.tenable_users(users=users)["msg"]
    assert (staff[1].enabled, staff[1].name) == (False, "Lee Novak")


def test_someone_who_comes_back_does_not_inherit_the_account_of_whoever_had_the_address_since(modules, staff, entries):
    rows = ("1,Terminated,2020-01-06,2021-01-29", "2,Terminated,2022-01-03,2025-01-31", "1,Active,2026-01-05,")
    content = "Email,Employee ID,Status,Hire Date,Termination Date\n" + "".join(f"{LEE},{row}\n" for row in rows)
    modules.failing.tenable_users(users=entries(content))
    assert not staff[1].enabled


@pytest.mark.parametrize("apostrophe", ["\u2019", "\u2018"])
def test_a_typographic_apostrophe_makes_no_account_and_holds_no_leaver(modules, tenant, staff, entries, apostrophe):
    content, accounts = f"upn,enabled\no{apostrophe}brien@example.com,yes\n{LEE},no\n", len(tenant.users)
    message = modules.failing.tenable_users(users=entries(content))["msg"]
    assert (states(staff), len(tenant.users)) == ([STANDARD, DISABLED], accounts)
    modules.tenable_users(users=entries(content, **advice(message, "skip")))


def test_an_alias_shows_a_rename_unless_its_owner_has_left(modules, tenant, staff, entries):
    people = [{"upn": ADA}, {"upn": NEW, "proxyAddresses": [f"SMTP:{NEW}", f"smtp:{LEE}"]}]
    users = entries(json.dumps(people), "staff.json")
    assert f"{{{NEW}: {LEE}}}" in modules.failing.tenable_users(users=users, prune=True)["msg"]
    assert not modules.tenable_users(users=users, prune=True, renamed={NEW: LEE})["changed"]

    people.append({"upn": LEE, "enabled": False})
    modules.tenable_users(users=entries(json.dumps(people), "staff.json", skip={"upn": LEE}), prune=True)
    assert (staff[1].enabled, tenant.user(NEW).enabled) == (False, True)


def test_pruning_and_creating_the_same_full_name_warns(modules, staff):
    result = modules.tenable_users(users=[ADA, {"username": NEW, "name": "lee novak"}], prune=True)
    assert any(f"{{{NEW}: {LEE}}}" in warning for warning in result["warnings"])
    assert not staff[1].enabled


def test_a_keycloak_realm_is_read_by_following_the_advice(modules, staff, entries):
    users = [
        {"username": "ada", "email": ADA, "enabled": True, "realmRoles": ["user"], "groups": ["/SOC"]},
        {"username": "lee", "email": LEE, "enabled": False, "realmRoles": ["user"], "groups": []},
        {"username": "admin", "enabled": True, "realmRoles": ["admin"], "groups": []},
        {"username": "service-account-ci", "enabled": True, "serviceAccountClientId": "ci", "groups": []},
    ]
    realm = json.dumps({"realm": "corp", "enabled": True, "groups": [{"name": "SOC", "path": "/SOC"}], "users": users})
    message = modules.failing.tenable_users(users=entries(realm, "realm.json"))["msg"]
    modules.tenable_users(users=entries(realm, "realm.json", **advice(message, "skip"), **advice(message, "columns")))
    assert states(staff) == [STANDARD, DISABLED]
