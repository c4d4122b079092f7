"""The budget on a fake clock, and the file that holds it."""

from __future__ import annotations

import fcntl
import json
import os
import stat
import time

import pytest
from ansible_collections.accessops.tenable.plugins.module_utils._http import ledger
from ansible_collections.accessops.tenable.plugins.module_utils._http import throttle as throttle_module
from ansible_collections.accessops.tenable.plugins.module_utils._http.connection import Connection
from ansible_collections.accessops.tenable.plugins.module_utils._http.throttle import (
    Throttle,
    least_seconds,
    new_ticket,
)

ACCESS, SECRET = "a1" * 32, "b2" * 32


@pytest.fixture
def throttle(clock):
    def make(rate_limit=5, url="https://127.0.0.1", access_key=ACCESS):
        return Throttle(Connection(access_key, SECRET, url, rate_limit=rate_limit), clock)

    return make


@pytest.fixture
def send(clock):
    """Take turns, and return the moment of each, counted from the test's start."""
    start = clock.time

    def take_turns(throttle, count=1, patience=300, duration=0):
        moments = []
        for _number in range(count):
            with throttle.turn(new_ticket(), patience):
                moments.append(round(clock.time - start, 1))
                clock.time += duration
        return moments

    return take_turns


@pytest.fixture
def folder(tmp_path):
    return tmp_path / f"accessops-tenable-{os.getuid()}"


def state_file(folder):
    (path,) = folder.glob("*.json")
    return path


def test_each_minutes_share_goes_out_at_once(throttle, send):
    assert send(throttle(), 11) == [0] * 5 + [60] * 5 + [120]


def test_a_request_counts_from_its_end(throttle, send):
    assert send(throttle(2), 4, duration=10) == [0, 10, 70, 80]


def test_zero_turns_pacing_off_but_not_pauses(throttle, send):
    assert set(send(throttle(0), 300)) == {0}
    throttle(0).pause(7)
    assert send(throttle(0)) == [7]


@pytest.mark.parametrize(("count", "limit"), [(1, 5), (5, 5), (6, 5), (16, 5), (30, 0)])
def test_least_seconds_predicts_the_pacing(throttle, send, count, limit):
    assert send(throttle(limit), count)[-1] == least_seconds(count, limit)


def test_one_budget_for_each_key_and_url(throttle, send):
    send(throttle(url="https://localhost"), 5)
    assert send(throttle(url="https://localhost:8443")) == [0]
    assert send(throttle(url="https://localhost", access_key="other")) == [0]
    assert send(throttle(url="HTTPS://LocalHost:443/")) == [60]


def test_a_shorter_pause_does_not_end_a_longer_one(throttle, send):
    throttle().pause(30)
    throttle().pause(2)
    assert send(throttle()) == [30]


def test_patience_bounds_pauses_but_not_pacing(throttle, send):
    throttle().pause(30)
    assert send(throttle(1), 2, patience=4) == [4, 64]


def test_a_clock_set_back_costs_one_minute_at_most(throttle, send, clock):
    send(throttle(), 5)
    clock.time -= 86400
    send(throttle())
    assert sum(clock.sleeps) == pytest.approx(60, abs=0.1)


def test_a_clock_set_back_does_not_stretch_a_pause(throttle, send, clock):
    throttle().pause(10)
    clock.time -= 86400
    send(throttle(), 3)
    assert sum(clock.sleeps) == pytest.approx(10)


def test_the_state_is_private_versioned_and_holds_no_key(throttle, send, folder):
    umask = os.umask(0)
    try:
        send(throttle())
    finally:
        os.umask(umask)
    assert stat.S_IMODE(folder.stat().st_mode) == 0o700
    assert {stat.S_IMODE(path.stat().st_mode) for path in folder.iterdir()} == {0o600}
    assert json.loads(state_file(folder).read_text())["version"] == 1
    everything = "".join(path.name + path.read_text() for path in folder.iterdir())
    assert ACCESS[:8] not in everything
    assert SECRET[:8] not in everything


