"""Registered results and lists of pages, as data and as the same data saved to a file."""

from __future__ import annotations

import json

import pytest
from ansible_collections.accessops.tenable.plugins.plugin_utils._roster.faults import RosterError
from ansible_collections.accessops.tenable.plugins.plugin_utils._roster.reader import read_data

ADA, LEE = "ada@example.com", "lee@example.com"
A, L = {"email": ADA}, {"email": LEE}
URL = "https://idp.example.com/users"
NEXT = f'<{URL}>; rel="self", <{URL}?after=2>; rel="next"'
SOC = "CN=SOC,DC=example,DC=com"


@pytest.fixture(params=["data", "file"])
def reading(request, read):
    if request.param == "data":
        return read_data
    return lambda data, **options: read(json.dumps(data), "r.json", **options)


def result(**keys):
    return {"changed": False, "failed": False, **keys}


def uri(body, **headers):
    return result(**{"status": 200, "url": URL, "msg": "OK", "content_length": "9", "json": body, **headers})


def loop(*results):
    items = [{**each, "email": ADA, "ansible_loop_var": "email"} for each in results]
    return {"changed": False, "skipped": False, "msg": "All items completed", "results": items}


def ldap(name, control):
    addresses = [f"{name}@example.com", f"{name}@example.org"]
    return {"dn": f"cn={name}", "cn": [name, "x"], "mail": addresses, "userAccountControl": control, "memberOf": SOC}


def object_info(name, control):
    return {
        "DistinguishedName": f"CN={name},DC=example,DC=com",
        "Name": name,
        "ObjectClass": "user",
        "objectSid": {"Sid": "S-1-5-21-1-2-3-1104", "Name": f"EXAMPLE\\{name}"},
        "userPrincipalName": f"{name}@example.com",
        "DisplayName": None,
        "accountExpires": 9223372036854775807,
        "memberOf": [SOC],
        "userAccountControl": control,
        "userAccountControl_AnsibleFlags": ["ADS_UF_ACCOUNTDISABLE"] if control & 2 else ["ADS_UF_NORMAL_ACCOUNT"],
    }


def aduser(name, is_enabled):
    return {
        "object_id": "00000000-0000-4000-8000-000000000001",
        "display_name": name,
        "user_principal_name": f"{name}@example.com",
        "mail": None,
        "account_enabled": is_enabled,
        "user_type": "Member",
        "on_premises_extension_attributes": {},
    }


@pytest.mark.parametrize(
    "data",
    [
        result(results=[ldap("ada", "512"), ldap("lee", "514")]),
        [ldap("ada", "512"), ldap("lee", "514")],
        loop(result(results=[ldap("ada", "512")]), result(results=[]), result(results=[ldap("lee", "514")])),
        result(objects=[object_info("ada", 512), object_info("lee", 514)]),
        result(ad_users=[aduser("ada", True), aduser("lee", False)]),
        loop(uri(aduser("ada", True)), uri(aduser("lee", False)))["results"],
        uri({"value": [aduser("ada", True), aduser("lee", False)]}),
    ],
    ids=["ldap_search", "its results", "a loop of it", "object_info", "aduser_info", "uri for each", "uri"],
)
def test_what_each_module_registers(reading, data):
    roster = reading(data)
    assert [(person["username"], person["enabled"]) for person in roster.people] == [(ADA, True), (LEE, False)]
    assert "partial" not in roster.sources[0]
    assert not [warning for warning in roster.warnings if "is read, not" in warning]


def scim(person, start, total):
    return {"totalResults": total, "startIndex": start, "Resources": [person]}


@pytest.mark.parametrize(
    ("data", "is_partial"),
    [
        (uri([A, L], link=NEXT), True),
        (uri([A, L], link=f"<{URL}?page=1>; rel=prev"), True),
        (uri([A, L], link=f'<{URL}?next=1>; rel="self"'), False),
        (uri([A, L], x_total_count="3"), True),
        (uri({"users": [A, L], "nextPageToken": "x"}), True),
        (loop(uri([A], link=NEXT), uri([L])), False),
        (loop(uri([A], link=NEXT), uri([L], link=NEXT)), True),
        (loop(uri([A], link=NEXT), uri([L], url="https://idp.example.com/groups/2/users")), True),
        ([uri([A, L], link=NEXT), uri([])], False),
        ([[A], [L], []], False),
        ([{"value": [A], "@odata.nextLink": URL}, {"value": [L]}], False),
        ([scim(A, 1, 2), scim(L, 2, 2)], False),
        ([scim(A, 1, 3), scim(L, 3, 3)], True),
        ([scim(A, 2, 2), scim(L, 3, 2)], True),
        ([{"data": [A], "page": 1, "pages": 2}, {"data": [L], "page": 2, "pages": 2, "prev": "x"}], False),
        ([{"data": [A], "page": 1, "pages": 3}, {"data": [L], "page": 2, "pages": 3}], True),
        (result(objects=[A, L], warnings=["Failed to retrieve properties for AD Object 'CN=x': gone"]), True),
    ],
)
def test_pages_are_complete_if_the_last_one_is(reading, data, is_partial):
    roster = reading(data)
    assert [person["username"] for person in roster.people] == [ADA, LEE]
    assert ("partial" in roster.sources[0]) is is_partial


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ({"failed": True, "msg": "S3cret"}, "task that failed"),
        (result(results=[A], failed=True), "task that failed"),
        (result(msg="S3cret", failed_when_result=False), "Did it fail?"),
        ({"changed": False, "skipped": True, "results": []}, "check_mode: false"),
        (loop(uri([A]), {"changed": False, "skipped": True}), "was skipped"),
        ([uri([A]), {"unreachable": True}], "could not reach"),
        (loop(uri([A]), uri([], status=429)), "HTTP status 429"),
        (uri([], status=-1), "HTTP status -1"),
        (result(rc=4, stdout_lines=[ADA]), "task that failed"),
        ([{"value": [A]}, {"error": {"code": "TooManyRequests"}}], "must be a list"),
        ([{"value": [A]}, {"value": [L], "@odata.nextLink": URL}], "give all the pages in one list"),
        (result(results=[]), "lists nobody"),
        ([{"name": "Leavers", "users": [A]}, {"name": "Staff", "users": [L]}], "username"),
        ([[ADA, "Ada"], [LEE, "Lee"]], "must be a username or a dictionary"),
    ],
)
def test_what_is_no_whole_answer_is_refused(reading, data, cause):
    with pytest.raises(RosterError) as caught:
        reading(data)
    assert cause in str(caught.value)
    assert "S3cret" not in str(caught.value)


