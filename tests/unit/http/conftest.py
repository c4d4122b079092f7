from __future__ import annotations

import contextlib

import pytest
from ansible_collections.accessops.tenable.plugins.module_utils._http.client import Client
from ansible_collections.accessops.tenable.plugins.module_utils._http.connection import Connection

from tests.support.modules import connection_options


@pytest.fixture(autouse=True)
def own_temporary_folder(isolated_environment, monkeypatch, tmp_path):
    """Each test starts with no shared budget."""
    monkeypatch.setenv("TMPDIR", str(tmp_path))


@pytest.fixture
def connect(sandbox, clock):
    """Makes clients of the sandbox that wait on the fake clock."""
    with contextlib.ExitStack() as stack:

        def make(**options):
            connection = Connection(**{**connection_options(sandbox), "rate_limit": 0, **options})
            client = stack.enter_context(contextlib.closing(Client(connection, clock)))
            stack.enter_context(client.writes_allowed())
            return client

        yield make


@pytest.fixture
def client(connect):
    return connect()
