from __future__ import annotations

import errno
import json
import os
from pathlib import Path

import pytest

from tests.support.modules import connection_options

MODULE, SERVICE, KEYS = "tenable_user_api_key", "svc@example.com", r"/users/\d+/keys"


@pytest.fixture
def user(tenant):
    return tenant.add_user(SERVICE)


@pytest.fixture
def dest(tmp_path):
    return tmp_path / "keys" / "svc.json"


@pytest.fixture
def task(user, dest):
    return {"username": SERVICE, "dest": str(dest)}


@pytest.fixture
def saved(modules, task, user):
    modules.tenable_user_api_key(**task)
    return user.keys


def keys_in(path):
    document = json.loads(Path(path).read_text())
    return document["access_key"], document["secret_key"]


def edit(path, **fields):
    path.write_text(json.dumps({**json.loads(path.read_text()), **fields}))


def age(path):
    edit(path, created_at="2020-01-01T00:00:00Z")


def shows_no_key(result, keys):
    return not any(key in json.dumps(result) for key in keys)


def test_keys_go_into_a_private_versioned_file(tenant, both_dialects, converge, user, task, dest):
    result = converge(MODULE, **task, max_age_days=30)
    assert keys_in(dest) == user.keys and shows_no_key(result, user.keys)
    document = json.loads(dest.read_text())
    assert (document["version"], document["tenant"], document["user_uuid"]) == (1, tenant.container_uuid, user.uuid)
    assert (dest.stat().st_mode & 0o777, dest.parent.stat().st_mode & 0o777) == (0o600, 0o700)
    assert result["dest"] == str(dest) and os.listdir(dest.parent) == [dest.name]


def test_check_mode_touches_no_file(modules, task, dest):
    assert modules.tenable_user_api_key(check=True, **task)["changed"]
    later = {**task, "username": "later@example.com"}
    assert "earlier task" in modules.tenable_user_api_key(check=True, **later)["warnings"][0]
    assert "There is no user" in modules.failing.tenable_user_api_key(**later)["msg"]
    assert not dest.parent.exists()


def test_old_keys_are_replaced_without_force(both_dialects, saved, modules, converge, user, task, dest):
    age(dest)
    assert not modules.tenable_user_api_key(**task, force=True)["changed"]
    converge(MODULE, **task, max_age_days=90)
    assert saved != user.keys == keys_in(dest)
    assert modules.tenable_user_api_key(**task, max_age_days=0)["changed"]


@pytest.mark.parametrize("has_file", [True, False])
def test_keys_in_use_elsewhere_need_force(saved, tenant, refused, converge, user, task, dest, has_file):
    tenant.issue_keys(user)
    user.last_api_access = tenant.admin.last_api_access
    if not has_file:
        dest.unlink()
    assert "force: true" in refused(MODULE, **task)
    converge(MODULE, **task, force=True)
    assert keys_in(dest) == user.keys


def test_dead_keys_are_replaced_if_none_were_ever_used(saved, tenant, converge, user, task, dest):
    tenant.issue_keys(user)
    converge(MODULE, **task)
    assert keys_in(dest) == user.keys


@pytest.mark.parametrize(
    ("fault", "details"),
    [(403, {}), (404, {}), (429, {}), (500, {}), ("reset", {}), ("html", {}), ("echo", {}), (401, {"body": "<p>"})],
)
def test_only_a_clear_401_means_dead(saved, sandbox, modules, user, task, dest, fault, details):
    injected = sandbox.inject(fault, "GET", "/session", times=None, **details)
    result = modules.any.tenable_user_api_key(**task, force=True, max_wait=2)
    assert injected.fired and not result["changed"] and shows_no_key(result, saved)
    assert saved == user.keys == keys_in(dest)


@pytest.mark.parametrize("switch", ["enabled", "api_permitted"])
def test_a_barred_users_keys_are_not_taken_for_dead(both_dialects, converge, user, task, dest, switch):
    setattr(user, switch, False)
    assert "cannot be tested" in converge(MODULE, **task, force=True)["warnings"][0]
    assert keys_in(dest) == user.keys


@pytest.mark.parametrize("content", ["notes\n", '{"access_key": "a", "secret_key": "b"}', "[]"])
def test_another_kind_of_file_needs_force_and_is_kept(refused, converge, user, task, dest, content):
    dest.parent.mkdir()
    dest.write_text(content)
    assert "force: true" in refused(MODULE, **task)
    assert dest.read_text() == content
    assert Path(converge(MODULE, **task, force=True)["backup_file"]).read_text() == content
    assert keys_in(dest) == user.keys


@pytest.mark.parametrize("fields", [{"version": 2}, {"secret_key": ""}, {"access_key": None}, {"created_at": "x"}])
def test_a_damaged_or_newer_file_is_not_overwritten(saved, refused, task, dest, fields):
    edit(dest, **fields)
    assert str(dest) in refused(MODULE, **task)


@pytest.mark.parametrize("differs", ["tenant", "user_uuid", "keys"])
def test_someone_elses_keys_are_replaced_and_kept(saved, sandbox, tenant, converge, user, task, dest, differs):
    other = tenant.issue_keys(tenant.add_user("other@example.com"))
    edit(dest, access_key=other[0], secret_key=other[1], **({} if differs == "keys" else {differs: "another"}))
    assert keys_in(converge(MODULE, **task)["backup_file"]) == other
    assert keys_in(dest) == user.keys
    assert any(exchange.keys == other for exchange in sandbox.requests) == (differs == "keys")


