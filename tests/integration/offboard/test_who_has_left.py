"""Rows of people who are still at work, lists that are too long, and leavers who came back."""

from __future__ import annotations

import shutil

import pytest
from ansible_collections.accessops.tenable.plugins.plugin_utils._roster.reader import read_roster

from tests.support.leavers import IVY, LENA, OMAR, ago, statuses, summary

ADA, JOHN = "ada@example.com", "john.smith@example.com"
EVERYTHING = {"delete": True, "hand_over": True, "successor": OMAR}


def day(days_ago):
    return str(ago(days_ago).date())


@pytest.fixture
def rows(tmp_path):
    def read(content):
        (tmp_path / "hr.csv").write_text(content)
        return read_roster(str(tmp_path / "hr.csv")).entries

    return read


@pytest.fixture
def staff(company):
    return [company.add_user(f"person{number}@example.com").username for number in range(12)]


@pytest.mark.parametrize("active_rows", ["fail", "skip", "offboard"])
@pytest.mark.parametrize(
    ("headers", "stays", "left"),
    [
        ("status", "Active", "Terminated"),
        ("employment status", "On leave", "Terminated"),
        ("suspended", "no", "yes"),
        ("termination date", "", day(3)),
        ("termination date", day(0), day(1)),
        ("expires", "9999-12-31", day(3)),
        ("status,termination date", f"Terminated,{day(-9)}", "Terminated,9999-12-31"),
        ("status,termination date", f"Active,{day(-9)}", f"Active,{day(3)}"),
    ],
)
def test_only_those_who_have_left_are_offboarded(offboard, company, rows, headers, stays, left, active_rows):
    ada, gone = company.add_user(ADA, "administrator"), company.add_user(JOHN)
    feed = rows(f"username,{headers}\n{ADA},{stays}\n{JOHN},{left}\n")
    options = {} if active_rows == "fail" else {"active_rows": active_rows}

    result = offboard(*feed, delete=True, fails=active_rows == "fail", **options)

    assert gone.id not in company.users
    assert (ada.id in company.users, ada.enabled) == (active_rows != "offboard",) * 2
    if active_rows == "fail":
        assert ("active_rows" in result["msg"], ADA in result["msg"], result["summary"]["blocked"]) == (True, True, 1)
    if active_rows == "skip":
        assert (result["summary"]["skipped"], statuses(result)) == (1, ["deleted"])
        assert any(ADA in warning for warning in result["warnings"]) == stays.startswith("Terminated")


@pytest.mark.parametrize("row", [{"enabled": "yes"}, {"state": "present"}, {"expires": day(-1)}, {"expires": "soon"}])
def test_a_row_written_by_hand_is_read_the_same_way(offboard, company, sandbox, row):
    assert "active_rows" in offboard({"username": IVY, **row}, fails=True)["msg"]
    assert sandbox.writes == []


def test_a_leavers_email_does_not_lead_to_the_account_of_an_active_row(offboard, company, sandbox):
    company.add_user(ADA, email=JOHN)
    feed = [{"username": JOHN, "enabled": False}, {"username": ADA, "enabled": True}]
    offboard(*feed, delete=True, active_rows="skip", missing_ok=True)
    assert sandbox.writes == []


@pytest.mark.parametrize("order", [1, -1])
def test_two_rows_that_disagree_disable_and_hold_the_deletion(offboard, company, order):
    feed = [{"username": IVY, "enabled": False}, {"username": IVY, "enabled": True}][::order]
    assert "Another row" in offboard(*feed, delete=True, active_rows="skip", fails=True)["msg"]
    assert company.user(IVY).enabled is False


def test_so_do_two_employees_with_one_address(offboard, company, rows):
    feed = rows(f"employee id,email,status\n1,{IVY},Terminated\n2,{IVY},Active\n")
    assert "Another row" in offboard(*feed, delete=True, active_rows="skip", fails=True)["msg"]
    assert company.user(IVY).enabled is False


@pytest.mark.parametrize("check", [False, True])
@pytest.mark.parametrize(("limit", "options"), [(2, {}), ("5%", {}), (2, EVERYTHING), (0, {})])
def test_too_long_a_list_changes_nothing(offboard, company, sandbox, folder, limit, options, check):
    company.add_user("jsmith@example.com", email=JOHN)
    result = offboard(IVY, LENA, JOHN, max_removals=limit, fails=True, check=check, **options)
    assert ("3 accounts: max_removals" in result["msg"], sandbox.writes, folder.exists()) == (True, [], False)


@pytest.mark.parametrize("is_kept", [True, False])
def test_the_limit_counts_only_what_this_run_would_do(offboard, company, sandbox, folder, staff, days_pass, is_kept):
    daily = {"delete": True, "grace_days": 30, "missing_ok": True, "evidence_kept": is_kept}

    def run(*users, **options):
        result = offboard(*users, **daily, **options)
        if not is_kept:
            shutil.rmtree(folder, ignore_errors=True)
        return result

    run(*staff[:4], LENA)
    days_pass(10)
    assert set(statuses(run(*staff[:5], "nobody@example.com", max_removals=1))) == {"waiting", "not_found"}
    days_pass(21)
    sandbox.clear_requests()
    assert "4 accounts" in run(*staff[:5], LENA, max_removals=3, fails=True)["msg"]
    assert sandbox.writes == []
    assert statuses(run(*staff[:5], LENA, max_removals=4, fails=True)) == ["deleted"] * 4 + ["waiting", "blocked"]


