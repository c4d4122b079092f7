"""hand_over, and what the audit says is at stake."""

from __future__ import annotations

import pytest
from ansible_collections.accessops.tenable.plugins.module_utils._workflows.handover.workflow import Handover

from tests.support.leavers import IVY, LENA, OMAR, evidence_of, statuses, summary

KENJI, SOFIA, MARCUS = (f"{name}@example.com" for name in ("kenji.sato", "sofia.rossi", "marcus.webb"))
HAND_OVER = {"hand_over": True, "successor": OMAR}


def scans_of(company, username):
    return [scan.name for scan in company.scans if scan.owner.username == username]


def stopped(result):
    return [scan["name"] for scan in evidence_of(result)["audit"]["stopped_scans"]]


def test_those_who_own_nothing_go_first_and_each_owner_straight_after_the_move(offboard, company, sandbox):
    company.user(IVY).email = "ivy@example.com"
    scans = scans_of(company, LENA)
    preview = offboard(LENA, KENJI, "ivy@example.com", check=True, **HAND_OVER)
    assert (sandbox.writes, "Would move the scan" in summary(preview)) == ([], True)

    result = offboard(LENA, KENJI, "ivy@example.com", **HAND_OVER)

    disables = {f"/users/{company.user(name).id}/enabled": name for name in (LENA, KENJI, IVY)}
    order = [disables.get(write.path, write.path.split("/")[1]) for write in sandbox.writes]
    assert order == [IVY, "was", "was", KENJI, "scans", "scans", "scans", LENA]
    assert (statuses(result), set(scans) <= set(scans_of(company, OMAR))) == (["disabled"] * 3, True)
    audit = evidence_of(result)["audit"]
    assert [scan["name"] for scan in audit["owned"]["scans"]] == scans
    assert {(item["name"], item["successor"]) for item in audit["handed_over"]} == {(name, OMAR) for name in scans}
    assert (stopped(result), "that stop" in summary(result), result["users"][1]["blockers"]) == ([], False, [])

    sandbox.clear_requests()
    again = offboard(LENA, KENJI, "ivy@example.com", **HAND_OVER)
    assert (again["changed"], sandbox.writes, evidence_of(again)["audit"]["handed_over"]) == (
        False,
        [],
        audit["handed_over"],
    )


@pytest.mark.parametrize("check", [True, False])
def test_what_is_handed_over_no_longer_blocks_the_deletion(offboard, check):
    assert statuses(offboard(KENJI, SOFIA, delete=True, successor=OMAR, check=True, fails=True)) == ["blocked"] * 2
    assert statuses(offboard(KENJI, SOFIA, delete=True, check=check, **HAND_OVER)) == ["deleted"] * 2


@pytest.mark.parametrize(
    ("successor", "says"),
    [
        (None, "needs a successor"),
        ("gone@example.com", "successor is not known"),
        (MARCUS, "is disabled"),
        (IVY, "leaving too"),
        ("noah.berg@example.com", "may not own"),
    ],
)
def test_without_a_fit_successor_everyone_is_still_disabled(offboard, company, successor, says):
    result = offboard(LENA, IVY, hand_over=True, successor=successor, fails=True)

    assert (statuses(result), says in result["msg"]) == (["blocked", "disabled"], True)
    assert (company.user(LENA).enabled, company.user(IVY).enabled, len(scans_of(company, LENA))) == (False, False, 3)


@pytest.mark.parametrize("path", ["/scans", r"/scans/\d+", "/editor/.*", "/audit-log/.*"])
def test_no_disable_waits_more_than_two_minutes(offboard, company, sandbox, clock, monkeypatch, path):
    sandbox.inject(503, path=path, times=None, headers={"Retry-After": 50})
    start, leavers, last_seen_enabled = clock.now(), [company.user(name) for name in (LENA, SOFIA)], [0]
    sleep = clock.sleep

    def watching(seconds):
        sleep(seconds)
        if any(user.enabled for user in leavers):
            last_seen_enabled.append(clock.now() - start)

    monkeypatch.setattr(clock, "sleep", watching)

    result = offboard(LENA, SOFIA, delete=True, max_wait=3000, fails=True, **HAND_OVER)

    assert (statuses(result), [user.enabled for user in leavers]) == (["blocked"] * 2, [False] * 2)
    # Tenable's own demand for a pause binds the disable too.
    assert 0 < max(last_seen_enabled) <= 120 + 60


