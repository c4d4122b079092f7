from __future__ import annotations

import pytest

from tests.support.rules import Scene


@pytest.fixture
def scene(sandbox, modules, tmp_path, monkeypatch):
    # Hashing and waiting for the disk would be most of these tests' time.
    monkeypatch.setattr("ansible_collections.accessops.tenable.plugins.module_utils._users.receipts._ITERATIONS", 1)
    monkeypatch.setattr("os.fsync", lambda _descriptor: None)
    return Scene(sandbox, modules, tmp_path)