def test_a_limit_that_is_no_number_is_refused(offboard, sandbox):
    assert ("a count such as" in offboard(IVY, max_removals="ten", fails=True)["msg"], sandbox.writes) == (True, [])


@pytest.mark.parametrize(
    ("leavers", "others", "options", "warns"),
    [(11, 0, {}, True), (10, 0, {}, False), (11, 33, {}, False), (11, 0, {"max_removals": 11}, False)],
)
def test_without_a_limit_a_long_list_warns(modules, tenant, folder, leavers, others, options, warns):
    names = [tenant.add_user(f"p{number}@example.com").username for number in range(leavers + others)]
    result = modules.tenable_offboard(users=names[:leavers], evidence_dir=str(folder), check=True, **options)
    assert any("max_removals" in warning for warning in result["warnings"]) == warns


@pytest.fixture
def came_back(offboard, company, days_pass):
    """Returns the audit of her first offboarding."""
    ada = company.add_user(ADA, "scan_manager")
    audit = offboard({"username": ADA, "expires": day(41)})
    days_pass(40)
    ada.enabled, ada.last_login = True, ago(2)
    company.add_scan(ada, "New work")
    return audit


@pytest.mark.parametrize("grace_days", [0, 30])
@pytest.mark.parametrize("way_on", ["uuid", "approval"])
def test_a_leaver_who_came_back_is_disabled_and_nothing_more(offboard, company, came_back, grace_days, way_on):
    ada, scan = company.user(ADA), company.scans[-1]

    for _run in range(2):
        result = offboard(ADA, grace_days=grace_days, fails=True, **EVERYTHING)
        assert (statuses(result), ada.enabled, scan.owner) == (["blocked"], False, ada)
        assert ("came back" in summary(result), ada.uuid in result["msg"]) == (True, True)
    # This approval is older than her return.
    assert "came back" in offboard(ADA, delete=True, successor=OMAR, audited=came_back, fails=True)["msg"]

    confirmed = {"audited": offboard(ADA, waive=["unmoved_scans"])} if way_on == "approval" else {}
    options = {"delete": True, "successor": OMAR, "waive": ["unmoved_scans"]}
    assert statuses(offboard(ADA if confirmed else ada.uuid, grace_days=30, **confirmed, **options)) == ["waiting"]
    assert statuses(offboard(ADA, **options)) == ["deleted"]


@pytest.mark.parametrize("sign", ["enabled", "used"])
def test_either_sign_of_a_return_holds_the_deletion(offboard, company, days_pass, sign):
    ada = company.add_user(ADA)
    offboard(ADA)
    days_pass(40)
    ada.enabled, ada.last_login = (True, None) if sign == "enabled" else (False, ago(2))

    for _run in range(2):
        assert "came back" in offboard(ADA, delete=True, fails=True)["msg"]
        days_pass(40)


@pytest.mark.parametrize(("last_day", "status"), [(41, "blocked"), (5, "blocked"), (1, "deleted")])
def test_a_new_last_day_after_the_last_use_is_a_second_departure(offboard, came_back, last_day, status):
    result = offboard({"username": ADA, "expires": day(last_day)}, fails=status == "blocked", **EVERYTHING)
    assert statuses(result) == [status]


@pytest.mark.parametrize("username", [JOHN, "jsmith2@example.com"])
def test_an_account_made_after_the_last_day_is_not_the_leavers(offboard, company, rows, username):
    hire = company.add_user(username, "scan_manager", email=JOHN, created=ago(5))
    scan = company.add_scan(hire, "His own")
    feed = rows(f"email,status,termination date\n{JOHN},Terminated,{day(60)}\n")

    for grace_days in (30, 0, 0):
        result = offboard(*feed, grace_days=grace_days, fails=True, **EVERYTHING)
        assert ("after the row's last day" in result["msg"], hire.id in company.users) == (True, True)
    assert (scan.owner, "last_day" in result["users"][0]["evidence"]) == (hire, False)


def test_an_account_made_on_the_last_day_is(offboard, company):
    company.add_user(JOHN, created=ago(5))
    assert statuses(offboard({"username": JOHN, "expires": day(5)}, delete=True)) == ["deleted"]


def test_a_deletion_that_rests_on_an_email_is_warned_of_beforehand(offboard, company, days_pass):
    company.add_user("jsmith@example.com", email=JOHN)
    for status in ("waiting", "waiting", "deleted"):
        result = offboard(JOHN, IVY, delete=True, grace_days=30)
        (warning,) = result["warnings"]
        assert (statuses(result)[0], "jsmith@example.com" in warning, "email" in warning) == (status, True, True)
        days_pass(20)


def test_an_enabled_account_from_tenable_user_info_says_nothing_of_its_person(offboard, modules):
    (found,) = (user for user in modules.tenable_user_info()["users"] if user["username"] == IVY)
    assert (found["enabled"], statuses(offboard(found))) == (True, ["disabled"])


def test_an_account_that_is_out_of_reach_does_not_use_up_the_limit(offboard, company):
    company.add_group("accessops break-glass", [LENA])
    assert statuses(offboard(LENA, IVY, max_removals=1, fails=True)) == ["blocked", "disabled"]