def stored(**changes):
    return json.dumps({"version": 1, "requests": [], "paused_at": 0, "paused_for": 0, "waiting": {}, **changes})


DAMAGE = {
    "empty": "",
    "binary": "\x00\xff\xfe",
    "cut": '{"version": 1, "requests": [18',
    "list": "[]",
    "deep": "[" * 100_000,
    "text": stored(requests=["now"]),
    "nan": stored(requests=[float("nan")] * 9, paused_at=float("nan")),
    "endless": stored(paused_at=1_800_000_000, paused_for=float("inf")),
    "huge": stored(paused_at=10**400),
    "line": stored(waiting=[1]),
    "far-future": stored(waiting={"0": 1e300}),
    "newer": stored(version=2, paused_at=1_800_000_000, paused_for=50),
}


@pytest.mark.parametrize("kind", DAMAGE)
def test_a_damaged_state_starts_afresh_and_is_shared_again(throttle, send, folder, kind):
    send(throttle())
    state_file(folder).write_text(DAMAGE[kind], encoding="latin-1")
    assert send(throttle(), 5) + send(throttle()) == [0] * 5 + [60]


def test_a_tail_left_by_a_killed_writer_loses_nothing(throttle, send, folder):
    send(throttle(), 5)
    with state_file(folder).open("a") as file:
        file.write('00.5], "waiting": {}}\n')
    assert send(throttle()) == [60]


@pytest.mark.parametrize("fault", ["unwritable", "foreign", "open", "link", "file"])
def test_an_unusable_folder_falls_back_to_pacing_alone(throttle, send, folder, tmp_path, monkeypatch, fault):
    if fault == "unwritable":
        # No mode stops root, but nobody can make a folder inside a file.
        (tmp_path / "file").touch()
        monkeypatch.setenv("TMPDIR", str(tmp_path / "file"))
    elif fault == "foreign":
        someone_else = os.getuid() + 1
        monkeypatch.setattr(ledger.os, "getuid", lambda: someone_else)
    elif fault == "open":
        folder.mkdir()
        folder.chmod(0o777)
    elif fault == "link":
        (tmp_path / "elsewhere").mkdir(0o700)
        folder.symlink_to(tmp_path / "elsewhere")
    else:
        folder.touch()
    alone = throttle()
    assert send(alone, 6) == [0] * 5 + [60]
    alone.pause(5)
    assert send(alone) == [65]
    assert not list(tmp_path.rglob("*.json"))


def test_a_link_in_place_of_the_state_is_not_followed(throttle, send, folder, tmp_path):
    send(throttle())
    path, precious = state_file(folder), tmp_path / "precious"
    precious.write_text("keep")
    path.unlink()
    path.symlink_to(precious)
    assert send(throttle(), 6)[-1] == 60
    assert precious.read_text() == "keep"


@pytest.mark.parametrize("held", [["json"], [f"slot{number}" for number in range(10)]], ids=["budget", "slots"])
def test_a_suspended_holder_does_not_block_for_ever(throttle, send, folder, monkeypatch, request, held):
    monkeypatch.setattr(ledger, "_LOCK_PATIENCE", 0.05)
    monkeypatch.setattr(throttle_module, "_SLOT_PATIENCE", 0.05)
    send(throttle())
    for suffix in held:
        file = state_file(folder).with_suffix(f".{suffix}").open("a")
        request.addfinalizer(file.close)
        fcntl.flock(file, fcntl.LOCK_EX)
    assert send(throttle(), 6) == [0] * 5 + [60]


def test_the_place_in_line_of_a_killed_request_lapses(throttle, send, folder):
    send(throttle())
    state_file(folder).write_text(stored(waiting={"0": time.time() - 0.8}))
    send(throttle())
    assert json.loads(state_file(folder).read_text())["waiting"] == {}
