"""Tenable refuses a current or former password, and does not say which of the two it is."""

from __future__ import annotations

from datetime import datetime, timedelta, timezone

import pytest

ADA, FIRST, SECOND = "ada@example.com", "First-Passw0rd-Here", "Second-Passw0rd-Here"
ROUTE = ".*/chpasswd"


@pytest.fixture
def ada(tenant):
    return tenant.add_user(ADA)


@pytest.fixture(params=["tenable_user_password", "tenable_user", "tenable_users"])
def reset(request, modules):
    """Each way to send a password whatever the account has."""

    def send(password, check=False, **more):
        entry = {"username": ADA, "password": password, "update_password": "always", **more}
        options = {"users": [entry]} if request.param == "tenable_users" else entry
        return getattr(modules.any, request.param)(**options, check=check)

    return send


@pytest.mark.parametrize("locked", [False, True])
def test_a_lost_reply_whose_retry_is_refused_is_a_success(reset, modules, ada, sandbox, both_dialects, locked):
    reset(FIRST)
    ada.locked = locked
    sandbox.inject("lost_reply", "PUT", ROUTE)

    result = reset(SECOND)

    assert (result["failed"], result["changed"], result["warnings"], ada.password) == (False, True, [], SECOND)
    assert sandbox.writes[-1].status in (400, 409)
    assert modules.tenable_user_password(username=ADA, password=SECOND)["warnings"] == []


def test_with_no_receipt_a_refusal_is_no_change_and_leaves_no_receipt(modules, ada, both_dialects, tmp_path):
    ada.password = FIRST

    result = modules.tenable_user_password(username=ADA, password=FIRST, diff=True)

    (warning,) = result["warnings"]
    assert (result["changed"], "diff" in result, "The password is unchanged" in warning) == (False, False, True)
    assert list(tmp_path.rglob("*.password.json")) == []


def test_the_current_password_is_no_change(reset, ada, both_dialects):
    reset(FIRST)
    result = reset(FIRST)
    assert (result["failed"], result["changed"], ada.password) == (False, False, FIRST)
    assert "The password is unchanged" in result["warnings"][0]


@pytest.mark.parametrize("fault", [None, "lost_reply", 503])
def test_a_former_password_fails_and_the_working_one_stays(reset, modules, ada, sandbox, fault):
    reset(FIRST)
    reset(SECOND)
    if fault:
        sandbox.inject(fault, "PUT", ROUTE)

    result = reset(FIRST)

    assert (result["failed"], "Give a new one" in result["msg"], ada.password) == (True, True, SECOND)
    assert not modules.tenable_user_password(username=ADA, password=SECOND, check=True)["changed"]


def test_a_password_from_before_the_receipt_fails_too(modules, ada):
    ada.password = FIRST
    modules.tenable_user_password(username=ADA, password=SECOND)

    result = modules.failing.tenable_user_password(username=ADA, password=FIRST)

    assert (result["changed"], "has another password now" in result["msg"]) == (False, True)


def test_a_temporary_password_that_the_user_has_replaced_cannot_be_given_again(reset, modules, ada):
    reset(FIRST, require_password_change=True)
    ada.former_passwords.add(FIRST)
    ada.password, ada.last_login = SECOND, datetime.now(timezone.utc) + timedelta(minutes=1)

    assert "has another password now" in reset(FIRST, require_password_change=True)["msg"]
    assert not modules.tenable_user_password(username=ADA, password=FIRST, require_password_change=True)["changed"]


@pytest.mark.parametrize("fault", [None, "lost_reply"])
@pytest.mark.parametrize("when", ["when_locked", "always", "when_changed"])
def test_an_old_password_unlocks_nothing_and_says_so(modules, ada, sandbox, when, fault):
    ada.password, ada.locked = FIRST, True
    if fault:
        sandbox.inject(fault, "PUT", ROUTE)

    result = modules.failing.tenable_user_password(username=ADA, password=FIRST, update_password=when)

    assert "stays locked" in result["msg"] and "Give a new one" in result["msg"]
    assert (result["changed"], ada.locked, ada.password) == (False, True, FIRST)


def test_check_mode_foresees_what_the_receipt_knows(modules, ada, sandbox):
    task = {"username": ADA, "update_password": "always"}
    for password in (FIRST, SECOND):
        modules.tenable_user_password(**task, password=password)
    sandbox.clear_requests()

    assert "Give a new one" in modules.failing.tenable_user_password(**task, password=FIRST, check=True)["msg"]
    assert not modules.tenable_user_password(**task, password=SECOND, check=True)["changed"]
    ada.locked = True
    assert "stays locked" in modules.failing.tenable_user(**task, password=SECOND, check=True)["msg"]
    unlocking = modules.tenable_user_password(**task, password=f"{SECOND}!", check=True, diff=True)
    assert (unlocking["diff"]["after"][ADA]["locked"], sandbox.writes) == (False, [])


OTHER_CAUSES = [
    "Current password is incorrect",
    "The current password does not match",
    "Password must have 20 characters",
    "This password appears in a list of breached passwords",
    "The password has previously been exposed in a data leak",
    "This is a commonly used password",
    "This password is used too often",
    "The password cannot be the same as the username",
    "The password must differ from your email address",
    "The password was changed too recently",
    "A password reset is already in progress",
    "Password change refused for a federated user",
    "Dictionary words cannot be used",
]
REUSE = [
    "The password has been used before",
    "Password was previously used",
    "You have already used this password",
    "Passwords cannot be re-used",
    "New password must not match any of the last 5 passwords",
    "The new password cannot be the same as the current password",
    "New password is required to be different from the old one",
    "Password is in the password history",
    "PASSWORD_RECENTLY_USED",
]
NO_CAUSE = ["", "The password is not allowed", "Conflict", "Bad Request", "Invalid password"]


@pytest.mark.parametrize("when", ["when_changed", "always"])
@pytest.mark.parametrize("words", [*OTHER_CAUSES, *REUSE, *NO_CAUSE])
def test_a_refusal_passes_only_if_it_can_be_for_reuse(modules, ada, sandbox, words, when):
    sandbox.inject(409 if len(words) % 2 else 400, "PUT", ROUTE, body={"error": words})

    result = modules.any.tenable_user_password(username=ADA, password=FIRST, update_password=when)

    fails = words in OTHER_CAUSES or (words in NO_CAUSE and when == "always")
    assert (result["failed"], result["changed"]) == (fails, False)
    assert words in (result["msg"] if fails else result["warnings"][0])


@pytest.mark.parametrize("words", ["The password is not allowed", "This is a commonly used password"])
def test_no_way_to_reset_a_password_passes_with_it_unset(reset, ada, sandbox, words):
    sandbox.inject(400, "PUT", ROUTE, body={"error": words})
    assert (reset(FIRST)["failed"], ada.password == FIRST) == (True, False)


@pytest.mark.parametrize("module", ["tenable_onboard", "tenable_user"])
def test_finishing_a_creation_never_sets_a_throwaway_first(modules, tenant, sandbox, module):
    entry = {"username": ADA, "password": FIRST, "require_password_change": True}
    options = {"users": [entry]} if module == "tenable_onboard" else entry
    sandbox.inject("lost_reply", "PUT", ROUTE, times=None)
    getattr(modules.failing, module)(**options)
    sandbox.clear_faults()

    getattr(modules, module)(**options)

    assert tenant.user(ADA).password == FIRST
    assert {sent.body["password"] for sent in sandbox.writes if sent.path.endswith("chpasswd")} == {FIRST}
    sandbox.clear_requests()
    assert (getattr(modules, module)(**options)["warnings"], sandbox.writes) == ([], [])
