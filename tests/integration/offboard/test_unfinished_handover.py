"""A handover that did not finish fails every run, until the scans have moved or the loss is waived."""

from __future__ import annotations

import shutil

import pytest
from ansible_collections.accessops.tenable.plugins.module_utils._workflows.handover.move import Move

from extensions.sandbox.wire import error_reply
from tests.integration.verify.conftest import intercept  # noqa: F401  # pylint: disable=unused-import
from tests.support.leavers import IVY, LENA, OMAR, statuses

HAND_OVER = {"hand_over": True, "successor": OMAR}


def scans_of(company, username):
    return [scan for scan in company.scans if scan.owner.username == username]


@pytest.fixture
def after_an_outage(offboard, sandbox):
    sandbox.inject(503, "PUT", r"/scans/\d+", times=3)
    offboard(LENA, delete=True, fails=True, **HAND_OVER)


@pytest.mark.parametrize("check", [False, True])
@pytest.mark.parametrize("later", ["the same command", "an empty disk", "without hand_over", "without delete"])
def test_the_failure_lasts_until_it_is_waived(offboard, company, folder, after_an_outage, later, check):
    options = {**HAND_OVER, "hand_over": later != "without hand_over", "delete": later != "without delete"}
    if later == "an empty disk":
        shutil.rmtree(folder)

    for _again in range(2):
        result = offboard(LENA, fails=True, check=check, **options)
        assert (statuses(result), len(scans_of(company, LENA))) == (["blocked"], 3)
    assert "add unmoved_scans to waive" in result["users"][0]["blockers"][0]
    offboard(LENA, fails=True, waive=["no_successor", "web_app_scans", "unreadable"], **options)

    offboard(LENA, waive=["unmoved_scans"], **options)
    assert (company.user(LENA) is None) == options["delete"]


def test_enabling_the_account_lets_the_scans_move_with_their_credentials(offboard, company, after_an_outage):
    scans = scans_of(company, LENA)
    company.user(LENA).enabled = True

    assert statuses(offboard(LENA, delete=True, **HAND_OVER)) == ["deleted"]
    assert any(entry["ad_hoc"] for scan in scans for entry in scan.credentials)


def test_a_change_of_owner_by_hand_ends_the_failure(offboard, company, after_an_outage):
    for scan in scans_of(company, LENA):
        scan.owner = company.user(OMAR)
    assert statuses(offboard(LENA, delete=True, successor=OMAR)) == ["deleted"]


def test_a_corrected_successor_does_not_hide_the_stopped_scans(offboard, company):
    options = {"delete": True, "grace_days": 30, "hand_over": True, "fails": True}
    offboard(LENA, successor="omar.hadad@example.com", **options)

    result = offboard(LENA, successor=OMAR, **options)

    assert statuses(result) == ["blocked"]
    assert all(scan.name in result["msg"] for scan in scans_of(company, LENA))
    assert "enable the account" in result["msg"]


@pytest.mark.parametrize("status", [401, 403])
@pytest.mark.parametrize("check", [False, True])
def test_a_refusal_to_impersonate_fails_both_modules(offboard, modules, company, intercept, status, check):  # noqa: F811
    intercept(lambda exchange, answer: error_reply(status) if "X-Impersonate" in exchange.headers else answer())

    assert modules.failing.tenable_user_objects(username=LENA, successor=OMAR, check=check)["status"] == status
    result = offboard(LENA, delete=True, check=check, fails=True, **HAND_OVER)

    assert (statuses(result), company.user(LENA).enabled, f"HTTP {status}" in result["msg"]) == (
        ["blocked"],
        check,
        True,
    )


def test_a_scan_in_the_trash_holds_nothing_up(offboard, company, days_pass):
    company.add_scan(company.user(LENA), "Binned", scheduled=True).in_trash = True
    options = {"delete": True, "grace_days": 30, **HAND_OVER}
    assert statuses(offboard(LENA, **options)) == ["waiting"]
    days_pass(31)
    assert statuses(offboard(LENA, **options)) == ["deleted"]


def test_a_scan_with_old_tag_targets_blocks_until_that_risk_is_waived(offboard, company):
    scan = company.add_scan(company.user(LENA), "Tagged", scheduled=True, tag_targets=["a-tag"])
    assert "add tag_targets to waive" in offboard(LENA, check=True, fails=True, **HAND_OVER)["msg"]
    offboard(LENA, waive=["tag_targets"], **HAND_OVER)
    assert scan.owner.username == OMAR


