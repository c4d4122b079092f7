"""The three modules that only read users, what they own and what they did."""

from __future__ import annotations

import json
from datetime import datetime, timedelta, timezone

import pytest

from extensions.sandbox.seed import add_staff
from tests.support.modules import connection_options

LENA = "lena.fischer@example.com"


def ago(days):
    return datetime.now(timezone.utc) - timedelta(days=days)


def found(result):
    return [user["username"].partition("@")[0] for user in result["users"]]


@pytest.mark.parametrize(
    ("filters", "names"),
    [
        ({"username": LENA.upper()}, ["lena.fischer"]),
        ({"username": "nobody@example.com"}, []),
        ({"username": ""}, []),
        ({"email": "SecOps@example.com"}, ["svc-pipeline", "svc-siem"]),
        ({"current": True}, ["admin"]),
        ({"enabled": False}, ["marcus.webb"]),
        ({"role": 0}, ["grace.muller", "victor.petrov"]),
        ({"role": "remediation analyst"}, ["hannah.lee"]),
        ({"role": "basic", "group": "soc analysts"}, ["noah.berg"]),
    ],
)
def test_filters(modules, company, both_dialects, filters, names):
    assert found(modules.tenable_user_info(**filters)) == names


def test_finds_a_user_by_number_or_uuid(modules, company):
    lena = company.user(LENA)
    assert (
        found(modules.tenable_user_info(id=lena.id))
        == found(modules.tenable_user_info(id=lena.uuid))
        == ["lena.fischer"]
    )
    assert "number or a UUID" in modules.failing.tenable_user_info(id=LENA)["msg"]


def test_api_use_counts_as_activity(modules, tenant, both_dialects):
    tenant.add_user("idle@example.com", last_login=ago(100), last_api_access=ago(95))
    tenant.add_user("robot@example.com", last_login=ago(100), last_api_access=ago(1))
    tenant.add_user("attacked@example.com", last_login_attempt=ago(1))

    assert found(modules.tenable_user_info(inactive_days=90)) == ["attacked", "idle"]


def test_times_are_iso_8601_in_utc(modules, tenant, both_dialects):
    tenant.add_user(LENA, last_login=datetime(2026, 1, 31, 9, 0, tzinfo=timezone.utc))
    (user,) = modules.tenable_user_info(username=LENA)["users"]
    assert (user["last_login"], user["last_login_attempt"], user["two_factor"]) == ("2026-01-31T09:00:00Z", None, None)


def test_includes_authorizations_on_request(modules, tenant, both_dialects):
    tenant.add_user(LENA, api_permitted=False, saml_permitted=False)
    (user,) = modules.tenable_user_info(username=LENA, include_authorizations=True)["users"]
    assert user["authorizations"] == {"api_permitted": False, "password_permitted": True, "saml_permitted": False}


@pytest.mark.parametrize("size", [99, 100, 101, 5100, 5101])
def test_lists_everyone_at_the_edges_of_a_page(modules, tenant, both_dialects, size):
    add_staff(tenant, size)
    last = tenant.users[max(tenant.users)]
    assert [user["uuid"] for user in modules.tenable_user_info(username=last.username)["users"]] == [last.uuid]


def test_a_400_to_the_paging_probe_ends_the_list(modules, tenant, sandbox):
    add_staff(tenant, 100)
    sandbox.inject(400, "GET", "/users", skip=1)
    assert len(modules.tenable_user_info()["users"]) == 100


@pytest.mark.parametrize("body", [{}, {"users": []}, {"users": None}, [], {"users": [{"id": 1}]}, "", "<html></html>"])
def test_a_broken_list_is_never_no_users(modules, sandbox, body):
    sandbox.inject(200, "GET", "/users", times=None, body=body)
    assert "Tenable Vulnerability Management" in modules.failing.tenable_user_info()["msg"]


def test_a_list_shorter_than_its_total_is_an_error(modules, sandbox):
    modules.tenable_user_info()
    sandbox.inject(200, "GET", "/users", times=None, body={**sandbox.requests[0].reply, "pagination": {"total": 7}})
    assert "stopped at 1 of 7" in modules.failing.tenable_user_info()["msg"]


