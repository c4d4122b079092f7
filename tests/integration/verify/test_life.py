"""The spare account's life, and what it settles."""

from __future__ import annotations

import json
import re

import pytest

from extensions.sandbox.wire import error_reply, json_reply
from tools.collection import CHECKOUT

SPARE, PHONE = "spare@example.com", "+12025550143"
STEPS = ["create", "disable", "change_role", "mark", "enable", "update", "password", "authorizations", "delete"]
# The sandbox's answers in the vendor and in the summary dialect, as docs/sandbox.md lists them.
ANSWERS = {
    "rate_limit_reply": (None, None),
    "rate_limit": (None, None),
    "user_paging": ("unpaged", "paged"),
    "role_field": ("rbac_roles", "role_uuid"),
    "read_only_role": ("accepted", "refused"),
    "custom_role_revoked": ("revoked", "revoked"),
    "last_login_field": ("lastlogin", "last_login"),
    "omitted_email": ("username", "kept"),
    "enabled_route": ("served", "missing"),
    "email_only_two_factor": ("ignored", "accepted"),
    "password_on_create": ("required", "optional"),
    "own_account_route": ("/session", "/session /users/me"),
    "self_service": ("forbidden", "allowed"),
    "account_types": (None, None),
    "uuid_in_path": ("accepted", "refused"),
    "username_case": ("insensitive", "insensitive"),
    "duplicate_username": ("400", "409"),
    "omitted_mfa": (None, None),
    "same_password": ("refused", "refused"),
    "authenticator_app": (None, None),
    "disable_action": ("user.update", "user.update"),
    "unverified_phone": ("accepted", "accepted"),
    "list_delay": ("at_once", "at_once"),
}


def answers(result):
    return {name: finding["answer"] for name, finding in result["findings"].items()}


def is_creation(exchange):
    return (exchange.method, exchange.path) == ("POST", "/users")


def test_the_whole_life_settles_what_it_can_and_leaves_nothing(modules, sandbox, company, both_dialects):
    before = company.snapshot()
    result = modules.tenable_verify(username=SPARE, sms_phone=PHONE)
    assert company.snapshot() == before
    assert [check["name"] for check in result["checks"]] == ["connection", "key", "role", *STEPS]
    assert answers(result) == {name: pair[both_dialects == "summary"] for name, pair in ANSWERS.items()}
    assert (result["changed"], result["dialect"], result["left_behind"]) == (True, both_dialects, [])

    (made,) = result["created"]
    for write in sandbox.writes:
        is_trial_mark = re.fullmatch(r"/groups(/\d+)?", write.path)
        assert (
            is_creation(write) or is_trial_mark or re.search(rf"/users/({made['id']}|{made['uuid']})(/|$)", write.path)
        )
        assert (write.body or {}).get("permissions", 0) <= 24
    assert [write.body.get("enabled") for write in sandbox.writes[-2:-1]] == [False]


def test_the_notes_explain_every_finding(modules):
    notes = (CHECKOUT / "docs" / "api-notes.md").read_text(encoding="utf-8")
    assert [
        name
        for name in modules.tenable_verify(username=SPARE, hand_over=True, check=True)["findings"]
        if f"`{name}`" not in notes
    ] == []


def test_an_empty_tenant_settles_less_and_gets_no_role_or_text_message(modules, sandbox, tenant):
    before = tenant.snapshot()
    found = answers(modules.tenable_verify(username=SPARE))
    assert (found["user_paging"], found["custom_role_revoked"], found["unverified_phone"]) == ("unpaged", None, None)
    assert not any((write.body or {}).get("sms_enabled") for write in sandbox.writes)
    assert tenant.snapshot() == before


def test_a_role_with_power_over_access_is_not_lent(modules, sandbox, tenant):
    tenant.add_role("Deputy", ["TIO_BACKEND.ACCESS_CONTROL.MANAGE"])
    assert answers(modules.tenable_verify(username=SPARE))["custom_role_revoked"] is None
    assert not any(write.path.endswith("/roles") for write in sandbox.writes)


