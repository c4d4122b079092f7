"""When the grace period starts, and what happens while a run is under way."""

from __future__ import annotations

import shutil

import pytest
from ansible_collections.accessops.tenable.plugins.module_utils._workflows.offboard.audit import Auditor

from tests.support.leavers import IVY, LENA, OMAR, ago, evidence_of, statuses, summary

DAILY = {"delete": True, "grace_days": 30}


@pytest.fixture
def disabled_by_hand(company):
    """The log shows an old update, and not the disable."""
    ivy = company.user(IVY)
    ivy.enabled = False
    company.add_event("user.update", company.admin, ivy, ago(100))
    return ivy


@pytest.mark.parametrize("use", ["last_login", "last_api_access"])
@pytest.mark.parametrize("evidence_kept", [True, False])
def test_the_period_never_starts_before_the_last_use(offboard, disabled_by_hand, use, evidence_kept):
    setattr(disabled_by_hand, use, ago(1))
    assert statuses(offboard(IVY, evidence_kept=evidence_kept, **DAILY)) == ["waiting"]


def test_a_plain_update_is_no_proof_where_evidence_is_kept(offboard, disabled_by_hand, days_pass):
    result = offboard(IVY, **DAILY)
    assert (statuses(result), "set evidence_kept to false" in summary(result)) == (["waiting"], True)
    days_pass(31)
    assert statuses(offboard(IVY, **DAILY)) == ["deleted"]


def test_an_update_counts_whatever_its_crud_says(offboard, company, disabled_by_hand):
    company.add_event("user.roles.update", company.admin, disabled_by_hand, ago(99))
    company.add_event("user.update", company.admin, disabled_by_hand, ago(1))
    assert statuses(offboard(IVY, evidence_kept=False, **DAILY)) == ["waiting"]


def test_a_logged_disable_is_proof(offboard, company, disabled_by_hand):
    company.add_event("user.disable", company.admin, disabled_by_hand, ago(31))
    assert statuses(offboard(IVY, **DAILY)) == ["deleted"]


def test_a_login_since_the_evidence_restarts_the_period(offboard, company, days_pass):
    offboard(IVY)
    days_pass(90)
    company.user(IVY).last_login = ago(45)
    assert statuses(offboard(IVY, **DAILY)) == ["waiting"]


def test_runs_that_keep_no_evidence_reach_the_end_and_name_no_file(offboard, folder, days_pass):
    for days, status in ((30, "waiting"), (1, "waiting"), (0, "deleted")):
        result = offboard(IVY, evidence_kept=False, **DAILY)
        assert (statuses(result), str(folder) in summary(result)) == ([status], False)
        shutil.rmtree(folder)
        days_pass(days)


@pytest.mark.parametrize("sign_ins", [60, 5001])
def test_sign_ins_crowd_out_no_change(offboard, company, days_pass, sign_ins):
    assert evidence_of(offboard(IVY))["audit"]["activity_truncated"] is False
    days_pass(40)
    ivy = company.user(IVY)
    change = company.add_event("user.roles.update", company.admin, ivy, ago(5))
    for _number in range(sign_ins):
        company.add_event("user.authenticate.api_keys", None, ivy, ago(4))

    result = offboard(IVY, **DAILY)

    audit = evidence_of(result)["audit"]
    assert (statuses(result), audit["activity_truncated"]) == (["waiting"], True)
    assert change.id in [event["id"] for event in audit["activity"]]
    assert sum(event["action"] == "user.authenticate.api_keys" for event in audit["activity"]) == 50


@pytest.fixture
def meanwhile(monkeypatch):
    """Do something once, after a run has read the tenant and the evidence, and before it audits."""

    def arrange(action):
        audit = Auditor.audit

        def interrupted(*arguments):
            monkeypatch.setattr(Auditor, "audit", audit)
            action()
            return audit(*arguments)

        monkeypatch.setattr(Auditor, "audit", interrupted)

    return arrange


@pytest.mark.parametrize("options", [{}, {"delete": True, "successor": "priya.nair@example.com"}])
def test_a_second_operator_does_not_empty_the_first_ones_evidence(offboard, meanwhile, options):
    first = []
    meanwhile(lambda: first.append(evidence_of(offboard(LENA, delete=True, successor=OMAR))))

    result = offboard(LENA, **options)

    assert (statuses(result), evidence_of(result)) == (["deleted"], first[0])
    assert (len(first[0]["audit"]["owned"]["scans"]), first[0]["successor"]) == (3, OMAR)


def test_an_account_that_is_enabled_during_the_run_is_not_deleted(offboard, company, meanwhile):
    meanwhile(lambda: setattr(company.user(IVY), "enabled", True))
    assert "enabled it during this run" in offboard(IVY, delete=True, fails=True)["msg"]
    assert company.user(IVY)


def test_check_mode_fails_as_the_run_would_where_evidence_cannot_be_written(offboard, sandbox):
    result = offboard(IVY, delete=True, evidence_dir="/dev/null/evidence", check=True, fails=True)
    assert ("Set evidence_dir to a writable folder" in result["msg"], sandbox.writes) == (True, [])