def test_a_lesser_key_sees_itself_and_nobody_else(modules, company, sandbox, both_dialects):
    keys = connection_options(sandbox, company.user(LENA))

    (me,) = modules.tenable_user_info(current=True, **keys)["users"]

    assert (me["username"], me["role"], me["enabled"]) == (LENA, "Scan Manager", True)
    assert "needs an Administrator's key" in modules.failing.tenable_user_info(**keys)["msg"]


def test_lists_what_users_own(modules, company, both_dialects):
    company.add_credential(company.user(LENA), "Root key")

    owners = modules.tenable_user_objects_info(usernames=[LENA.upper(), "ivy.tran@example.com"])["owners"]

    assert [scan["scheduled"] for scan in owners[LENA]["scans"]] == [True, True, False]
    assert [credential["name"] for credential in owners[LENA]["credentials"]] == ["Root key"]
    assert (owners[LENA]["total"], owners["ivy.tran@example.com"]["total"]) == (6, 0)


def test_unreadable_is_not_the_same_as_unlicensed_or_empty(modules, company, sandbox):
    company.was_licensed = False
    sandbox.inject(500, path="/scans", times=None)
    sandbox.inject(404, path="/target-groups.*", times=None)

    result = modules.tenable_user_objects_info(usernames=[LENA])

    lena = result["owners"][LENA]
    assert (lena["scans"], lena["unreadable"]) == (None, ["scans"])
    assert (lena["web_app_scans"], lena["unavailable"]) == ([], ["target_groups", "web_app_scans"])
    assert "Could not read scans" in result["warnings"][0]


@pytest.fixture
def log(tenant):
    lena = tenant.add_user(LENA)
    tenant.add_event("user.create", tenant.admin, lena, datetime(2026, 1, 1, 8, tzinfo=timezone.utc))
    tenant.add_event("users.delete", lena, tenant.admin, datetime(2026, 1, 2, 8, tzinfo=timezone.utc))
    tenant.add_event(
        "session.create", lena, None, ago(1), fields={"X-Jwt": "live-token-1", "sessionToken": "live-token-2"}
    )


@pytest.mark.parametrize(
    ("filters", "actions"),
    [
        ({"actor": LENA}, ["session.create", "users.delete"]),
        ({"target": LENA}, ["user.create"]),
        ({"action": "user.delete"}, ["users.delete"]),
        ({"actor": LENA, "since": "2d"}, ["session.create"]),
        ({"until": "2026-01-01"}, ["user.create"]),
        ({"since": "2026-01-01T10:00:00+01:00", "until": "2026-02-01"}, ["users.delete"]),
    ],
)
def test_event_filters(modules, log, both_dialects, filters, actions):
    assert [event["action"] for event in modules.tenable_audit_event_info(**filters)["events"]] == actions


def test_session_tokens_are_masked(modules, log):
    output = json.dumps(modules.tenable_audit_event_info(action="session.create"))
    assert "X-Jwt" in output
    assert "live-token" not in output


@pytest.mark.parametrize(("limit", "returned", "truncated"), [(1, 1, True), (2, 2, False), (0, 2, False)])
def test_limit(modules, log, limit, returned, truncated):
    result = modules.tenable_audit_event_info(actor=LENA, limit=limit)
    assert (len(result["events"]), result["truncated"]) == (returned, truncated)


@pytest.mark.parametrize("offsets_work", [True, False])
def test_pages_by_offset_or_else_by_token(modules, tenant, sandbox, monkeypatch, offsets_work):
    monkeypatch.setattr("ansible_collections.accessops.tenable.plugins.module_utils._api.activity.LARGEST_PAGE", 4)
    for days in range(10):
        tenant.add_event("scan.launch", received=ago(days))
    if not offsets_work:
        sandbox.inject(400, skip=1)

    events = modules.tenable_audit_event_info(action="scan.launch")["events"]

    assert len({event["id"] for event in events}) == 10
    assert ("offset" if offsets_work else "next") in sandbox.requests[-1].query


@pytest.mark.parametrize(
    ("filters", "says"),
    [
        ({"since": "last week"}, "ISO 8601"),
        ({"since": "2026-02-30"}, "ISO 8601"),
        ({"since": "1d", "until": "2d"}, "later than"),
        ({"limit": -1}, "0 (for all)"),
        ({"actor": "gone@example.com"}, "give the UUID"),
    ],
)
def test_bad_event_filters(modules, filters, says):
    assert says in modules.failing.tenable_audit_event_info(**filters)["msg"]
