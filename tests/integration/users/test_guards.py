"""tenable_user: what it refuses to do, and what a lesser key may."""

from __future__ import annotations

import pytest

from tests.support.modules import connection_options

ADMIN, LENA, OMAR = "admin@example.com", "lena.fischer@example.com", "omar.haddad@example.com"


@pytest.mark.parametrize("check", [False, True])
@pytest.mark.parametrize(
    "options",
    [
        {"enabled": False},
        {"role": "standard"},
        {"role": "Remediation Analyst"},
        {"api_permitted": False},
        {"state": "absent", "waive": ["no_successor", "web_app_scans", "unreadable"]},
    ],
)
def test_never_harms_the_keys_own_account(modules, company, sandbox, both_dialects, options, check):
    result = modules.failing.tenable_user(username=ADMIN, name="Changed too", check=check, **options)

    assert "the key's own account" in result["msg"]
    assert (result["changed"], sandbox.writes) == (False, [])


def test_demotes_no_administrator_while_the_keys_owner_is_unknown(modules, company, sandbox):
    sandbox.inject(404, "GET", "/session|/users/me", times=None)

    result = modules.failing.tenable_user(username="tom.becker@example.com", role="basic")

    assert "does not say whose key" in result["msg"]
    assert modules.tenable_user(username=LENA, role="basic")["changed"]


def test_never_removes_the_last_enabled_administrator(modules, tenant, sandbox):
    tenant.add_user("former@example.com", role="administrator", enabled=False)
    sandbox.inject(404, "GET", "/session|/users/me", times=None)

    assert "last enabled administrator" in modules.failing.tenable_user(username=ADMIN, enabled=False)["msg"]
    assert sandbox.writes == []


def test_absent_disables_and_then_deletes_with_the_successor(modules, company, sandbox, both_dialects):
    scans = [scan for scan in company.scans if scan.owner.username == LENA]

    result = modules.tenable_user(username=LENA, state="absent", successor=OMAR.upper())

    assert (result["changed"], result["user"], company.user(LENA)) == (True, None, None)
    assert {scan.owner.username for scan in scans} == {OMAR}
    assert (sandbox.writes[0].body, sandbox.writes[-1].method) == ({"enabled": False}, "DELETE")
    assert not modules.tenable_user(username=LENA, state="absent", successor=OMAR)["changed"]


@pytest.mark.parametrize("add", ["add_scan", "add_policy", "add_target_group", "add_credential"])
def test_an_owner_needs_a_successor_or_a_waiver(modules, tenant, sandbox, add):
    getattr(tenant, add)(tenant.add_user(LENA, role="standard"), "Hers")

    assert "Name a successor" in modules.failing.tenable_user(username=LENA, state="absent")["msg"]
    assert sandbox.writes == []
    modules.tenable_user(username=LENA, state="absent", waive=["no_successor"])
    assert tenant.user(LENA) is None


def test_a_successor_does_not_help_with_web_app_scans_on_a_later_page(modules, company, sandbox):
    for number in range(205):
        company.add_was_config(company.admin, f"Site {number}")
    company.add_was_config(company.user(LENA), "Shop")

    assert "(Shop)" in modules.failing.tenable_user(username=LENA, state="absent", successor=OMAR)["msg"]
    assert sandbox.writes == []
    modules.tenable_user(username=LENA, state="absent", successor=OMAR, waive=["web_app_scans"])
    assert company.user(LENA) is None


@pytest.mark.parametrize(
    ("kind", "path", "details"),
    [
        (500, "/scans", {}),
        (403, "/policies", {}),
        (200, "/scans", {"body": {"folders": []}}),
        (200, "/scans", {"body": {"scans": [{"id": 1, "name": "Whose?"}]}}),
        (200, "/credentials", {"body": {"credentials": [], "pagination": {"total": 3}}}),
        (403, "/was/.*", {"body": "<html>Blocked by policy</html>"}),
    ],
)
def test_no_deletion_follows_ownership_that_could_not_be_read(modules, company, sandbox, kind, path, details):
    sandbox.inject(kind, path=path, times=None, **details)

    result = modules.failing.tenable_user(username=LENA, state="absent", successor=OMAR)

    assert "could not be fully read" in result["msg"]
    assert sandbox.writes == []
    modules.tenable_user(username=LENA, state="absent", successor=OMAR, waive=["unreadable"])
    assert company.user(LENA) is None


@pytest.mark.parametrize(
    ("successor", "says"),
    [
        ("omar.hadad@example.com", f"Did you mean '{OMAR}'"),
        ("marcus.webb@example.com", "is disabled"),
        (LENA, "leaving"),
    ],
)
def test_the_successor_must_be_someone_enabled_who_stays(modules, company, sandbox, successor, says):
    assert says in modules.failing.tenable_user(username=LENA, state="absent", successor=successor)["msg"]
    assert sandbox.writes == []


def test_a_conflict_that_was_not_foreseen_is_explained(modules, company, sandbox):
    sandbox.inject(409, "DELETE")

    result = modules.failing.tenable_user(username=LENA, state="absent", successor=OMAR)

    assert "Choose a successor with a higher role" in result["msg"]
    assert (result["status"], result["changed"], company.user(LENA).enabled) == (409, True, False)


def test_an_undeletable_account_is_refused_before_it_is_disabled(modules, tenant, sandbox):
    tenant.add_user(LENA, undeletable=True)
    assert "undeletable" in modules.failing.tenable_user(username=LENA, state="absent")["msg"]
    assert sandbox.writes == []


@pytest.mark.parametrize("options", [{"username": OMAR}, {"username": LENA, "role": "administrator"}])
def test_a_lesser_key_is_told_what_it_needs(modules, company, sandbox, both_dialects, options):
    result = modules.failing.tenable_user(**options, **connection_options(sandbox, company.user(LENA)))

    assert "needs an Administrator's key" in result["msg"]
    assert sandbox.writes == []


def test_a_lesser_key_may_try_to_change_its_own_name(modules, company, sandbox, both_dialects):
    lena = company.user(LENA)

    result = modules.any.tenable_user(username=LENA, name="Lena F.", **connection_options(sandbox, lena))

    if both_dialects == "summary":
        assert (result["changed"], lena.name) == (True, "Lena F.")
    else:
        assert (result["status"], result["changed"]) == (403, False)
        assert "needs an Administrator's key" in result["msg"]
