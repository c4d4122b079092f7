"""The files under exports/ are made up, in the shapes that their systems export. Ada is at work and Lee has left."""

from __future__ import annotations

from pathlib import Path

import pytest
from ansible_collections.accessops.tenable.plugins.plugin_utils._roster.faults import RosterError
from ansible_collections.accessops.tenable.plugins.plugin_utils._roster.reader import read_roster

ADA, LEE = "ada@example.com", "lee@example.com"
EXPORTS = Path(__file__).parent / "exports"
WITHOUT_LEE = ("google-directory-page-1.json", "graph-group-members.json")
REFUSED = {
    "get-mguser-blank-status.csv": r"'AccountEnabled' is empty.*-Property AccountEnabled.*\{AccountEnabled: false\}",
    "powershell-ascii.csv": r"'System.String\[\]' .* a list .* that PowerShell did not expand",
}


def entries(name, **options):
    return read_roster(str(EXPORTS / name), **options).entries


@pytest.fixture
def ada_and_lee(tenant):
    return tenant.add_user(ADA, 32, "Ada Byrne"), tenant.add_user(LEE, 32, "Lee Novak")


@pytest.mark.parametrize("name", sorted({path.name for path in EXPORTS.iterdir()} - {*WITHOUT_LEE, *REFUSED}))
def test_the_leaver_is_disabled_and_nothing_else_changes(modules, ada_and_lee, name):
    result = modules.tenable_users(users=entries(name, explain=True), prune=True)
    assert [(line["username"], line["action"], list(line["changes"])) for line in result["plan"]] == [
        (LEE, "disable", ["enabled"])
    ]
    assert "the column " in result["plan"][0]["description"]
    assert [user.enabled for user in ada_and_lee] == [True, False]


@pytest.mark.parametrize("name", REFUSED)
def test_a_damaged_export_is_refused(name):
    with pytest.raises(RosterError, match=f"{name}.*{REFUSED[name]}"):
        entries(name)


def test_an_empty_status_can_be_ignored_as_the_message_says():
    for columns in ("{AccountEnabled: false}", {"enabled": False}):
        assert [entry["username"] for entry in entries("get-mguser-blank-status.csv", columns=columns)] == [ADA, LEE]


def test_a_name_with_lost_letters_is_not_written(read):
    roster = read((EXPORTS / "powershell-ascii.csv").read_text().replace('"System.String[]"', ""))
    assert roster.people == [{"username": ADA}, {"username": LEE, "name": "Lee Novak"}]
    assert f"the name is not written for '{ADA}'" in roster.warnings[0]


def test_one_page_never_prunes(modules, sandbox, ada_and_lee):
    page = entries("google-directory-page-1.json")
    assert "page-1.json is one page of several" in modules.failing.tenable_users(users=page, prune=True)["msg"]
    assert not modules.tenable_users(users=page)["changed"]
    assert not sandbox.writes


def test_a_nested_group_is_skipped_with_a_warning(modules, ada_and_lee):
    roster = read_roster(str(EXPORTS / "graph-group-members.json"))
    assert "no member of the group 'Night Shift'" in roster.warnings[0]
    assert not modules.tenable_users(users=roster.entries)["changed"]


def test_skipped_rows_are_counted_and_their_accounts_spared(modules, tenant, ada_and_lee):
    guest = tenant.add_user("kim@example.org")
    summary = str(modules.tenable_users(users=entries("entra-whole-directory.csv"), prune=True)["summary_text"])
    assert "Skipped 1 row (guest: 1)" in summary
    assert "Skipped 2 disabled people without an account" in summary
    assert guest.enabled


def test_a_disabled_row_gets_an_account_on_request(modules, tenant, ada_and_lee):
    modules.tenable_users(users=entries("okta-deprovisioned.csv", create_disabled="yes"))
    assert not tenant.user("gone@example.com").enabled


@pytest.mark.parametrize(
    ("name", "when"),
    [
        ("ldapsearch.ldif", {"memberOf": "SOC Analysts"}),
        ("graph-users.json", {"memberOf": "SOC *"}),
        ("scim-with-groups.json", {"groups": "SOC Days", "department": "Security"}),
        ("hibob.json", {"department": "Sec*"}),
        ("personio.json", {"department": "security"}),
    ],
)
def test_rules_find_the_columns_of_each_shape(name, when):
    ada, lee = entries(name, rules=[{"when": when, "role": "standard"}])
    assert (ada["role"], "groups" in ada, lee["enabled"]) == ("standard", False, False)
