"""Without a spare username, and in check mode: nothing is written."""

from __future__ import annotations

import pytest

from tests.support.modules import connection_options

SPARE = "spare@example.com"


def outcomes(result):
    return {check["name"]: check["passed"] for check in result["checks"]}


def test_it_checks_connection_key_and_role_and_writes_nothing(modules, sandbox, company, both_dialects):
    result = modules.tenable_verify()
    assert outcomes(result) == {"connection": True, "key": True, "role": True}
    assert "admin@example.com (Administrator)" in result["checks"][1]["detail"]
    assert [route["answers"] for route in result["routes"].values()] == [True] * 13
    assert (result["changed"], result["dialect"], result["created"]) == (False, both_dialects, [])
    assert sandbox.writes == []
    observed = {name for name, finding in result["findings"].items() if finding["status"] == "observed"}
    assert observed == {"user_paging", "role_field", "last_login_field", "own_account_route", "uuid_in_path"}
    assert "tenable_verify_username" in result["findings"]["username_case"]["detail"]


@pytest.mark.parametrize("asked", [False, True])
def test_the_verdict_leads_and_the_questions_are_printed_only_on_request(modules, asked):
    result = modules.tenable_verify(show_findings=asked)
    text = "\n".join(result["summary_text"])
    assert text.startswith("These keys are ready for use.\n")
    assert {finding["question"] in text for finding in result["findings"].values()} == {asked}


def test_keys_that_stop_working_half_way_are_not_called_ready(modules, sandbox):
    sandbox.inject(401, path="/groups", times=None)
    assert modules.failing.tenable_verify()["summary_text"][0].startswith("Not ready")


def test_it_prints_the_value_for_the_option_tenant(modules, tenant, both_dialects):
    result = modules.tenable_verify()
    assert any(line.endswith(f"set tenant: {tenant.container_uuid}") for line in result["summary_text"])
    assert modules.tenable_user_info(tenant=result["tenant"])["users"]


def test_check_mode_predicts_the_change_and_writes_nothing(modules, sandbox, company):
    result = modules.tenable_verify(username=SPARE, check=True)
    assert result["changed"]
    assert f"would create {SPARE}" in result["summary_text"][-2]
    assert "check mode" in result["findings"]["username_case"]["detail"]
    assert sandbox.writes == []


@pytest.mark.parametrize("check", [False, True])
@pytest.mark.parametrize("username", ["Lena.Fischer@EXAMPLE.com", "marcus.webb@example.com", "admin@example.com"])
def test_a_username_that_exists_is_refused(modules, sandbox, company, username, check):
    result = modules.failing.tenable_verify(username=username, check=check)
    assert f"{username.lower()}: it already exists" in result["msg"]
    assert (result["changed"], sandbox.writes) == (False, [])


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"username": "spare"}, "name@domain"),
        ({"username": "{{ 7*7 }}@example.com"}, "{{ 7*7 }}"),
        ({"hand_over": True}, "Give a username too"),
        ({"sms_phone": "+12025550143"}, "Give a username too"),
        ({"username": SPARE, "sms_phone": "12025550143"}, "country code"),
    ],
)
def test_a_wrong_option_is_refused_before_any_request(modules, sandbox, options, complaint):
    assert complaint in modules.failing.tenable_verify(**options)["msg"]
    assert sandbox.requests == []


def test_wrong_keys_fail_the_key_check(modules, sandbox):
    result = modules.failing.tenable_verify(username=SPARE, secret_key="not-the-secret")
    assert (outcomes(result), result["status"]) == ({"connection": True, "key": False}, 401)
    assert len(sandbox.requests) == 1


@pytest.mark.parametrize("user", ["grace.muller", "sofia.rossi", "omar.haddad", "hannah.lee"])
def test_a_lesser_key_fails_the_role_check(modules, sandbox, company, user):
    result = modules.failing.tenable_verify(username=SPARE, **connection_options(sandbox, f"{user}@example.com"))
    assert outcomes(result) == {"connection": True, "key": True, "role": False}
    assert "Administrator's key" in result["msg"]
    assert sandbox.writes == []


@pytest.mark.parametrize("fault", ["html", "reset", 503])
def test_something_else_at_the_url_fails_the_connection_check(modules, sandbox, fault):
    sandbox.inject(fault, times=None)
    result = modules.failing.tenable_verify(username=SPARE)
    assert outcomes(result) == {"connection": False}
    assert result["summary_text"][0] == "Not ready: the check of connection failed."


def test_a_route_that_does_not_answer_is_reported_and_fails_nothing(modules, sandbox, tenant):
    tenant.was_licensed = False
    sandbox.inject(200, path="/scans", body={"folders": []}, times=None)
    result = modules.tenable_verify()
    silent = {name: route["status"] for name, route in result["routes"].items() if not route["answers"]}
    assert silent == {"POST /was/v2/configs/search": 403, "POST /was/v2/user-templates/search": 403, "GET /scans": 200}
    assert "Routes: 10 of 13 answer." in result["summary_text"]
    assert "but for what needs the 3 routes" in result["summary_text"][0]


def test_an_advertised_rate_limit_is_reported(modules, sandbox):
    sandbox.dialect, sandbox.rate_limit = "summary", 150
    assert modules.tenable_verify()["findings"]["rate_limit"]["answer"] == "150"


def test_a_tenant_that_follows_neither_reading_throughout_is_mixed(modules, company):
    company.user("ivy.tran@example.com").type = "ldap"
    result = modules.tenable_verify()
    assert (result["findings"]["account_types"]["answer"], result["dialect"]) == ("ldap", "mixed")
