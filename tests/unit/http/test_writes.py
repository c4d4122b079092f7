"""Each kind of write under each fault: what the tenant ends up with, and whether `wrote` tells the truth."""

from __future__ import annotations

import pytest
from ansible_collections.accessops.tenable.plugins.module_utils._errors import (
    BrokenReplyError,
    RejectedError,
    TenableError,
)

WITHOUT_EFFECT = [500, 502, 503, 504, "reset", "html", "timeout"]
WITH_EFFECT = ["lost_reply", "truncated"]
IN_DOUBT = WITHOUT_EFFECT + WITH_EFFECT
NAME = "ada@example.com"


@pytest.fixture
def client(connect, request):
    waits_in_vain = "timeout" in request.node.name
    return connect(timeout=0.25 if waits_in_vain else 30)


@pytest.fixture
def ada(tenant):
    return tenant.add_user(NAME)


def disable(client, user, **options):
    return client.write("PUT", f"/users/{user.id}/enabled", {"enabled": False}, **options)


def find(client):
    names = client.get("/users", lambda content: [user["username"] for user in content["users"]])
    return NAME if NAME in names else None


def create(client, look=None):
    body = {"username": NAME, "password": "Correct-Horse-42", "permissions": 16}
    return client.create("/users", body, lambda content: content["username"], look or (lambda: find(client)))


def new_keys(client, user):
    return client.write_once("PUT", f"/users/{user.id}/keys", None, lambda content: content["accessKey"])


@pytest.mark.parametrize("fault", [429, *IN_DOUBT])
def test_a_write_outlasts_one_fault(sandbox, client, ada, fault):
    sandbox.inject(fault)
    disable(client, ada)
    assert (ada.enabled, client.wrote, len(sandbox.writes)) == (False, True, 2)


@pytest.mark.parametrize("fault", IN_DOUBT)
def test_a_write_that_is_never_answered_admits_its_doubt(sandbox, client, ada, fault):
    sandbox.inject(fault, times=None)
    with pytest.raises(BrokenReplyError, match="may have taken effect") as failure:
        disable(client, ada)
    assert client.wrote
    assert failure.value.details == {"outcome_unknown": True}


@pytest.mark.parametrize("fault", WITH_EFFECT)
def test_a_look_shows_that_the_write_took(sandbox, client, ada, fault):
    sandbox.inject(fault, times=None)
    disable(client, ada, took_effect=lambda: not ada.enabled)
    assert (ada.enabled, client.wrote) == (False, True)


@pytest.mark.parametrize("fault", WITHOUT_EFFECT)
def test_a_look_shows_that_the_write_did_not_take(sandbox, client, ada, fault):
    sandbox.inject(fault, times=None)
    with pytest.raises(BrokenReplyError) as failure:
        disable(client, ada, took_effect=lambda: not ada.enabled)
    assert (ada.enabled, client.wrote, failure.value.details) == (True, False, {})


def test_a_failed_look_leaves_the_doubt(sandbox, client, ada):
    sandbox.inject("lost_reply", times=None)
    with pytest.raises(BrokenReplyError, match=r"PUT /users.*may have taken effect"):
        disable(client, ada, took_effect=lambda: bool(find(client)))
    assert client.wrote


@pytest.mark.parametrize("fault", [302, 400, 401, 403, 404, 409, 429, "echo"])
@pytest.mark.parametrize("write", [disable, new_keys, lambda client, _user: create(client, lambda: None)])
def test_a_refused_write_wrote_nothing(sandbox, connect, ada, fault, write):
    client = connect(max_wait=3)
    sandbox.inject(fault, times=None)
    with pytest.raises(TenableError) as failure:
        write(client, ada)
    assert (client.wrote, failure.value.details) == (False, {})


def test_a_refusal_after_a_lost_reply_leaves_the_doubt(sandbox, client, ada):
    sandbox.inject("lost_reply")
    sandbox.inject(401)
    with pytest.raises(TenableError, match="may have taken effect"):
        disable(client, ada)
    assert (ada.enabled, client.wrote) == (False, True)