def test_check_mode_foresees_the_time_limit_and_the_way_out_works(offboard, company, sandbox, clock):
    for number in range(150):
        company.add_scan(company.user(LENA), f"Scan {number}", scheduled=True)
    options = {"rate_limit": 200, **HAND_OVER}

    preview = offboard(LENA, check=True, fails=True, **options)

    assert (sandbox.writes, 120 < len(preview["users"][0]["moved"]) < 135) == ([], True)
    seconds = int(preview["warnings"][0].partition("hand_over_seconds to ")[2].split()[0])
    clock.sleep(61)
    result = offboard(LENA, hand_over_seconds=seconds, **options)
    assert (statuses(result), scans_of(company, LENA), result.get("warnings", [])) == (["disabled"], [], [])


@pytest.mark.parametrize("rate_limit", [10, 12, 14, 17, 20])
def test_the_forecast_is_what_the_run_then_does(offboard, company, clock, rate_limit):
    for user, amount in ((LENA, 9), (IVY, 10)):
        company.user(user).permissions = 40
        for number in range(amount):
            company.add_scan(company.user(user), f"Scan {number}")
    options = {"rate_limit": rate_limit, "fails": True, **HAND_OVER}

    preview = offboard(LENA, IVY, check=True, **options)
    clock.sleep(61)
    result = offboard(LENA, IVY, **options)

    assert [len(each["moved"]) for each in preview["users"]] == [len(each["moved"]) for each in result["users"]]
    assert ("cannot finish" in result["warnings"][0], company.user(LENA).enabled) == (True, False)
    assert "not seen to arrive" not in result["msg"]


@pytest.mark.parametrize("seconds", [0, -1])
def test_a_limit_that_leaves_no_time_is_refused(offboard, sandbox, seconds):
    assert "hand_over_seconds" in offboard(LENA, hand_over_seconds=seconds, fails=True, **HAND_OVER)["msg"]
    assert sandbox.writes == []


@pytest.mark.parametrize(
    ("killed", "finishing"),
    [("objects", "hand_over"), ("objects", "delete"), ("objects", "another successor"), ("hand_over", "objects")],
)
def test_a_change_that_a_killed_run_never_read_back_is_reported(
    offboard, modules, company, monkeypatch, tmp_path, killed, finishing
):
    state = {"state_dir": str(tmp_path / "state")}
    runs = {
        "objects": lambda **how: modules.failing.tenable_user_objects(username=LENA, successor=OMAR, **state, **how),
        "hand_over": lambda **how: offboard(LENA, fails=True, **HAND_OVER, **state, **how),
        "delete": lambda **how: offboard(LENA, fails=True, delete=True, successor=OMAR, **state, **how),
        "another successor": lambda **how: offboard(
            LENA, fails=True, hand_over=True, successor=company.admin.username, **state, **how
        ),
    }
    scans = scans_of(company, LENA)
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(Move, "_await", lambda *_arguments: 1 / 0)
        runs[killed]()
    (moved,) = (scan for scan in scans if scan.owner.username == OMAR)
    moved.settings["text_targets"] = "198.51.100.7"

    for check in (True, False):
        assert "198.51.100.7" in runs[finishing](check=check)["msg"]
    assert company.user(LENA)


@pytest.mark.parametrize("later", [{}, {"hand_over": False}, {"waive": ["unmoved_scans"]}])
def test_a_deletion_that_it_blocks_does_not_use_up_the_limit(offboard, company, after_an_outage, later):
    result = offboard(LENA, IVY, delete=True, max_removals=1, fails=True, **{**HAND_OVER, **later})
    assert ("max_removals" in result["msg"], company.user(IVY) is None) == ("waive" in later, "waive" not in later)


@pytest.mark.parametrize("successor", [None, "omar.hadad@example.com"])
def test_scans_that_cannot_be_listed_do_not_pass_for_none(offboard, sandbox, successor):
    sandbox.inject(500, "GET", "/scans", times=None)
    assert "Nothing was handed over" in offboard(LENA, hand_over=True, successor=successor, fails=True)["msg"]
