"""Which groups a row is in, and when that is only a guess."""

from __future__ import annotations

import base64
import json
from functools import partial

import pytest
from ansible_collections.accessops.tenable.plugins.plugin_utils._roster.listing import joined
from ansible_collections.accessops.tenable.plugins.plugin_utils._roster.reader import read_roster, read_together

ADA, BEN, CY = (f"{name}@example.com" for name in ("ada", "ben", "cy"))
BASE = "DC=example,DC=com"
ADMINS = f"CN=Admins,OU=Groups,{BASE}"
SOC = [{"when": {"memberOf": "SOC"}, "role": "standard"}]


def outcome(entry):
    return "no" if "role" not in entry else "guess" if "guess" in entry["source"] else "sure"


def rules_for(pattern, column="memberOf"):
    return [{"when": {column: pattern}, "role": "administrator"}, {"when": {"username": "*"}}]


def table(*cells, column="memberOf"):
    quoted = (cell.replace('"', '""') for cell in cells)
    return f"upn,{column}\n" + "".join(f'{name},"{cell}"\n' for name, cell in zip((ADA, BEN, CY), quoted))


def usernames(roster):
    return [person["username"] for person in roster.people]


@pytest.mark.parametrize(
    ("cell", "pattern", "separator", "expected"),
    [
        (f"CN=Admins | News,OU=Lists,{BASE}", "Admins", None, "no"),
        (f"CN=News|Admins,OU=Lists,{BASE}", "Admins", "|", "no"),
        (f"CN=News|{ADMINS}", ADMINS, "|", "no"),
        (f"CN=News,OU=x|{ADMINS}", ADMINS, None, "no"),
        (f"CN=Admins | News,OU=Lists,{BASE}|Staff", "Admins", "|", "no"),
        (f"CN=Admins | News,OU=Lists,{BASE}", "admins | news", None, "sure"),
        (rf"CN=Admins\, Former,OU=Lists,{BASE}", "Admins", ",", "no"),
        (rf"CN=x\;{ADMINS}", "Admins", ";", "no"),
        (rf"CN=x\,DC=com {ADMINS}", "Admins", None, "no"),
        (rf"CN=x\,OU=Admins\,y,{BASE}", "*,OU=Admins,*", None, "no"),
        (rf"CN=Admins\ ,OU=Groups,{BASE}", ADMINS, None, "no"),
        (rf"CN=x\\;{ADMINS}", ADMINS, None, "sure"),
        (r"cn = \41dmins , ou=GROUPS, dc=example ,dc=com", ADMINS, None, "sure"),
        (ADMINS, "cn=admins, ou=groups, dc=example, dc=com", None, "sure"),
        (rf"CN=S\C3\A9c\2C EU,{BASE}", f"CN=S\xc9c\\, EU,{BASE}", None, "sure"),
        (f"cn=a+ou=b,{BASE}", f"OU=b + CN=a,{BASE}", None, "sure"),
        (f"CN=C++ Team,{BASE}", "C++ Team", None, "sure"),
        *[(f"CN=A,{BASE}{mark}{ADMINS}", ADMINS, None, "sure") for mark in (";", "|", " | ", " ", ",", ", ", "\n")],
        ("cn=A,ou=g,o=Corp|cn=Admins,ou=g,o=Corp", "Admins", None, "sure"),
        (f"Staff / {ADMINS} / Other", ADMINS, " / ", "sure"),
        ("Staff;Admins", "Admins", None, "sure"),
        ("Admins, Former", "Admins", None, "guess"),
        ("Admins, Former", "Admins", ",", "sure"),
        ("Admins, Former", "Admins", ";", "no"),
        ("Admins, Former", "admins, former", None, "sure"),
        ("Admins, Former;Staff", "Admins", None, "no"),
        ("Book club | Admins", "Admins", None, "guess"),
        ("Book club | Admins;Admins", "Admins", None, "sure"),
        (f"Book club|{ADMINS}", ADMINS, None, "guess"),
        ("x;Admins", "Admins", "|", "no"),
        ('CN="x;Admins;y",DC=example,DC=com', "Admins", None, "no"),
        ('CN="Admins, Former",DC=example,DC=com', "Admins", None, "no"),
        ('CN="Admins, Former",DC=example,DC=com', r"CN=Admins\, Former,DC=example,DC=com", None, "sure"),
        ("x\nAdmins", "Admins", "\\n", "sure"),
        ('["Book club | Admins", "x;Admins"]', "Admins", None, "no"),
    ],
)
def test_a_cell_is_parted_only_where_that_is_sure(read, cell, pattern, separator, expected):
    roster = read(table(cell), rules=rules_for(pattern), separator=separator)
    assert outcome(roster.entries[0]) == expected
    assert len(roster.warnings) == (expected == "guess")