def test_a_minutes_pause_for_the_rate_limit_costs_no_scan(offboard, company, sandbox):
    sandbox.inject(429, path="/scans", headers={"Retry-After": 60})
    assert (statuses(offboard(LENA, **HAND_OVER)), scans_of(company, LENA)) == (["disabled"], [])


def test_a_leaver_whose_turn_comes_too_late_is_disabled_first(offboard, company, clock, monkeypatch):
    carry_out = Handover.carry_out

    def slow(*arguments):
        outcome = carry_out(*arguments)
        clock.sleep(119)
        return outcome

    monkeypatch.setattr(Handover, "carry_out", slow)

    result = offboard(LENA, KENJI, fails=True, **HAND_OVER)

    assert (statuses(result), company.user(LENA).enabled) == (["blocked", "disabled"], False)
    assert ("were used up" in result["msg"], len(stopped(result))) == (True, 2)


def test_not_even_a_bug_in_the_handover_leaves_a_leaver_enabled(offboard, company, monkeypatch):
    monkeypatch.setattr(Handover, "carry_out", lambda *_arguments: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        offboard(LENA, KENJI, **HAND_OVER)
    assert [company.user(name).enabled for name in (LENA, KENJI)] == [False, False]


def test_a_disabled_account_is_never_enabled_to_move_its_scans(offboard, company, sandbox):
    company.add_was_config(company.user(MARCUS), "Shop")

    result = offboard(MARCUS, fails=True, **HAND_OVER)

    person = result["users"][0]
    assert [[item["name"] for item in person[key]] for key in ("moved", "left")] == [["Shop"], ["Weekly DMZ perimeter"]]
    assert not any(write.path.startswith("/users") for write in sandbox.writes)
    assert "no longer running: Weekly DMZ perimeter" in result["warnings"][0]


def test_nothing_is_taken_from_an_account_that_may_not_be_the_leavers_or_cannot_be_disabled(offboard, company):
    offboard(IVY, delete=True)
    for user in (company.add_user(IVY, "standard"), company.admin):
        company.add_scan(user, "Mine")

    result = offboard(IVY, company.admin.username, fails=True, **HAND_OVER)

    assert (statuses(result), "Mine" in scans_of(company, OMAR)) == (["blocked", "blocked"], False)


def test_triggered_and_web_app_scans_stop_too_until_they_have_a_new_owner(offboard, modules, company):
    assert stopped(offboard(SOFIA)) == scans_of(company, SOFIA) != []
    assert stopped(offboard(KENJI)) == ["Customer portal"]

    modules.tenable_user_objects(username=KENJI, successor=OMAR)

    result = offboard(KENJI)
    assert (stopped(result), len(evidence_of(result)["audit"]["owned"]["web_app_scans"])) == ([], 1)
    assert stopped(offboard(LENA, delete=True, successor=OMAR)) == []


def test_an_audit_alone_shows_what_blocks_what_is_lost_and_what_the_successor_gets(offboard, company):
    (holder,) = (scan.name for scan in company.scans if any(entry["ad_hoc"] for entry in scan.credentials))

    result = offboard(LENA, KENJI, SOFIA, successor=OMAR)

    lena, kenji, sofia = result["users"]
    assert (statuses(result), [len(person["blockers"]) for person in result["users"]]) == (["disabled"] * 3, [0, 2, 1])
    assert f"Would block a deletion: {kenji['blockers'][0]}" in summary(result)
    assert "shared collection" in sofia["blockers"][0]
    assert [item["kind"] for item in lena["successor_gets"]] == ["scans"] * 3 + ["policies", "target_groups"]
    assert f"{OMAR} would get 3 scans (Weekly production servers" in summary(result)
    assert [scan["name"] for scan in lena["evidence"]["audit"]["embedded_credentials"]] == [holder]
    assert f"embedded in these scans: {holder}. To keep one" in summary(result)


@pytest.mark.parametrize(("successor", "leaver"), [("amara.okafor", LENA), ("hannah.lee", MARCUS)])
def test_an_audit_foresees_that_tenable_will_refuse_the_successors_role(offboard, successor, leaver):
    options = {"successor": f"{successor}@example.com"}
    assert "may not own" in offboard(leaver, **options)["users"][0]["blockers"][0]
    assert "may not own" in offboard(leaver, delete=True, fails=True, **options)["msg"]


def test_a_tenant_without_these_features_deletes_as_before(offboard, company, sandbox):
    company.was_licensed = False
    sandbox.inject(404, path="/shared-collections|/scans/remediation|/editor/.*", times=None)

    result = offboard(LENA, delete=True, successor=OMAR)

    assert (statuses(result), "does not show whether" in summary(result)) == (["deleted"], True)
