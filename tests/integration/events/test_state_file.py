from __future__ import annotations

import json
import stat

import pytest

pytestmark = pytest.mark.controller


@pytest.fixture
def path(tmp_path):
    return tmp_path / "state" / "users.json"


@pytest.fixture
def restart(start, path, company):
    """Takes a baseline into the state file. Each call then gives a new source on that file."""
    first = start(state_file=str(path))
    assert first.poll() == []
    first.stop()
    return lambda: start(state_file=str(path))


def test_what_happened_while_it_was_down_is_reported_once(both_dialects, restart, company, person):
    company.remove_user(person("tom.becker"))
    person("hannah.lee").permissions = 64
    assert restart().kinds() == [("deleted", "tom.becker"), ("role_changed", "hannah.lee")]
    assert restart().poll() == []


def test_without_a_file_a_restart_is_a_new_baseline(source, start, person):
    source.stop()
    person("hannah.lee").permissions = 64
    assert start().poll() == []


def test_the_file_is_private_and_versioned_and_holds_no_key(restart, path, company):
    assert (stat.S_IMODE(path.stat().st_mode), stat.S_IMODE(path.parent.stat().st_mode)) == (0o600, 0o700)
    document = json.loads(path.read_bytes())
    assert (document["format"], document["version"], len(document["users"])) == (
        "accessops.tenable.user_changes",
        1,
        20,
    )
    assert not any(key.encode() in path.read_bytes() for key in company.admin.keys)


def test_events_that_were_not_queued_come_again(restart, person):
    person("ivy.tran").enabled = False
    source = restart()
    source.is_queue_full = True
    assert source.poll() == []
    source.stop()
    assert restart().kinds() == [("disabled", "ivy.tran")]


def test_a_failed_poll_leaves_the_file_alone(restart, path, sandbox):
    before = path.read_bytes()
    sandbox.inject(500, path="/groups")
    assert restart().poll() == []
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("spoil", "complaint"),
    [
        (lambda text: text[:200], "is not JSON"),
        (lambda text: "", "is not JSON"),
        (lambda text: '{"users": []}', "not one of this collection's user_changes files"),
        (lambda text: text.replace('"version": 1', '"version": 2'), "from a newer release"),
        (lambda text: text.replace('"enabled": false', '"enabled": true'), "does not match its checksum"),
    ],
)
def test_a_file_that_cannot_be_used_stops_it_and_is_kept(restart, path, sandbox, spoil, complaint):
    spoiled = spoil(path.read_text(encoding="utf-8"))
    path.write_text(spoiled, encoding="utf-8")
    sandbox.clear_requests()
    with pytest.raises(Exception, match=complaint):
        restart().poll()
    assert (path.read_text(encoding="utf-8"), sandbox.requests) == (spoiled, [])


def test_another_tenants_file_stops_it_and_is_kept(restart, path, company):
    before = path.read_bytes()
    company.container_uuid = "11111111-2222-3333-4444-555555555555"
    with pytest.raises(Exception, match="a state_file of its own"):
        restart().poll()
    assert path.read_bytes() == before


def test_new_keys_for_the_same_tenant_keep_the_file(restart, company, person):
    company.issue_keys(company.admin)
    person("ivy.tran").enabled = False
    assert restart().kinds() == [("disabled", "ivy.tran")]


def test_a_folder_that_cannot_be_made_stops_it_at_the_start(start, path):
    path.parent.write_text("a file")
    with pytest.raises(Exception, match="Set state_file to a writable folder"):
        start(state_file=str(path)).poll()


def test_a_write_that_fails_later_warns_and_is_made_up_for(restart, path, person, caplog):
    source = restart()
    source.poll()
    path.unlink()
    path.mkdir()
    person("ivy.tran").enabled = False
    assert source.kinds() == [("disabled", "ivy.tran")]
    assert "a restart repeats events" in caplog.text
    path.rmdir()
    assert source.poll() == []
    person("ivy.tran").enabled = True
    assert restart().kinds() == [("enabled", "ivy.tran")]
