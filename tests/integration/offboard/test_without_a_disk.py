"""Offboarding where every run starts on an empty disk, so that the tenant's marks are all that is remembered."""

from __future__ import annotations

import itertools
import json

import pytest

from tests.support.leavers import IVY, LENA, OMAR, ago, statuses, summary
from tests.support.marks import BREAK_GLASS, left, marks_in

pytestmark = pytest.mark.usefixtures("both_dialects")


@pytest.fixture
def daily(offboard, tmp_path):
    disks = (tmp_path / str(number) for number in itertools.count())

    def run(*users, **options):
        folders = {"evidence_dir": str(next(disks)), "state_dir": str(next(disks))}
        return offboard(*users, **{"evidence_kept": False, "delete": True, "grace_days": 30, **folders, **options})

    return run


def test_the_mark_comes_first_dates_the_period_and_goes_with_the_account(daily, company, sandbox, days_pass):
    assert (daily(IVY, check=True)["changed"], sandbox.writes) == (True, [])
    first = daily(IVY)["users"][0]
    assert [write.path.split("/")[1] for write in sandbox.writes][:3] == ["groups", "groups", "users"]
    assert (marks_in(company), first["deletable_from"]) == ({left(): [IVY]}, f"{ago(-31):%Y-%m-%d}T00:00:00Z")
    account = first["evidence"]["account"]
    assert (left() in account["groups"], [mark["group"] for mark in account["marks"]]) == (False, [left()])
    days_pass(30)
    sandbox.clear_requests()
    waiting = daily(IVY)
    assert (statuses(waiting), sandbox.writes) == (["waiting"], [])
    assert waiting["users"][0]["evidence"]["access_ended"]["not_after"] == f"{ago(29):%Y-%m-%d}T00:00:00Z"
    days_pass(1)
    assert (statuses(daily(IVY, max_removals=1)), marks_in(company)) == (["deleted"], {})


def test_without_a_grace_period_nothing_waits_and_no_group_stays(daily, company):
    assert (statuses(daily(IVY, grace_days=0)), marks_in(company)) == (["deleted"], {})


def test_kept_evidence_needs_no_mark(offboard, company):
    offboard(IVY)
    assert marks_in(company) == {}


@pytest.mark.parametrize("action", ["user.update", "user.disable"])
def test_an_unmarked_disabled_account_starts_its_period_now_whatever_the_log_shows(daily, company, action):
    company.user(IVY).enabled, company.user(IVY).last_login = False, ago(200)
    company.add_event(action, company.admin, company.user(IVY), ago(100))
    assert (statuses(daily(IVY, max_removals=0)), marks_in(company)) == (["waiting"], {left(): [IVY]})


def test_a_logged_change_makes_the_period_longer(daily, company, days_pass):
    daily(IVY)
    days_pass(60)
    company.add_event("user.update", company.admin, company.user(IVY), ago(20))
    assert statuses(daily(IVY)) == ["waiting"]
    days_pass(11)
    assert statuses(daily(IVY)) == ["deleted"]


@pytest.mark.parametrize(("days", "sign"), [(0, "enabled"), (40, "enabled"), (40, "used")])
@pytest.mark.parametrize("confirmation", ["uuid", "approval"])
def test_a_return_holds_the_deletion_until_it_is_confirmed(
    daily, company, sandbox, days_pass, days, sign, confirmation
):
    ivy = company.user(IVY)
    daily(IVY)
    days_pass(days)
    vars(ivy).update({"enabled": True} if sign == "enabled" else {"last_login": ago(35)})
    assert "came back" in summary(daily(IVY, delete=False))
    days_pass(40)
    sandbox.clear_requests()
    assert (statuses(daily(IVY, fails=True)), ivy.enabled, sandbox.writes) == (["blocked"], False, [])

    result = daily(ivy.uuid) if confirmation == "uuid" else daily(IVY, audited=daily(IVY, delete=False))
    assert (statuses(result), marks_in(company)) == (["deleted"], {})


def test_an_approval_does_not_cover_a_later_return(daily, company, days_pass):
    approved = daily(IVY, delete=False)
    days_pass(2)
    company.user(IVY).enabled = True
    daily(IVY, delete=False)
    assert statuses(daily(IVY, audited=approved, grace_days=0, fails=True)) == ["blocked"]


def test_a_later_last_day_is_a_second_departure(daily, company, days_pass):
    company.add_group(left(300), [IVY])
    company.events.clear()
    company.user(IVY).last_login = ago(9)
    row = {"username": IVY, "expires": f"{ago(2):%Y-%m-%d}"}
    assert (statuses(daily(row)), marks_in(company)) == (["waiting"], {left(): [IVY]})
    days_pass(31)
    assert statuses(daily(IVY)) == ["deleted"]


