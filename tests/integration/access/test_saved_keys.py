"""Keys that a secrets store holds."""

from __future__ import annotations

import json
from datetime import timedelta

import pytest

from tests.support.modules import connection_options

MODULE, SERVICE = "tenable_user_api_key", "svc@example.com"


@pytest.fixture
def user(tenant):
    return tenant.add_user(SERVICE)


@pytest.fixture
def renew(modules, user):
    return lambda saved, **options: modules.tenable_user_api_key(username=SERVICE, saved=saved, **options)


@pytest.fixture
def record(renew):
    return renew({})["key_record"]


def pair(record):
    return record["access_key"], record["secret_key"]


def bare(record):
    return {name: record[name] for name in ("access_key", "secret_key")}


def lose_new_keys(renew, user, record):
    renew(record, max_age_days=0)
    # The second that the task waits takes no time here.
    user.last_api_access -= timedelta(seconds=1)


def test_a_record_comes_back_only_with_new_keys(both_dialects, renew, user, tmp_path):
    assert "key_record" not in renew({}, check=True) and not user.keys
    made = renew({}, diff=True, journal=str(tmp_path / "journal"))
    record = made.pop("key_record")
    assert pair(record) == user.keys and record["username"] == SERVICE
    seen = json.dumps(made) + "".join(path.read_text() for path in tmp_path.rglob("*") if path.is_file())
    assert "api_keys" in seen and not any(key in seen for key in user.keys)

    for saved in (record, json.dumps(record), {name: str(value) for name, value in record.items()}):
        again = renew(saved, max_age_days=90)
        assert not again["changed"] and "key_record" not in again and again["created_at"] == record["created_at"]
    assert (
        pair(renew({**record, "created_at": "2020-01-01"}, max_age_days=90)["key_record"]) == user.keys != pair(record)
    )


def test_a_key_file_is_a_record_and_a_record_is_a_key_file(modules, renew, record, tmp_path):
    dest = tmp_path / "svc.json"
    dest.write_text(json.dumps(record))
    assert not modules.tenable_user_api_key(username=SERVICE, dest=str(dest))["changed"]
    modules.tenable_user_api_key(username=SERVICE, dest=str(dest), max_age_days=0)
    assert not renew(f"\ufeff{dest.read_text()}", max_age_days=1)["changed"]


def test_two_keys_are_enough_and_count_as_too_old(renew, record):
    kept = renew({**bare(record), "note": "from the wiki"})
    assert not kept["changed"] and kept["created_at"] is None
    assert renew(bare(record), max_age_days=3650)["key_record"]["created_at"]


def test_two_keys_of_no_known_user_do_not_excuse_cutting_anyone_off(sandbox, renew, refused, record):
    renew(record)
    sandbox.inject(404, "GET", "/session|/users/me", times=None)
    assert "force: true" in refused(MODULE, username=SERVICE, saved=bare(record), max_age_days=1)


@pytest.mark.parametrize("shape", [dict, bare])
def test_a_rerun_replaces_keys_that_were_never_stored(both_dialects, renew, user, record, shape):
    lose_new_keys(renew, user, shape(record))
    assert renew(shape(record), check=True)["changed"]
    renew(shape(record))
    assert pair(renew(shape(record))["key_record"]) == user.keys


def test_keys_that_something_else_has_used_take_force(both_dialects, sandbox, modules, renew, refused, user, record):
    lose_new_keys(renew, user, record)
    modules.tenable_user_info(current=True, **connection_options(sandbox, user))
    for saved in (record, {}):
        assert "force: true" in refused(MODULE, username=SERVICE, saved=saved, max_age_days=0)
    assert pair(renew(record, force=True)["key_record"]) == user.keys


@pytest.mark.parametrize("doubt", ["long after", "another actor", "another target", "no log"])
def test_a_change_that_may_be_no_rotation_proves_nothing(sandbox, tenant, renew, refused, user, record, doubt):
    lose_new_keys(renew, user, record)
    other = tenant.add_user("other@example.com", role="administrator")
    if doubt == "long after":
        user.last_api_access -= timedelta(minutes=3)
    elif doubt == "no log":
        sandbox.inject(403, "GET", "/audit-log.*", times=None)
    else:
        tenant.events.clear()
        tenant.add_event("user.update", *((other, user) if doubt == "another actor" else (tenant.admin, other)))
    assert "force: true" in refused(MODULE, username=SERVICE, saved=record)


@pytest.mark.parametrize(("route", "is_rotation"), [("/keys", True), ("/enabled", False)])
def test_a_log_that_names_the_route_is_believed(sandbox, modules, renew, user, record, route, is_rotation):
    lose_new_keys(renew, user, record)
    event = {
        "id": "1",
        "action": "user.update",
        "description": f"PUT /users/{user.id}{route}",
        "target": None if is_rotation else {"id": user.uuid},
        "received": (user.last_api_access + timedelta(seconds=2)).isoformat(),
    }
    sandbox.inject(200, "GET", "/audit-log.*", body={"events": [event], "pagination": {"total": 1}})
    assert modules.any.tenable_user_api_key(username=SERVICE, saved=record)["changed"] is is_rotation


@pytest.mark.parametrize("shape", [dict, bare])
def test_another_users_record_is_not_overwritten(tenant, refused, record, shape):
    tenant.add_user("other@example.com")
    assert "another user" in refused(MODULE, username="other@example.com", saved=shape(record))


@pytest.mark.parametrize("knows_whose_key", [True, False])
def test_the_tasks_own_keys_are_never_replaced(sandbox, tenant, refused, knows_whose_key):
    if not knows_whose_key:
        sandbox.inject(404, "GET", "/session|/users/me", times=None)
    task = {"username": tenant.admin.username, "saved": bare(connection_options(sandbox)), "max_age_days": 0}
    assert "each other" in refused(MODULE, **task, force=True)


def test_keys_that_cannot_be_tested_are_kept(sandbox, modules, user, record):
    sandbox.inject(503, "GET", "/session", times=None)
    modules.failing.tenable_user_api_key(username=SERVICE, saved=record, max_age_days=0, force=True)
    assert user.keys == pair(record)


@pytest.mark.parametrize(
    "saved",
    [
        {"access_key": "s3cret"},
        {"secret_key": "s3cret"},
        {"data": {"access_key": "s3cret", "secret_key": "s3cret"}},
        {"access_key": "s3cret;", "secret_key": 5},
        {"access_key": "s3cret", "secret_key": "s3cret", "created_at": "s3cret"},
        {"access_key": "s3cret", "secret_key": "s3cret", "format": "accessops.tenable.api_key", "version": 2},
        "s3cret",
        ["s3cret"],
        False,
    ],
)
def test_a_bad_record_is_refused_and_not_quoted(modules, user, saved):
    result = modules.failing.tenable_user_api_key(username=SERVICE, saved=saved, force=True)
    assert result["msg"].startswith("saved") and "s3cret" not in json.dumps(result) and not user.keys


def test_the_keys_have_one_place(refused, user, tmp_path):
    assert "either" in refused(MODULE, username=SERVICE, saved={}, dest=str(tmp_path / "svc.json"))


@pytest.mark.parametrize("start", ["", "keys: !vault |\n  "])
def test_an_encrypted_dest_is_left_alone(refused, user, tmp_path, start):
    dest, content = tmp_path / "svc.json", f"{start}$ANSIBLE_VAULT;1.1;AES256\n3338\n"
    dest.write_text(content)
    message = refused(MODULE, username=SERVICE, dest=str(dest), force=True)
    assert "ansible-vault" in message and "saved" in message and "force" not in message
    assert dest.read_text() == content
