from __future__ import annotations

import json
from datetime import datetime, timezone

import pytest
from jinja2 import Environment
from jinja2.nativetypes import NativeEnvironment

from extensions.sandbox.seed import add_staff
from tests.support.marks import BREAK_GLASS, lent

pytestmark = pytest.mark.controller

HOSTILE = ["{{ 7*7 }}", "{{{ 7 }}}", "{% raw %}", "{# x", "../\"'\n\\<b>", "\u5c71\u7530 \U0001f600", "\ud800\x00"]


def test_marks_are_no_groups(source, company, person, both_dialects):
    ivy = person("ivy.tran")
    loan, ivy.role = company.add_group(lent(4, then="basic"), [ivy]), company.role("administrator")
    (event,) = source.poll()
    assert (event["type"], event["after"]["groups"], event["after"]["marks"][0]["then"]) == (
        "role_changed",
        [],
        "Basic",
    )
    del company.groups[loan.id]
    company.add_group(BREAK_GLASS, [ivy])
    assert [(event["type"], event["changes"]) for event in source.poll()] == [("updated", ["marks"])]


def test_a_quiet_tenant_costs_few_reads_and_emits_nothing(source, sandbox, person, both_dialects):
    person("ivy.tran").last_login = person("ivy.tran").last_api_access = datetime.now(timezone.utc)
    assert sandbox.writes == []
    sandbox.clear_requests()
    assert source.poll() == []
    # The summary's list gives a custom role's UUID but not its name.
    roles = ["/access-control/v1/roles"] if both_dialects == "summary" else []
    assert [exchange.path for exchange in sandbox.requests] == ["/users", *roles, "/groups"]
    assert source.rests == [60, 60]


def test_created_holds_the_user_as_the_modules_show_one(source, company, modules):
    company.add_user("ada@example.com", "administrator", "Ada", groups=["Newcomers", "Auditors"])
    (event,) = source.poll()
    (shown,) = modules.tenable_user_info(username="ada@example.com")["users"]
    assert shown.items() <= event.pop("after").items()
    assert event == {"type": "created", "username": "ada@example.com", "before": None, "changes": []}
    assert source.poll() == []


def test_deleted_holds_the_user_as_last_seen(source, company, person):
    company.remove_user(person("sofia.rossi"))
    (event,) = source.poll()
    assert (event["type"], event["username"], event["after"]) == ("deleted", "sofia.rossi@example.com", None)
    assert (event["before"]["role"], event["before"]["groups"]) == ("Standard", ["SOC Analysts"])
    assert source.poll() == []


@pytest.mark.parametrize(
    ("account", "attribute", "value", "kind", "field", "before", "after"),
    [
        ("sofia.rossi", "enabled", False, "disabled", "enabled", True, False),
        ("marcus.webb", "enabled", True, "enabled", "enabled", False, True),
        ("sofia.rossi", "permissions", 64, "role_changed", "role", "Standard", "Administrator"),
        ("ivy.tran", "permissions", 0, "role_changed", "role", "Basic", "Read-Only"),
        ("hannah.lee", "permissions", 16, "role_changed", "role", "Remediation Analyst", "Basic"),
        ("sofia.rossi", "locked", True, "locked", "locked", False, True),
        ("jose.alvarez", "locked", False, "updated", "locked", True, False),
        ("sofia.rossi", "name", "Sofia Berg", "updated", "name", "Sofia Rossi", "Sofia Berg"),
        ("svc-siem", "email", "soc@example.com", "updated", "email", "secops@example.com", "soc@example.com"),
        ("sofia.rossi", "api_permitted", False, "updated", "api_permitted", True, False),
        ("farid.karimi", "password_permitted", True, "updated", "password_permitted", False, True),
    ],
)
def test_one_change_is_one_event(source, person, account, attribute, value, kind, field, before, after):
    setattr(person(account), attribute, value)
    (event,) = source.poll()
    assert (event["type"], event["username"], event["changes"]) == (kind, f"{account}@example.com", [field])
    assert (event["before"][field], event["after"][field]) == (before, after)
    assert source.poll() == []


def test_a_move_between_custom_roles_is_a_change_though_the_level_stays(source, company, person):
    person("hannah.lee").role = company.add_role("Administrator of nothing")
    (event,) = source.poll()
    assert (event["type"], event["after"]["role"]) == ("role_changed", "Administrator of nothing")
    assert event["before"]["permissions"] == event["after"]["permissions"] == 16


