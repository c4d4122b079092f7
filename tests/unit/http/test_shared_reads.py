"""What one item of a loop may take over from the items before it."""

from __future__ import annotations

import pytest
from ansible_collections.accessops.tenable.plugins.module_utils._api.users import list_users
from ansible_collections.accessops.tenable.plugins.module_utils._http.client import Client
from ansible_collections.accessops.tenable.plugins.module_utils._http.connection import Connection
from ansible_collections.accessops.tenable.plugins.module_utils._http.shared_reads import (
    MAX_AGE,
    SharedReads,
    StaleRead,
)

from extensions.sandbox import Sandbox
from tests.support.modules import connection_options


@pytest.fixture
def item(sandbox, clock):
    """Starts the next item, in a loop whose first item read the list just before Ada was added by hand."""
    reads = SharedReads(clock.now)

    def start(subject=None, box=sandbox):
        return Client(Connection(**connection_options(box), rate_limit=0), clock, reads.begin(subject))

    list_users(start())
    sandbox.tenant.add_user("ada@example.com")
    return start


def test_a_read_is_shared_for_a_short_time(item, clock):
    clock.sleep(MAX_AGE - 1)
    assert len(list_users(item())) == 1
    clock.sleep(2)
    assert len(list_users(item())) == 2


def test_an_item_that_asks_again_gets_news(item):
    client = item()
    assert [len(list_users(client)), len(list_users(client))] == [1, 2]


def test_another_tenant_shares_nothing(item):
    with Sandbox() as other:
        assert list_users(item(box=other))[0].uuid == other.tenant.admin.uuid


def test_a_write_without_a_subject_never_rests_on_a_shared_read(item, sandbox):
    client = item()
    list_users(client)
    with pytest.raises(StaleRead), client.writes_allowed():
        client.write("POST", "/groups", {"name": "New"})
    assert sandbox.writes == []
