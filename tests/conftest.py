from __future__ import annotations

import importlib
import os
import sys

import pytest

from extensions.sandbox import Sandbox, populate
from tests.support.modules import FakeClock, Modules
from tests.support.playbooks import Playbooks
from tools.collection import link_collection

sys.path.insert(0, str(link_collection()))


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Of the tests that run playbooks, `make test` keeps those of the released ones."""
    for item in items:
        if item.path.name == "test_matrix.py" or (
            item.get_closest_marker("playbook") and "/integration/" in item.nodeid
        ):
            item.add_marker("slow")


@pytest.fixture(autouse=True)
def isolated_environment(monkeypatch, tmp_path, tmp_path_factory):
    """No test sees the developer's keys, proxies or state, and none can fall through to Tenable's own URL."""
    for name in list(os.environ):
        is_ours = name.startswith(("TENABLE_", "TIO_")) and name != "TENABLE_REFERENCE_DIR"
        if is_ours or name.lower().endswith("_proxy"):
            monkeypatch.delenv(name)
    monkeypatch.setenv("TENABLE_URL", "http://127.0.0.1:9")
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "xdg-state"))
    monkeypatch.setenv("TMPDIR", str(tmp_path_factory.getbasetemp()))


@pytest.fixture
def clock(monkeypatch):
    """Every client in this process waits on this clock."""
    fake = FakeClock()
    client = importlib.import_module("ansible_collections.accessops.tenable.plugins.module_utils._http.client")
    monkeypatch.setattr(client, "SYSTEM_CLOCK", fake)
    return fake


@pytest.fixture
def sandbox():
    """A tenant with nobody but its administrator."""
    with Sandbox() as box:
        yield box


@pytest.fixture
def tenant(sandbox):
    return sandbox.tenant


@pytest.fixture
def company(tenant):
    """The same tenant, with a company in it."""
    populate(tenant)
    return tenant


@pytest.fixture(params=["vendor", "summary"])
def both_dialects(request, sandbox):
    sandbox.dialect = request.param
    return request.param


@pytest.fixture
def modules(sandbox, clock):
    return Modules(sandbox)


@pytest.fixture
def playbooks(sandbox, tmp_path):
    return Playbooks(sandbox, tmp_path)
