"""The handover that verify tries on a scan of its own."""

from __future__ import annotations

import pytest

from extensions.sandbox.wire import error_reply

SPARE = "spare@example.com"


def answers(result):
    return [result["findings"][name]["answer"] for name in ("impersonation", "impersonate_disabled")]


def test_a_scan_goes_there_and_back_and_no_other_is_touched(modules, sandbox, company, both_dialects):
    company.add_scan(company.admin, "The administrator's own", scheduled=True)
    before = company.snapshot()

    result = modules.tenable_verify(username=SPARE, hand_over=True)

    assert (company.snapshot(), answers(result)) == (before, ["accepted", "refused"])
    writes = [sent for sent in sandbox.writes if sent.path.startswith("/scans")]
    assert [sent.method for sent in writes] == ["POST", *["PUT"] * 4, "DELETE"]
    assert [sent.headers["X-Impersonate"] for sent in writes] == [None, *[None, f"username={SPARE}"] * 2, None]
    assert not any(sent.body["settings"]["enabled"] for sent in writes[:5])


def test_a_tenant_that_refuses_impersonation_fails_the_step(modules, tenant, intercept):
    intercept(lambda exchange, answer: error_reply(403) if "X-Impersonate" in exchange.headers else answer())
    before = tenant.snapshot()
    result = modules.failing.tenable_verify(username=SPARE, hand_over=True)
    assert "The step hand_over failed" in result["msg"]
    assert (tenant.snapshot(), answers(result)) == (before, ["refused", None])


@pytest.mark.parametrize(("fault", "method"), [("lost_reply", "POST"), (500, "PUT"), ("lost_reply", "DELETE")])
def test_the_scan_is_removed_after_a_fault(modules, sandbox, tenant, fault, method):
    broken = sandbox.inject(fault, method, "/scans.*", times=None)
    result = modules.any.tenable_verify(username=SPARE, hand_over=True)
    assert (bool(broken.fired), tenant.scans, result["left_behind"]) == (True, [], [])


def test_a_scan_that_cannot_be_removed_is_named(modules, sandbox, tenant):
    sandbox.inject(500, "DELETE", "/scans/.*", times=None)
    result = modules.failing.tenable_verify(username=SPARE, hand_over=True)
    assert tenant.scans[0].name in result["left_behind"][0]["detail"]


@pytest.mark.parametrize(("level", "answer"), [(24, "accepted"), (40, "refused")])
def test_both_kinds_of_owner_are_tried(modules, tenant, level, answer):
    tenant.level_to_change_owner = level
    before = tenant.snapshot()
    result = modules.tenable_verify(username=SPARE, hand_over=True)
    assert (answers(result), result["findings"]["lower_role_hands_over"]["answer"]) == (["accepted", "refused"], answer)
    assert tenant.snapshot() == before
