from __future__ import annotations

import os
import sys

import pytest

from tests.support.collection import link_collection

sys.path.insert(0, str(link_collection()))


@pytest.fixture(autouse=True)
def isolated_environment(monkeypatch, tmp_path):
    """No test sees the developer's keys, proxies or state, and none can fall through to Tenable's own URL."""
    for name in list(os.environ):
        if name.startswith(("TENABLE_", "TIO_")) and name != "TENABLE_REFERENCE_DIR":
            monkeypatch.delenv(name)
        elif name.lower().endswith("_proxy"):
            monkeypatch.delenv(name)
    monkeypatch.setenv("TENABLE_URL", "http://127.0.0.1:9")
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "xdg-state"))
