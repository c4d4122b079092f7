"""No write reaches Tenable but through the gate."""

from __future__ import annotations

import ast
import importlib
import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.modules import connection_options
from tools.collection import CHECKOUT

CORE = "ansible_collections.accessops.tenable.plugins.module_utils"
CLIENT = "plugins/module_utils/_http/client.py"
WRITES = {
    "write": lambda client: client.write("DELETE", "/groups/1"),
    "replace": lambda client: client.replace("/scans/1", {}),
    "write_once": lambda client: client.write_once("PUT", "/users/1/keys", None, dict),
    "create": lambda client: client.create("/groups", {"name": "New"}, dict, lambda: None),
}
TREES = {
    path.relative_to(CHECKOUT).as_posix(): ast.parse(path.read_bytes())
    for folder in ("plugins", "extensions/eda")
    for path in (CHECKOUT / folder).rglob("*.py")
}


@pytest.fixture
def client(sandbox, clock):
    defaults = {name: row.get("default") for name, row in _core("_module").CONNECTION_OPTIONS.items()}
    connection = _core("_http.connection").Connection(**{**defaults, **connection_options(sandbox)})
    client = _core("_http.client").Client(connection)
    yield client
    client.close()


def _core(name):
    return importlib.import_module(f"{CORE}.{name}")


def _uses(tree, name):
    return any(isinstance(node, ast.Attribute) and node.attr == name for node in ast.walk(tree))


def _files_that_use(name):
    return {path.removeprefix("plugins/module_utils/") for path, tree in TREES.items() if _uses(tree, name)}


@pytest.mark.parametrize("write", WRITES.values(), ids=WRITES)
def test_a_write_outside_the_gate_is_not_sent(client, sandbox, write):
    with client.writes_allowed(), ThreadPoolExecutor(1) as pool:
        from_another_thread = pool.submit(write, client).exception()
    assert isinstance(from_another_thread, RuntimeError)
    for session in (client, client.with_keys(*sandbox.tenant.admin.keys)):
        with pytest.raises(RuntimeError, match="gate"):
            write(session)
    assert sandbox.requests == []


def test_those_are_all_of_the_clients_writes():
    methods = [node for node in ast.walk(TREES[CLIENT]) if hasattr(node, "returns")]
    sending = {method.name for method in methods if _uses(method, "_persist")}
    assert sending == {*WRITES, "get", "search"}


def test_only_the_gate_allows_writes_and_only_the_client_sends():
    assert _files_that_use("writes_allowed") == {"_plan/gate.py"}
    private = re.compile(r"(?<!self)\.(_permit|_persist|_attempt|_send_until_admitted|_transport)\b")
    assert [path for path in TREES if private.search((CHECKOUT / path).read_text(encoding="utf-8"))] == [CLIENT]
    imports = {
        path: {getattr(node, "module", None) or node.names[0].name for node in ast.walk(tree) if _is_import(node)}
        for path, tree in TREES.items()
    }
    senders = {"requests", "urllib.request", "http.client", "ansible.module_utils.urls"}
    assert all("/_http/" in path for path, names in imports.items() if names & senders)


def _is_import(node):
    return isinstance(node, (ast.Import, ast.ImportFrom))
