from __future__ import annotations

import importlib
import threading
import time
from types import SimpleNamespace

import pytest


@pytest.fixture
def locks(monkeypatch):
    module = importlib.import_module("ansible_collections.accessops.tenable.plugins.module_utils._locks")
    monkeypatch.setattr(module, "LEAST_PATIENCE", 0.1)
    return module


@pytest.fixture
def other_run(sandbox):
    return SimpleNamespace(
        check_mode=False, client=SimpleNamespace(connection=SimpleNamespace(url=sandbox.url, max_wait=0))
    )


def test_a_stuck_holder_fails_the_task_but_not_check_mode(sandbox, modules, locks, other_run):
    with locks.lock_on_name(other_run, "group", "RED"):
        assert "Another process" in modules.failing.tenable_group(name="Red", max_wait=0)["msg"]
        assert modules.tenable_group(name="Red", check=True)["changed"]
    assert sandbox.writes == []


def test_a_queue_that_moves_fails_nobody(locks, other_run, monkeypatch):
    monkeypatch.setattr(locks, "LEAST_PATIENCE", 0.6)
    served = []

    def take_a_turn():
        with locks.lock_on_name(other_run, "group", "Red"):
            time.sleep(0.1)
            served.append(True)

    threads = [threading.Thread(target=take_a_turn) for _number in range(10)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert len(served) == 10


def test_without_a_place_for_locks_the_task_warns_and_works(tenant, modules, monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "file"))
    assert "Could not lock" in modules.tenable_group(name="Red")["warnings"][0]
    assert tenant.group("Red")