def test_a_run_that_keeps_evidence_heeds_the_marks(offboard, company):
    company.add_group(left(40), [IVY])
    assert statuses(offboard(IVY, delete=True, fails=True)) == ["blocked"]
    assert marks_in(company) == {left(40): [IVY], left(): [IVY]}


def test_a_disable_that_failed_after_the_mark_is_no_return(daily, company, sandbox, days_pass):
    sandbox.inject(403, "PUT", r"/users/\d+/enabled")
    daily(IVY, fails=True)
    assert (statuses(daily(IVY)), marks_in(company)) == (["waiting"], {left(): [IVY]})
    days_pass(31)
    assert statuses(daily(IVY)) == ["deleted"]


def test_the_scans_of_an_account_that_was_enabled_again_move_only_for_its_uuid(daily, company, days_pass):
    lena, options = company.user(LENA), {"hand_over": True, "successor": OMAR}
    daily(LENA, delete=False)
    days_pass(3)
    lena.enabled = True
    assert lena.uuid in daily(LENA, grace_days=0, fails=True, **options)["msg"]
    assert [scan.owner for scan in company.scans].count(lena) == 3
    lena.enabled = True
    for entry in (lena.uuid, LENA):
        assert statuses(daily(entry, **options)) == ["waiting"]
    assert marks_in(company) == {left(): [LENA]}


@pytest.mark.parametrize(
    ("status", "method", "path"), [(403, "POST", "/groups"), (500, "POST", "/groups/.*"), (500, "GET", "/groups")]
)
def test_without_a_mark_everyone_is_disabled_and_nobody_deleted(daily, company, sandbox, status, method, path):
    company.add_group("Team", [IVY, LENA])
    sandbox.inject(status, method, path, times=None)
    result = daily(IVY, LENA, grace_days=0, successor=OMAR, waive=["unreadable", "web_app_scans"], fails=True)
    assert (statuses(result), company.user(IVY).enabled, company.user(LENA).enabled) == (["blocked"] * 2, False, False)
    disables = [number for number, request in enumerate(sandbox.requests) if request.path.endswith("/enabled")]
    between = sandbox.requests[disables[0] : disables[-1]]
    assert status == 403 or not [request for request in between if request.path.startswith("/groups")]


@pytest.mark.parametrize("is_enabled", [True, False])
def test_a_break_glass_account_keeps_everything(daily, company, sandbox, is_enabled):
    company.add_group(BREAK_GLASS, [LENA])
    company.user(LENA).enabled = is_enabled
    result = daily(LENA, hand_over=True, successor=OMAR, grace_days=0, fails=True)
    assert ("break-glass" in result["msg"], sandbox.writes) == (True, [])


def test_the_evidence_and_the_journal_have_the_tickets(offboard, tmp_path):
    offboard(IVY, ticket="HR-1", evidence_kept=False, journal=str(tmp_path / "journal"))
    evidence = offboard(IVY, ticket="CHG-2", delete=True)["users"][0]["evidence"]
    assert (evidence["ticket"], evidence["deletion_ticket"]) == ("HR-1", "CHG-2")
    lines = [json.loads(line) for line in (tmp_path / "journal").read_text().splitlines()]
    assert [line["after"] for line in lines] == [{"marks": [left()]}, {"enabled": False}]


def test_a_marked_account_that_is_found_enabled_fails_every_run(daily, company, days_pass):
    daily(IVY)
    days_pass(3)
    company.user(IVY).enabled = True
    for _run in range(2):
        assert "came back" in daily(IVY, fails=True)["msg"] and not company.user(IVY).enabled
    assert statuses(daily(company.user(IVY).uuid)) == ["waiting"]


def test_a_whole_feed_is_a_change_only_on_the_days_on_which_it_writes(daily, company, sandbox, days_pass):
    feed = [{"username": name, "enabled": name == OMAR} for name in (LENA, IVY, OMAR, "nobody@example.com")]
    options = {"hand_over": True, "successor": OMAR, "revoke_keys": True, "max_removals": 2, "missing_ok": True}
    for days, status, writes in ((0, "waiting", True), (30, "waiting", False), (1, "deleted", True)):
        days_pass(days)
        sandbox.clear_requests()
        for check in (True, False):
            result = daily(*feed, active_rows="skip", check=check, **options)
            assert (statuses(result), result["changed"]) == ([status, status, "not_found"], writes)
        assert bool(sandbox.writes) == writes
