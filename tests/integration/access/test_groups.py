from __future__ import annotations

import pytest

from tests.support.modules import connection_options

SOFIA, AMARA, GRACE, VICTOR = (
    f"{name}@example.com" for name in ("sofia.rossi", "amara.okafor", "grace.muller", "victor.petrov")
)


def members(tenant, name):
    return tenant.snapshot()["groups"][name]["members"]


def test_a_group_is_created_with_its_members(company, both_dialects, converge):
    result = converge("tenable_group", name="Red Team", members=[SOFIA.upper(), AMARA, SOFIA])
    assert members(company, "Red Team") == result["group"]["members"] == [AMARA, SOFIA]
    assert result["group"]["id"] == company.group("Red Team").id
    assert result["writes"] == ["POST"] * 3


@pytest.mark.parametrize(
    ("mode", "named", "expected", "writes"),
    [
        ("add", [GRACE, SOFIA], [GRACE, SOFIA, VICTOR], ["POST"]),
        ("remove", [GRACE, SOFIA], [VICTOR], ["DELETE"]),
        ("exact", [GRACE, SOFIA], [GRACE, SOFIA], ["POST", "DELETE"]),
        ("exact", [], [], ["DELETE", "DELETE"]),
    ],
)
def test_members_cost_one_write_each(company, both_dialects, converge, mode, named, expected, writes):
    assert converge("tenable_group", name="auditors", members=named, members_mode=mode)["writes"] == writes
    assert members(company, "Auditors") == expected


def test_members_left_out_are_left_alone(company, modules):
    assert not modules.tenable_group(name="AUDITORS", members_mode="exact")["changed"]


@pytest.mark.parametrize("key", ["id", "uuid"])
def test_renaming_keeps_saml_and_members(company, both_dialects, sandbox, converge, key):
    group, before = company.group("SSO Engineering"), members(company, "SSO Engineering")
    converge("tenable_group", id=str(getattr(group, key)), name="Engineering")
    assert sandbox.writes[0].body == {"name": "Engineering", "managed_by_saml": True}
    assert members(company, "Engineering") == before


def test_changing_members_of_a_saml_group_warns(company, converge, modules):
    assert "managed by SAML" in converge("tenable_group", name="SSO Engineering", members=[SOFIA])["warnings"][0]
    assert modules.tenable_group(name="SSO Engineering", members=[SOFIA])["warnings"] == []


def test_a_group_with_members_is_deleted_only_by_force(company, both_dialects, refused, converge):
    assert f"2 members: {GRACE}, {VICTOR}" in refused("tenable_group", name="Auditors", state="absent")
    result = converge("tenable_group", name="Auditors", state="absent", force=True)
    assert company.group("Auditors") is None and company.user(GRACE)
    assert result["group"] is None and "PCI scope for auditors" in result["warnings"][0]


@pytest.mark.parametrize(
    "options",
    [
        {"state": "absent", "force": True},
        {"id": "0", "name": "Everybody"},
        {"managed_by_saml": True},
        {"members": [SOFIA], "members_mode": "remove"},
        {"members": [SOFIA], "members_mode": "exact"},
    ],
)
def test_all_users_is_never_modified(company, refused, options):
    assert "cannot be changed" in refused("tenable_group", **{"name": "all users", **options})


def test_adding_to_all_users_is_no_change(company, modules):
    assert not modules.tenable_group(name="All Users", members=[SOFIA])["changed"]


def test_bad_names_and_ids_are_refused(company, refused):
    auditors = str(company.group("Auditors").id)
    assert "another group is called" in refused("tenable_group", id=auditors, name="soc analysts")
    assert "not 'SOC Analysts'" in refused("tenable_group", id=auditors, name="SOC Analysts", state="absent")
    assert "leave id out" in refused("tenable_group", id="9", name="New")
    assert "number or UUID" in refused("tenable_group", id="Auditors", state="absent")
    assert "blank" in refused("tenable_group", name=" ")
    assert "blank" in refused("tenable_group", name="Auditors", members=[""], members_mode="exact")


def test_an_unknown_member_fails_but_is_assumed_in_check_mode(company, sandbox, modules):
    options = {"name": "Red Team", "members": ["sofia.rosi@example.com"]}
    assert f"Did you mean '{SOFIA}'" in modules.failing.tenable_group(**options)["msg"]
    predicted = modules.tenable_group(check=True, **options)
    assert predicted["changed"] and "earlier task" in predicted["warnings"][0]
    assert sandbox.writes == []


@pytest.mark.parametrize("name", ["../users/1", "{{ 7 * 7 }}", 'a "b"\nc', "\u76e3\u67fb"])
def test_names_stay_text(tenant, converge, name):
    converge("tenable_group", name=name)
    assert tenant.group(name)


def test_a_group_made_elsewhere_a_moment_ago_is_adopted(company, sandbox, modules):
    sandbox.inject(200, "GET", "/groups", body={"groups": []})
    result = modules.tenable_group(name="Auditors", members=[GRACE])
    assert [exchange.status for exchange in sandbox.writes] == [409]
    assert not result["changed"] and result["group"]["members"] == [GRACE, VICTOR]


def test_forks_make_one_group(company, forks):
    results = forks("tenable_group", [{"name": name, "members": [SOFIA]} for name in ("Red", "Red", "RED")])
    assert sorted(result["changed"] for result in results) == [False, False, True]
    assert [len(group.members) for group in company.groups.values() if group.name.lower() == "red"] == [1]


def test_info_lists_groups_with_members(company, both_dialects, sandbox, modules):
    groups = modules.tenable_group_info()["groups"]
    assert {group["name"]: group["members"] for group in groups} == {
        name: group["members"] for name, group in company.snapshot()["groups"].items()
    }
    [auditors] = modules.tenable_group_info(name="AUDITORS")["groups"]
    assert modules.tenable_group_info(id=auditors["uuid"])["groups"] == [auditors]
    assert modules.tenable_group(name="Auditors")["group"] == auditors
    assert modules.tenable_group_info(name="Nobody")["groups"] == []
    [seen] = modules.tenable_group_info(name="Auditors", **connection_options(sandbox, SOFIA))["groups"]
    assert (seen["members"], seen["user_count"]) == (None, 2)