def test_an_export_without_known_people_is_told_what_to_do(reading):
    with pytest.raises(RosterError, match="--users realm_file"):
        reading({"realm": "acme", "groups": [{"name": "SOC", "subGroups": []}]})
    assert reading({"realm": "acme", "users": [{"username": ADA}]}).people == [{"username": ADA}]
    with pytest.raises(RosterError, match="username: KEY"):
        reading({"staff": [{"handle": ADA}]})
    assert reading({"staff": [{"handle": ADA}]}, columns={"username": "handle"}).people == [{"username": ADA}]


def test_a_fault_names_its_page(read):
    pages = [{"value": [A]}, {"value": [{**L, "active": 7}]}]
    with pytest.raises(RosterError, match=r"at \[1\]\['value'\]\[0\]\['active'\]"):
        read_data(pages)
    with pytest.raises(RosterError, match="line 2, column 41"):
        read("\n".join(map(json.dumps, pages)), "r.jsonl")


def test_the_text_of_a_result_is_read_as_the_refusal_advises():
    found = result(rc=0, stdout=f"email,enabled\r\n{LEE},no\r\n")
    with pytest.raises(RosterError, match="give that text"):
        read_data(found)
    assert read_data(found["stdout"]).people == [{"username": LEE, "enabled": False}]


SEARCH = f"#\n# LDAPv3\n#\n\ndn: uid=ada\nmail: {ADA}\n\n"


@pytest.mark.parametrize(
    ("text", "is_partial"),
    [
        (f"version: 1\n\n{SEARCH}# search result\n\n# numResponses: 2\n", False),
        (f"version: 1\n\n{SEARCH}", True),
        (f"version: 1\n\n{SEARCH}# search result\n# pagedresults: cookie=AQ==\n", True),
        (f"{SEARCH}# search result\n", True),
        (f"{SEARCH}# LDAPv3\n\nsearch: 2\nresult: 0 Success\n", True),
        (f"{SEARCH}search: 2\nresult: 0 Success\n\n# LDAPv3\n", True),
    ],
)
def test_each_search_of_an_ldif_must_reach_its_result(read, text, is_partial):
    assert ("partial" in read(text, "r.ldif").sources[0]) is is_partial


def test_someone_whom_two_searches_find_is_listed_once(reading):
    def searches(*found):
        return result(results=[result(results=people, ansible_loop_var="item") for people in found])

    assert [person["username"] for person in reading(searches([A], [A, L])).people] == [ADA, LEE]
    with pytest.raises(RosterError, match=r"already listed at (line|the item)"):
        reading(searches([A], [{**A, "enabled": False}]))


def test_a_group_of_which_the_server_gave_only_some_members_is_refused(reading):
    group = {"dn": SOC, "objectClass": "group", "member": [], "member;range=0-1499": ["CN=Ada,DC=example,DC=com"]}
    found = result(results=[{**A, "dn": "CN=Ada,DC=example,DC=com"}, {**L, "memberOf": SOC}, group])
    with pytest.raises(RosterError, match="only some values of member"):
        reading(found, rules=[{"when": {"memberOf": "SOC"}}])


@pytest.mark.parametrize("sign", ["distinguishedName", "objectGUID", "objectCategory"])
def test_active_directory_without_a_status_is_told_by_any_of_its_own_attributes(reading, sign):
    found = result(results=[{**A, "dn": "CN=Ada,DC=example,DC=com", sign: "CN=Ada,DC=example,DC=com"}])
    assert "has no status" in reading(found).warnings[0]


def test_those_whose_status_active_directory_withheld_are_named(reading):
    people = [{**A, "sAMAccountName": "ada", "userAccountControl": "512"}, {**L, "sAMAccountName": "lee"}]
    (warning,) = reading(result(results=people)).warnings
    assert ("no status" in warning, LEE in warning, ADA in warning) == (True, True, False)