@pytest.mark.parametrize("groups", [["Admins, Former"], ["x;Admins"], [{"displayName": "x;Admins", "id": "1"}]])
@pytest.mark.parametrize("column", ["memberOf", "roles"])
def test_an_item_of_a_list_is_never_parted(read, groups, column):
    content = json.dumps([{"upn": ADA, column: groups}])
    assert outcome(read(content, "r.json", rules=rules_for("Admins", column)).entries[0]) == "no"


def test_a_guess_is_warned_of_once_and_also_comes_from_only(read):
    content = table("Facilities, Security", "Sales | Security", "Security", column="Department")
    roster = read(content, only={"department": "Security"})
    assert ["guess" in source for source in roster.sources] == [True, True, False]
    (warning,) = roster.warnings
    assert (ADA in warning, BEN in warning, CY in warning, "separator" in warning) == (True, True, False, True)


def test_a_sure_rule_for_the_same_role_outweighs_a_guess(read):
    rules = [{"when": {"upn": ADA}, "role": "administrator"}, {"when": {"upn": BEN}, "role": "basic"}]
    entries = read(table("Admins, x", "Admins, x"), rules=[rules_for("Admins")[0], *rules]).entries
    assert list(map(outcome, entries)) == ["sure", "guess"]


def test_a_name_that_fits_two_groups_is_a_guess_even_if_one_is_in_a_skipped_row(read):
    content = table(ADMINS, f"CN=admins,OU=Canteen,{BASE}")
    (ben,) = read(content, rules=rules_for("Admins"), skip={"upn": ADA}).entries
    assert (ADMINS in ben["source"]["guess"], "OU=Canteen" in ben["source"]["guess"]) == (True, True)
    assert list(map(outcome, read(content, rules=rules_for(ADMINS)).entries)) == ["sure", "no"]


def test_a_name_that_groups_with_two_ids_bear_is_a_guess(read):
    people = [{"upn": name, "memberOf": [{"id": f"id-{name}", "displayName": "Admins"}]} for name in (ADA, BEN)]
    by_name, by_id = (rules_for("Admins"), rules_for(f"id-{ADA}", "memberOf.id"))
    assert list(map(outcome, read(json.dumps(people), "r.json", rules=by_name).entries)) == ["guess", "guess"]
    assert list(map(outcome, read(json.dumps(people), "r.json", rules=by_id).entries)) == ["sure", "no"]


def test_two_spellings_of_one_group_are_no_guess(read):
    content = table(ADMINS, ADMINS.lower().replace(",", ", "))
    assert list(map(outcome, read(content, rules=rules_for("Admins")).entries)) == ["sure", "sure"]


def test_a_guess_quotes_no_cell_of_a_file_with_passwords(read):
    roster = read(f'upn,password,memberOf\n{ADA},,"S3cret,Admins"\n', rules=rules_for("Admins"))
    assert "S3cret" not in str((roster.sources, roster.warnings))


def person(name, *lines):
    return "\n".join((f"dn: uid={name},{BASE}", f"uid: {name}", f"mail: {name}@example.com", *lines, "", ""))


def group(name, *lines):
    return "\n".join((f"dn: cn={name},{BASE}", f"cn: {name}", *lines, "", ""))


@pytest.mark.parametrize(
    "line", [f"member: UID=Ada, {BASE}", f"uniqueMember: uid=ada,{BASE}#'0101'B", "memberUid: ada"]
)
def test_a_group_entry_names_its_members(read, line):
    roster = read(person("ada") + person("ben") + group("SOC", line), "r.ldif", rules=SOC)
    assert (usernames(roster), roster.warnings) == ([ADA], [])


def test_csvde_lists_members_in_one_cell(read):
    hidden = f"CN=B\xe9n,{BASE}".encode().hex()
    content = f"""DN,objectClass,userPrincipalName,userAccountControl,member
"CN=Ada,{BASE}",user,{ADA},512,
X'{hidden}',user,{BEN},512,
"CN=Cy,{BASE}",user,{CY},512,
"CN=SOC,{BASE}",group,,,"CN=Ada,{BASE};X'{hidden}'"
"""
    assert usernames(read(content, rules=SOC)) == [ADA, BEN]


NESTED = (
    person("ada", f"memberOf: cn=SOC,{BASE}")
    + person("ben")
    + person("cy")
    + group("SOC", "objectClass: group", f"member: cn=Shifts,{BASE}")
    + group("Shifts", "objectClass: group", f"member: cn=SOC,{BASE}")
    + group("Nights", "objectClass: group", f"memberOf: cn=Shifts,{BASE}", f"member: uid=ben,{BASE}")
)


