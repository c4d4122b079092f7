"""The examples that keep keys in a store: one on a real Vault, and one on a mock of AWX's API."""

from __future__ import annotations

import json
import os
import secrets
import shutil
import socket
import subprocess
import time
from contextlib import suppress

import hvac
import pytest
import requests

from tests.system.awx.api import Api, serving
from tools.collection import CHECKOUT, link_collection

EXAMPLES, BUILD = CHECKOUT / "examples" / "keys", CHECKOUT / ".build"
A, B, SERVICE = "svc-keys-a@example.com", "svc-keys-b@example.com", "svc-tickets@example.com"
LONG_AGO = "2020-01-01T00:00:00Z"


@pytest.fixture(scope="module")
def vault():
    program = shutil.which("vault", path=f"{BUILD / 'vault-server' / 'bin'}:{os.environ['PATH']}")
    assert program, "This needs HashiCorp Vault on PATH. .ci/run installs it."
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = f"127.0.0.1:{free.getsockname()[1]}"
    client = hvac.Client(f"http://{address}", secrets.token_hex(8))
    options = ["-dev", "-dev-no-store-token", f"-dev-root-token-id={client.token}", f"-dev-listen-address={address}"]
    with subprocess.Popen(
        [program, "server", *options], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as server:
        try:
            for _attempt in range(600):
                with suppress(requests.ConnectionError, hvac.exceptions.VaultError):
                    client.secrets.kv.v2.create_or_update_secret("ready", {})
                    break
                time.sleep(0.1)
            yield client
        finally:
            server.terminate()


def pair(record):
    return record["access_key"], record["secret_key"]


class Rotation:
    """The Vault example. Every account begins with working keys that are due."""

    def __init__(self, vault, sandbox, playbooks):
        self.vault, self.playbooks, self.tenant = vault, playbooks, sandbox.tenant
        self.users = {name: self.tenant.add_user(name, role="administrator") for name in (A, B, SERVICE)}
        for name, user in self.users.items():
            sandbox.env(user)
            record = {"access_key": user.keys[0], "secret_key": user.keys[1], "created_at": LONG_AGO}
            vault.secrets.kv.v2.create_or_update_secret(f"tenable/{name}", record)
        self.seen = self.keys()

    def keys(self):
        return {key for user in self.users.values() for key in user.keys}

    def working(self):
        read = self.vault.secrets.kv.v2.read_secret_version
        stored = {name: read(f"tenable/{name}", raise_on_deleted_version=True)["data"]["data"] for name in self.users}
        return {name for name, user in self.users.items() if pair(stored[name]) == user.keys}

    def run(self, *arguments, only=None, fails=False):
        """`only` narrows what the token may do with some secrets."""
        rights = {"*": ["read", "create", "update"], **(only or {})}
        paths = {f"secret/data/tenable/{name}": {"capabilities": rights[name]} for name in rights}
        self.vault.sys.create_or_update_policy("example", {"path": paths})
        env = {
            "VAULT_ADDR": self.vault.url,
            "VAULT_TOKEN": self.vault.auth.token.create(policies=["example"])["auth"]["client_token"],
            "ANSIBLE_COLLECTIONS_PATH": f"{link_collection()}:{BUILD / 'vault'}",
            "ANSIBLE_PIPELINING": "1",
            "TENABLE_ACCESS_KEY": None,
            "TENABLE_SECRET_KEY": None,
        }
        output = self.playbooks.run(EXAMPLES / "vault.yml", "-vvv", "--diff", *arguments, env=env, fails=fails).output
        self.seen |= self.keys()
        assert not any(key in output for key in self.seen)
        return output


@pytest.fixture
def rotation(vault, sandbox, playbooks):
    return Rotation(vault, sandbox, playbooks)


def test_one_administrators_keys_are_enough_to_begin(vault, rotation):
    for name in (B, SERVICE):
        vault.secrets.kv.v2.delete_metadata_and_all_versions(f"tenable/{name}")
    before = rotation.keys()
    rotation.run()
    after = rotation.keys()
    assert rotation.working() == {A, B, SERVICE} and not before & after
    assert "changed=0" in rotation.run() and rotation.keys() == after


def test_a_failure_at_each_step_in_turn_is_made_good_by_the_next_run(sandbox, rotation):
    """Each run must repair what the one before it left, to get as far as its own failure."""
    everyone, before = {A, B, SERVICE}, rotation.keys()
    rotation.run(only={SERVICE: ["deny"]}, fails=True)
    sandbox.inject(403, "GET", "/session|/users/me|/users", times=None)
    rotation.run(fails=True)
    sandbox.clear_faults()
    assert rotation.keys() == before

    for name in (B, A, SERVICE):
        # Tenable makes keys, and its reply is lost.
        sandbox.inject("lost_reply", "PUT", f"/users/{rotation.users[name].id}/keys")
        sandbox.inject(403, "PUT", f"/users/{rotation.users[name].id}/keys")
        rotation.run(fails=True)
        assert rotation.working() == everyone - {name}

        lost = rotation.users[name].keys
        rotation.run(only={name: ["read"]}, fails=True)
        assert rotation.working() == everyone - {name} and rotation.users[name].keys != lost

    rotation.run()
    assert rotation.working() == everyone and not rotation.keys() & before


class Awx(Api):
    """It hides secrets, keeps one that is sent back hidden, and can refuse to change one credential."""

    refuses = None

    def answer(self, method, path, query, body):
        if method == "PATCH":
            credential = self.objects[int(path.strip("/").rpartition("/")[2])]
            if credential["name"] == self.refuses:
                return 403, {"detail": "No permission."}
        status, document = super().answer(method, path, query, body)
        document = json.loads(json.dumps(document))
        for item in document.get("results", [document]):
            secret = item.get("inputs", {}).keys() & {"access_key", "secret_key", "record"}
            item.get("inputs", {}).update(dict.fromkeys(secret, "$encrypted$"))
        return status, document


def test_the_awx_example_survives_a_failure_to_store(playbooks, tenant):
    user, api = tenant.add_user(B, role="administrator"), Awx()
    kind = api.save("credential_types", {"name": "Any"})[1]["id"]
    for name, inputs in (("Tenable B", {"tenant": "kept"}), ("Tenable B record", {})):
        api.save("credentials", {"name": name, "credential_type": kind, "inputs": inputs})

    def run(refuses=None, **variables):
        api.refuses = refuses
        with serving(api) as url:
            env = {
                "CONTROLLER_HOST": url,
                "CONTROLLER_OAUTH_TOKEN": "t0ken",
                "SAVED_KEY_RECORD": api.named("credential", "Tenable B record")["inputs"].get("record", ""),
                "ANSIBLE_COLLECTIONS_PATH": f"{link_collection()}:{BUILD / 'awx'}",
            }
            output = playbooks.run(EXAMPLES / "awx.yml", "-vvv", env=env, fails=bool(refuses), **variables).output
        assert not any(key in output for key in user.keys)
        return output

    run()
    run("Tenable B", max_age_days=0)
    run("Tenable B record")
    run()
    inputs = api.named("credential", "Tenable B")["inputs"]
    assert pair(inputs) == user.keys and inputs["tenant"] == "kept"
    assert "changed=0" in run()
