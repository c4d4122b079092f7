"""Who a row is, what directories say of them, and whether a refusal's advice works."""

from __future__ import annotations

import json
import re

import pytest
import yaml

ADA, LEE = "ada@example.com", "lee@example.com"


def advice(message):
    """Return the first option that a message says to set."""
    return yaml.safe_load(re.search(r"\w+: \{.*?\}+", message)[0])


@pytest.mark.parametrize(
    ("line", "has_left"),
    [
        ("pwdAccountLockedTime: 000001010000Z", True),
        ("pwdAccountLockedTime: 00000101000000Z", True),
        ("pwdAccountLockedTime: 20200101000000Z", False),
        ("pwdEndTime: 20200101000000Z", True),
        ("pwdEndTime: 202001010000+0200", True),
        ("pwdEndTime: 20990101000000Z", False),
        ("sambaAcctFlags: [DU         ]", True),
        ("sambaAcctFlags: [UXL        ]", False),
    ],
)
def test_openldap_can_end_access_and_never_gives_it_back(read, line, has_left):
    roster = read(f"dn: uid=lee,dc=example\nmail: {LEE}\n{line}\n", "r.ldif")
    assert (roster.sources[0].get("create") is False, roster.warnings) == (has_left, [])
    assert not roster.people[0].get("enabled")


def test_active_directory_without_a_status_is_warned_of(read):
    content = f"dn: CN=Ada,DC=example\nsAMAccountName: ada\nuserPrincipalName: {ADA}\naccountExpires: 0\n"
    (warning,) = read(content, "r.ldif").warnings
    assert "has no status" in warning
    noise = "whenCreated uSNChanged badPwdCount lastLogonTimestamp objectCategory codePage logonCount instanceType"
    content += "userAccountControl: 512\nemployeeType: x\n" + "".join(f"{name}: 1\n" for name in noise.split())
    (warning,) = read(content, "r.ldif").warnings
    assert "not used: 'employeeType'. " in warning


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("new_id", "are_two"), [("2417", True), ("001001", False), ("", False)])
def test_another_employee_id_is_another_person(read, order, new_id, are_two):
    rows = [f"{LEE},Lee Novak,1001,2019-02-01,2020-11-30", f"{LEE},Lee Okoro,{new_id},2020-12-14,"][::order]
    (lee,) = read("\n".join(["Email,Name,Employee ID,Hire Date,Termination Date", *rows])).entries
    assert (lee["name"] == "Lee Novak", "failure" in lee["source"]) == (are_two, are_two)


def test_two_people_at_work_never_add_up_their_groups(refusal):
    content = f"Email,Employee ID,Group\n{LEE},1,Admins\n{LEE},2,SOC\n"
    assert "employee IDs differ" in refusal(content, rules=[{"when": {"group": "*"}}])


@pytest.mark.parametrize(
    "more",
    [
        {"aliases": ["old@example.com"]},
        {"proxyAddresses": [f"SMTP:{LEE}", "smtp:Old@example.com", "sip:other@example.com"]},
        {"proxyAddresses": f"SMTP:{LEE};smtp:old@example.com"},
        {"emails": [{"value": LEE, "primary": True}, {"value": "old@example.com"}]},
        {"emails": [{"address": LEE, "primary": True}, {"address": "old@example.com"}]},
    ],
)
def test_other_addresses_are_handed_on(read, more):
    roster = read(json.dumps([{"userPrincipalName": LEE, **more}]), "r.json")
    assert (roster.sources[0]["aliases"], roster.warnings) == (["old@example.com"], [])


def test_a_row_gives_its_manager_and_employee_id(read):
    content = f"dn: uid=lee,dc=example\nmail: {LEE}\nemployeeNumber: 1001\nmanager: uid=ada1,dc=example\n"
    seen = []
    read(content, "r.ldif", on_row=lambda *told: seen.append(told[-1]))
    (lee,) = seen
    assert (lee.employee_id, lee.distinguished_name, lee.manager) == (
        "1001",
        "uid=lee,dc=example",
        "uid=ada1,dc=example",
    )


def test_freeipa_gives_every_value_as_a_list(read):
    lee = {"uid": ["lee"], "mail": [LEE, "l@example.com"], "givenname": ["Lee"], "sn": ["Novak"]}
    lee |= {"nsaccountlock": [False], "krbprincipalexpiration": [{"__datetime__": "20990101000000Z"}]}
    assert read(json.dumps([lee]), "r.json").people == [
        {"username": LEE, "name": "Lee Novak", "expires": "2099-01-01T00:00:00Z"}
    ]


def test_an_empty_username_column_is_told_to_use_the_email(read, refusal):
    content = f"username,Work Email\n,{ADA}\n,{LEE}\n"
    assert [person["username"] for person in read(content, **advice(refusal(content))).people] == [ADA, LEE]


def test_ignoring_a_column_leaves_its_alias(read):
    content = f"email,role,permissions\n{ADA},basic,all of them\n"
    assert read(content, columns={"permissions": False}).people == [{"username": ADA, "role": "basic"}]