@pytest.mark.parametrize("fault", WITH_EFFECT)
def test_a_404_to_a_retried_delete_is_success(sandbox, client, ada, fault):
    sandbox.inject(fault)
    client.write("DELETE", f"/users/{ada.id}")
    assert sandbox.requests[-1].status == 404
    assert (sandbox.tenant.user(NAME), client.wrote) == (None, True)


def test_a_404_to_a_first_delete_is_not(client):
    with pytest.raises(RejectedError):
        client.write("DELETE", "/users/99999")
    assert not client.wrote


@pytest.mark.parametrize("fault", [*IN_DOUBT, "ignored"])
def test_write_once_is_not_repeated_once_it_may_have_arrived(sandbox, client, ada, fault):
    sandbox.inject(fault)
    with pytest.raises(BrokenReplyError, match="may have taken effect"):
        new_keys(client, ada)
    assert (client.requests_sent, client.wrote) == (1, True)


def test_write_once_is_repeated_after_a_429(sandbox, client, ada):
    sandbox.inject(429, times=2)
    assert new_keys(client, ada) == ada.keys[0]
    assert client.wrote


@pytest.mark.parametrize("fault", [429, *IN_DOUBT, "ignored"])
def test_create_outlasts_one_fault_and_looks_before_it_repeats(sandbox, client, both_dialects, fault):
    sandbox.inject(fault, method="POST")
    assert create(client) == (NAME, True)
    assert sandbox.tenant.user(NAME)
    assert client.wrote
    assert len(sandbox.writes) == (1 if fault in WITH_EFFECT else 2)


@pytest.mark.parametrize("fault", WITHOUT_EFFECT)
def test_a_create_that_never_takes_wrote_nothing(sandbox, client, fault):
    sandbox.inject(fault, method="POST", times=None)
    with pytest.raises(BrokenReplyError):
        create(client)
    assert (len(sandbox.writes), client.wrote, sandbox.tenant.user(NAME)) == (4, False, None)


def test_a_create_that_cannot_be_looked_up_is_not_repeated(sandbox, client):
    sandbox.inject("lost_reply", method="POST")
    sandbox.inject(500, method="GET", times=None)
    with pytest.raises(BrokenReplyError, match="may have taken effect"):
        create(client)
    assert (len(sandbox.writes), client.wrote) == (1, True)


def test_losing_the_race_to_create_is_success_without_a_write(client, ada, both_dialects):
    assert create(client) == (NAME, False)
    assert not client.wrote


def test_losing_the_race_does_not_erase_an_earlier_write(client, ada):
    disable(client, ada)
    assert create(client) == (NAME, False)
    assert client.wrote


def test_a_lost_create_that_shows_late_is_ours(sandbox, client, both_dialects):
    sandbox.inject("lost_reply", method="POST")
    assert create(client, lambda: find(client) if len(sandbox.writes) > 1 else None) == (NAME, True)
    assert client.wrote


def test_a_lost_create_that_never_shows_but_blocks_its_repeat_stays_in_doubt(sandbox, client, both_dialects):
    sandbox.inject("lost_reply", method="POST")
    with pytest.raises(RejectedError, match="may have taken effect") as failure:
        create(client, lambda: None)
    assert sandbox.tenant.user(NAME)
    assert client.wrote
    assert failure.value.details == {"outcome_unknown": True}


def test_a_search_is_retried_and_is_no_write(sandbox, client):
    sandbox.inject("lost_reply")
    assert client.search("/was/v2/configs/search", {}, lambda content: content["pagination"]["total"]) == 0
    assert (len(sandbox.requests), client.wrote) == (2, False)


def test_read_back_stops_at_the_first_sight_or_the_third_look(client, clock):
    assert client.read_back(iter([None, "there"]).__next__) == "there"
    assert clock.sleeps == [0.25]
    assert client.read_back(iter([None, None, None, "late"]).__next__) is None