def test_a_link_to_an_empty_file_is_written_through(converge, user, task, tmp_path):
    (tmp_path / "target").touch()
    (tmp_path / "link").symlink_to("target")
    converge(MODULE, **{**task, "dest": str(tmp_path / "link")})
    assert keys_in(tmp_path / "target") == user.keys and (tmp_path / "link").is_symlink()


def test_a_file_open_to_others_gets_a_warning(saved, modules, task, dest):
    dest.chmod(0o644)
    assert "0600" in modules.tenable_user_api_key(**task)["warnings"][0]


def test_an_unwritable_dest_stops_the_task_before_it_asks(sandbox, modules, refused, task, tmp_path):
    (tmp_path / "file").touch()
    os.mkfifo(tmp_path / "pipe")
    assert "not a writable folder" in refused(MODULE, **{**task, "dest": str(tmp_path / "file" / "keys.json")})
    assert "must name a file" in refused(MODULE, **{**task, "dest": str(tmp_path)})
    assert "ordinary file" in refused(MODULE, **{**task, "dest": str(tmp_path / "pipe")})
    assert "too long" in modules.failing.tenable_user_api_key(**{**task, "dest": str(tmp_path / ("k" * 300))})["msg"]
    assert sandbox.writes == []


def breaking(function, error_number, applies):
    def broken(*arguments, **keywords):
        if applies(*arguments):
            raise OSError(error_number, os.strerror(error_number))
        return function(*arguments, **keywords)

    return broken


def test_keys_that_cannot_reach_dest_are_moved_there_by_the_next_run(sandbox, modules, monkeypatch, user, task, dest):
    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", breaking(os.replace, errno.EBUSY, lambda _old, new: new == str(dest)))
        failure = modules.failing.tenable_user_api_key(**task)
    assert failure["changed"] and keys_in(failure["rescue_file"]) == user.keys and shows_no_key(failure, user.keys)
    assert modules.tenable_user_api_key(**task)["changed"]
    assert keys_in(dest) == user.keys and len(sandbox.writes) == 1 and os.listdir(dest.parent) == [dest.name]


def test_keys_are_saved_elsewhere_if_the_folder_fails(sandbox, modules, monkeypatch, user, task, dest):
    def once_asked(path, *_rest):
        return sandbox.writes and str(path).startswith(str(dest.parent))

    monkeypatch.setattr(os, "open", breaking(os.open, errno.EIO, once_asked))
    failure = modules.failing.tenable_user_api_key(**task)
    assert failure["changed"] and keys_in(failure["rescue_file"]) == user.keys and shows_no_key(failure, user.keys)
    assert os.stat(failure["rescue_file"]).st_mode & 0o777 == 0o600


@pytest.mark.parametrize("fault", ["lost_reply", "truncated"])
def test_a_rotation_that_lost_every_reply_is_finished_without_force(saved, sandbox, modules, user, task, dest, fault):
    age(dest)
    sandbox.inject(fault, "PUT", KEYS, times=None)
    assert modules.failing.tenable_user_api_key(**task, max_age_days=90)["changed"]
    sandbox.clear_faults()
    modules.tenable_user_api_key(**task, max_age_days=90)
    assert keys_in(dest) == user.keys and os.listdir(dest.parent) == [dest.name]


def test_an_interrupted_rotation_does_not_excuse_keys_used_since(saved, sandbox, modules, refused, user, task, dest):
    sandbox.inject("lost_reply", "PUT", KEYS, times=None)
    modules.failing.tenable_user_api_key(**task, max_age_days=0)
    sandbox.clear_faults()
    modules.tenable_group_info(**connection_options(sandbox, user))
    assert "force: true" in refused(MODULE, **task)


def test_a_refused_request_leaves_nothing_behind(sandbox, modules, task, dest):
    sandbox.inject(403, "PUT", KEYS)
    assert not modules.failing.tenable_user_api_key(**task)["changed"]
    assert os.listdir(dest.parent) == []


def test_the_tasks_own_keys_need_force(tenant, both_dialects, refused, converge, dest):
    own = {"username": tenant.admin.username, "dest": str(dest), "max_age_days": 90}
    assert "this task uses" in refused(MODULE, **own)
    assert "later task" in converge(MODULE, **own, force=True)["warnings"][0]
    assert keys_in(dest) == tenant.admin.keys
    age(dest)
    assert "this task uses" in refused(MODULE, **own)


def test_any_administrators_keys_may_be_the_tasks_if_tenable_will_not_say(tenant, sandbox, refused, dest):
    sandbox.inject(404, "GET", "/session", times=None)
    tenant.add_user("second@example.com", "administrator")
    assert "may be" in refused(MODULE, username="second@example.com", dest=str(dest))


@pytest.mark.parametrize("fault", ["lost_reply", "truncated", "reset", 502])
def test_the_request_for_own_keys_is_never_repeated(tenant, sandbox, modules, dest, fault):
    sandbox.inject(fault, "PUT", KEYS)
    failure = modules.failing.tenable_user_api_key(username=tenant.admin.username, dest=str(dest), force=True)
    assert len(sandbox.writes) == 1 and failure["changed"] and "log in to Tenable" in failure["msg"]


def test_forks_with_one_dest_generate_once(sandbox, forks, user, task, dest):
    assert sorted(result["changed"] for result in forks(MODULE, [task] * 3)) == [False, False, True]
    assert len(sandbox.writes) == 1 and keys_in(dest) == user.keys