def test_groups_changed(source, company, person):
    company.group("SOC Analysts").members.remove(person("sofia.rossi"))
    company.add_group("Hunters", [person("sofia.rossi")])
    (event,) = source.poll()
    assert (event["type"], event["changes"]) == ("groups_changed", ["groups"])
    assert (event["before"]["groups"], event["after"]["groups"]) == (["SOC Analysts"], ["Hunters"])


def test_a_deleted_group_is_still_named(source, company):
    del company.groups[company.group("Auditors").id]
    assert [(event["before"]["groups"], event["after"]["groups"]) for event in source.poll()] == [
        (["Auditors"], [])
    ] * 2


def test_renaming_a_group_or_a_role_changes_no_user(source, company):
    company.group("Auditors").name = "Assurance"
    company.role("Remediation Analyst").name = "Fixer"
    assert source.poll() == []


def test_losing_a_second_factor_is_an_update_but_never_having_had_one_is_not(source, person):
    person("priya.nair").two_factor = person("tom.becker").two_factor = {"sms_enabled": 0, "email_enabled": 0}
    assert [(event["username"], event["changes"]) for event in source.poll()] == [
        ("priya.nair@example.com", ["two_factor"])
    ]


def test_several_changes_come_in_a_fixed_order(source, company, person):
    sofia = person("sofia.rossi")
    sofia.enabled, sofia.permissions, sofia.locked, sofia.name = False, 16, True, "S. Rossi"
    company.group("Auditors").members.add(sofia)
    company.remove_user(person("tom.becker"))
    company.add_user("tom.becker@example.com")
    company.add_user("ada@example.com")
    assert source.kinds() == [
        ("deleted", "tom.becker"),
        ("created", "ada"),
        *((kind, "sofia.rossi") for kind in ("disabled", "role_changed", "groups_changed", "locked", "updated")),
        ("created", "tom.becker"),
    ]


def test_a_change_beyond_the_first_page_is_seen(start, tenant, both_dialects):
    add_staff(tenant, 250)
    source = start()
    assert source.poll() == []
    tenant.user("user00249@example.com").enabled = False
    tenant.remove_user(tenant.user("user00001@example.com"))
    assert source.kinds() == [("deleted", "user00001"), ("disabled", "user00249")]


def test_hostile_text_passes_through_events_and_the_state_file_unchanged(start, tenant, tmp_path):
    path = str(tmp_path / "state.json")
    source = start(state_file=path)
    source.poll()
    users = [tenant.add_user(f"{text}@example.com", name=text, groups=[text]) for text in HOSTILE]
    expected = {f"{text}@example.com": (text, [text]) for text in HOSTILE}
    assert {e["username"]: (e["after"]["name"], e["after"]["groups"]) for e in source.poll()} == expected
    source.stop()
    for user in users:
        tenant.remove_user(user)
    events = start(state_file=path).poll()
    assert {e["username"]: (e["before"]["name"], e["before"]["groups"]) for e in events} == expected


@pytest.mark.parametrize("text", [*HOSTILE, "#jinja2:variable_start_string:'['\n[ 7*7 }}"])
def test_the_filter_leaves_nothing_for_jinja_to_evaluate(defuse, text):
    event = {"username": text, "before": None, "after": {"id": 7, "groups": [text]}}
    defused = defuse(event)
    safe = defused["username"]
    assert defused == {"username": safe, "before": None, "after": {"id": 7, "groups": [safe]}}
    assert Environment().from_string(safe).render() == safe
    assert not safe.startswith("#jinja2:")
    assert json.dumps(defused).replace(" ", "") == json.dumps(event).replace(" ", "")


@pytest.mark.parametrize("text", [r"'\x7b\x7b 7*7 }}'", "'{' '{ 7*7 }}'", r"[('\173{ 7*7 }}',)]"])
def test_the_filter_finds_marks_that_a_rulebooks_own_templates_would_unescape(defuse, text):
    as_an_argument = NativeEnvironment().from_string("{{ name }}").render
    assert "{{ 7*7 }}" in str(as_an_argument(name=text))
    assert "{ { 7*7 }}" in str(as_an_argument(defuse({"name": text})))


@pytest.mark.parametrize("text", ["O'Brien", '"Bob"', "+12025550143", r"CORP\ada", "{[]: 1}", "(" * 500, ""])
def test_the_filter_leaves_other_text_alone(defuse, text):
    assert defuse({"name": text}) == {"name": text}