def test_nested_groups_are_followed_through_a_cycle(read):
    roster = read(NESTED, "r.ldif", rules=SOC, nested_groups="yes")
    assert (usernames(roster), roster.warnings) == ([ADA, BEN], [])


@pytest.mark.parametrize("skip", [None, {"username": ["svc-*", ""]}])
def test_without_nested_groups_a_warning_names_whom_it_would_add(read, skip):
    roster = read(NESTED, "r.ldif", rules=SOC, skip=skip)
    (warning,) = roster.warnings
    assert usernames(roster) == [ADA]
    assert ("nested_groups" in warning, ADA in warning, BEN in warning, CY in warning) == (True, False, True, False)


def test_a_file_that_lists_nobody_without_nested_groups_says_so(refusal):
    assert "nested_groups: true" in refusal(NESTED.replace(f"memberOf: cn=SOC,{BASE}\n", ""), "r.ldif", rules=SOC)


def test_a_matching_group_whose_members_are_missing_is_named(read):
    groups = (
        group(name, "objectClass: group", f"memberOf: cn={parent},{BASE}", f"member: uid=away,{BASE}")
        for name, parent in (("Nights", "SOC"), ("Choir", "Clubs"))
    )
    content = person("ada", f"memberOf: cn=SOC,{BASE}") + "".join(groups)
    (warning,) = read(content, "r.ldif", rules=SOC, skip={"username": ""}).warnings
    assert ("Nights" in warning, "Choir" in warning) == (True, False)


SID = bytes.fromhex("010500000000000515000000f1f2f3f4f5f6f7f8f9fafbfc4f040000")


@pytest.mark.parametrize("sid", [f":: {base64.b64encode(SID).decode()}", ": S-1-5-21-1-2-3-1103", f": X'{SID.hex()}'"])
def test_the_primary_group_counts_within_its_domain(read, sid):
    abroad = person("ben", "primaryGroupID: 1103").replace(BASE, f"DC=eu,{BASE}")
    content = person("ada", "primaryGroupID: 1103") + abroad + group("SOC", "objectClass: group", f"objectSid{sid}")
    assert usernames(read(content, "r.ldif", rules=SOC, nested_groups=True)) == [ADA]


def test_nested_groups_says_when_the_file_has_no_groups(read):
    assert "no entries of groups" in read(table("SOC"), rules=SOC, nested_groups=True).warnings[0]


def test_a_name_is_idle_only_if_it_is_so_in_every_file(read):
    rules = [{"when": {"memberOf": ["EU", "US", "Asia"]}}, {"when": {"memberOf": ["A", "B"]}, "may_be_empty": True}]
    entries = joined([read(table(cell), rules=rules) for cell in ("EU", "US")])
    assert entries[0]["source"]["file"]["idle_names"] == ["Asia in rule 1 (memberOf: EU or US or Asia)"]


def test_tenables_groups_may_be_given_as_distinguished_names(read):
    content = table(f"CN=A | B,{BASE} CN=C\\, D,{BASE}", column="groups")
    assert read(content).people[0]["groups"] == ["A | B", "C, D"]


@pytest.mark.parametrize(
    ("pattern", "expected"), [("cn=Admins, *", "guess"), ("CN=Admins*", "guess"), ("CN=Admins,OU=Groups,*", "sure")]
)
def test_a_pattern_that_gives_only_the_first_part_of_a_dn_is_a_plain_name(read, pattern, expected):
    roster = read(table(ADMINS, f"CN=Admins,OU=Canteen,{BASE}"), rules=rules_for(pattern))
    assert outcome(roster.entries[0]) == expected


@pytest.mark.parametrize(("other", "expected"), [(f"CN=Admins,OU=Canteen,{BASE}", "guess"), (ADMINS.lower(), "sure")])
def test_a_name_that_fits_groups_in_two_files_is_a_guess_in_both(tmp_path, other, expected):
    paths = [tmp_path / "staff.csv", tmp_path / "contractors.csv"]
    for path, cell in zip(paths, (ADMINS, other)):
        path.write_text(table(cell))
    rosters = read_together(partial(read_roster, rules=rules_for("Admins")), list(map(str, paths)))
    assert list(map(outcome, joined(rosters))) == [expected, expected]


@pytest.mark.parametrize("name", ["Admins", "O'Neil's, team"])
def test_a_list_as_python_prints_it_may_mix_its_quotes(read, name):
    assert outcome(read(table(str(["Admins", "O'Neil's, team"])), rules=rules_for(name)).entries[0]) == "sure"