@pytest.mark.parametrize("echoed", [None, "/users", r"/users/\d+", r".*/chpasswd", r".*/keys"])
def test_no_secret_is_in_the_result(modules, sandbox, company, echoed):
    if echoed:
        sandbox.inject("echo", "POST" if echoed == "/users" else "PUT", echoed, times=None)
    result = modules.any.tenable_verify(username=SPARE, diff=True)
    text = json.dumps(result, ensure_ascii=False)
    passwords = {write.body["password"] for write in sandbox.writes if "password" in (write.body or {})}
    keys = {key for exchange in sandbox.requests for key in exchange.keys}
    assert passwords
    assert ("Invalid request" in text) == bool(echoed)
    assert [secret for secret in passwords | keys if secret in text or json.dumps(secret)[1:-1] in text] == []


@pytest.mark.parametrize("username", ["spare@example.org", "taken@example.com"])
def test_a_username_that_tenable_refuses_changes_nothing(modules, tenant, both_dialects, username):
    tenant.foreign_usernames.add("taken@example.com")
    result = modules.failing.tenable_verify(username=username)
    assert "in a domain approved for the tenant, and in use by no Tenable customer" in result["msg"]
    assert (result["changed"], result["left_behind"]) == (False, [])
    assert result["summary_text"][-2] == "No account was created."


def test_a_change_that_does_not_take_fails_its_step_and_the_rest_go_on(modules, sandbox, tenant):
    sandbox.inject("ignored", "PUT", r".*/authorizations", times=None)
    result = modules.failing.tenable_verify(username=SPARE)
    assert [check["name"] for check in result["checks"] if not check["passed"]] == ["authorizations"]
    assert answers(result)["duplicate_username"] == "400"
    assert tenant.user(SPARE) is None


def test_a_failed_step_gives_its_status(modules, sandbox):
    sandbox.inject(403, "PUT", r".*/chpasswd")
    result = modules.failing.tenable_verify(username=SPARE)
    assert result["msg"].startswith("The step password failed.")
    assert (result["status"], result["changed"]) == (403, True)


def test_a_case_sensitive_tenant_has_its_twin_deleted_too(modules, tenant, intercept):
    def rule(exchange, answer):
        if not is_creation(exchange) or exchange.body["username"] == SPARE:
            return answer()
        twin = tenant.add_user(exchange.body["username"], name=exchange.body["name"])
        return json_reply({"id": twin.id, "uuid": twin.uuid, "username": twin.username, "permissions": 16})

    intercept(rule)
    result = modules.tenable_verify(username=SPARE)
    assert answers(result)["username_case"] == "sensitive"
    assert [made["username"] for made in result["created"]] == [SPARE, "SPARE@example.com"]
    assert list(tenant.users.values()) == [tenant.admin]


@pytest.mark.parametrize("fate", ["kept", "cleared"])
def test_a_tenant_that_shows_required_mfa_settles_what_leaving_it_out_does(modules, tenant, intercept, fate):
    def rule(exchange, answer):
        reply = answer()
        if not exchange.path.endswith("/authorizations"):
            return reply
        user = tenant.user(SPARE)
        if exchange.method == "GET":
            return json_reply({**json.loads(reply.content), "mfa_enrollment_required": user.mfa_required})
        if fate == "cleared":
            user.mfa_required = exchange.body.get("mfa_enrollment_required", False)
        return reply

    intercept(rule)
    assert answers(modules.tenable_verify(username=SPARE))["omitted_mfa"] == fate


def test_a_stricter_tenant_gives_other_answers(modules, tenant, intercept):
    def rule(exchange, answer):
        if exchange.path.endswith("/chpasswd") and exchange.body["password"] == tenant.user(SPARE).password:
            return error_reply(400, "The password was used before")
        if exchange.path.endswith("/two-factor") and exchange.body["sms_enabled"]:
            return error_reply(400, "The phone is not verified")
        return answer()

    intercept(rule)
    found = answers(modules.tenable_verify(username=SPARE, sms_phone=PHONE))
    assert (found["same_password"], found["unverified_phone"]) == ("refused", "refused")


def test_a_custom_role_that_outlasts_an_update_is_taken_back_before_the_account_is_enabled(modules, company, intercept):
    enabled_as = set()

    def rule(exchange, answer):
        user = company.user(SPARE)
        held = user and user.role
        reply = answer()
        if held and held.custom and not exchange.path.endswith("/roles"):
            user.role = held
        if user and user.enabled:
            enabled_as.add(user.role.name)
        return reply

    intercept(rule)
    assert answers(modules.tenable_verify(username=SPARE))["custom_role_revoked"] == "kept"
    assert enabled_as == {"Basic"}
