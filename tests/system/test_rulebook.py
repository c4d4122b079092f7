"""The real ansible-rulebook, which needs Java 17, against the sandbox."""

from __future__ import annotations

import contextlib
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
import yaml

from tests.support.modules import connection_options
from tools.collection import CHECKOUT, link_collection

BIN = Path(sys.executable).parent
SHIPPED = "accessops.tenable.new_administrator"
PATIENCE = 180


class Rulebook:
    def __init__(self, process, log):
        self.process = process
        self._log = log

    @property
    def output(self):
        return self._log.read_text(encoding="utf-8", errors="replace")

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert self.process.poll() is None and time.monotonic() < deadline, self.output
            time.sleep(0.1)

    def announced(self):
        return re.findall(r"New Tenable administrator \((\w+)\): \"(.*)\"", self.output)


@pytest.fixture
def rulebook(playbooks, tmp_path):
    """`with rulebook(name, **variables) as run:` keeps ansible-rulebook running, with the keys in its environment."""

    @contextlib.contextmanager
    def start(name, env=None, **variables):
        (tmp_path / "vars.yml").write_text(yaml.safe_dump({"tenable_events_interval": 0.2, **variables}))
        (tmp_path / "inventory.yml").write_text("all: {hosts: {localhost: {ansible_connection: local}}}")
        log = tmp_path / "rulebook.log"
        ours = {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}", "PYTHONUNBUFFERED": "1", **(env or {})}
        with log.open("wb") as file:
            process = subprocess.Popen(
                [BIN / "ansible-rulebook", "--rulebook", name, "--vars", "vars.yml", "--inventory", "inventory.yml"],
                env=playbooks.environment(ours),
                cwd=tmp_path,
                stdin=subprocess.DEVNULL,
                stdout=file,
                stderr=subprocess.STDOUT,
            )
        try:
            yield Rulebook(process, log)
        finally:
            process.kill()
            process.wait()

    return start


@pytest.fixture
def installed(playbooks, tmp_path):
    """A collections path with the built tarball installed in it."""
    source, root = tmp_path / "source", tmp_path / "installed"
    shutil.copytree(link_collection() / "ansible_collections" / "accessops" / "tenable", source)
    environment = playbooks.environment({"ANSIBLE_COLLECTIONS_PATH": str(root)})
    (source / "README.md").touch()
    subprocess.run([BIN / "ansible-galaxy", "collection", "build"], cwd=source, env=environment, check=True)
    (tarball,) = source.glob("*.tar.gz")
    subprocess.run([BIN / "ansible-galaxy", "collection", "install", "--offline", tarball], env=environment, check=True)
    shutil.rmtree(source)
    return root


def has_baseline(sandbox):
    return lambda: any(exchange.path == "/groups" and exchange.status == 200 for exchange in sandbox.requests)


def test_the_shipped_rulebook_reacts_to_new_administrators_only(rulebook, sandbox, company):
    with rulebook(SHIPPED) as run:
        run.wait_until(has_baseline(sandbox))
        sandbox.inject("html", path="/users", times=4)
        with company.lock:
            company.add_user("ada@example.com", "administrator", name="{{ 6*7 }} \u5c71\u7530 \U0001f600 \ud800\"'\n")
            company.add_user("bob@example.com", company.add_role("Administrator of nothing"))
            company.remove_user(company.user("tom.becker@example.com"))
            company.user("priya.nair@example.com").permissions = 32
            company.user("sofia.rossi@example.com").permissions = 64
            company.add_user("zoe{{6*7}}@example.com", "administrator")
        run.wait_until(lambda: len(run.announced()) >= 3)
        run.process.send_signal(signal.SIGINT)
        run.process.wait(PATIENCE)
    assert run.announced() == [
        ("created", "ada@example.com"),
        ("role_changed", "sofia.rossi@example.com"),
        ("created", "zoe{ {6*7}}@example.com"),
    ]
    assert "A poll failed and emits nothing" in run.output
    assert "ERROR" not in run.output
    assert not any(key in run.output for key in company.admin.keys)
    assert sandbox.writes == []


def test_an_installed_collection_reports_what_happened_while_it_was_down(rulebook, installed, sandbox, tmp_path):
    sandbox.dialect = "summary"
    # Here the keys are variables, as a credential of the Event-Driven Ansible controller passes them.
    env = {"ANSIBLE_COLLECTIONS_PATH": str(installed), "TENABLE_ACCESS_KEY": None, "TENABLE_SECRET_KEY": None}
    variables = {f"tenable_{name}": value for name, value in connection_options(sandbox).items()}
    with rulebook(SHIPPED, env, tenable_events_state_file="users.json", **variables) as run:
        run.wait_until((tmp_path / "users.json").exists)
    sandbox.tenant.add_user("ada@example.com", "administrator")
    with rulebook(SHIPPED, env, tenable_events_state_file="users.json", **variables) as run:
        run.wait_until(run.announced)
    assert run.announced() == [("created", "ada@example.com")]


def test_wrong_keys_end_the_run_with_a_clear_message(rulebook):
    with rulebook(SHIPPED, {"TENABLE_SECRET_KEY": "not-the-secret"}) as run:
        code = run.process.wait(PATIENCE)
    assert "did not accept the API keys" in run.output
    assert "not-the-secret" not in run.output
    assert code != 0


def test_the_documented_rulebook_hands_a_name_to_a_playbook_as_text(rulebook, sandbox, tenant, tmp_path):
    page = (CHECKOUT / "docs" / "events.md").read_text(encoding="utf-8")
    (rules,) = [yaml.safe_load(block) for block in re.findall(r"(?s)```yaml\n(.*?)```", page) if "sources:" in block]
    rules[0]["sources"][0]["accessops.tenable.user_changes"]["interval"] = 0.2
    rules[0]["rules"][0]["action"]["run_playbook"]["extra_vars"] = {"team": "{{ event.after.groups[0] }}"}
    (tmp_path / "rules.yml").write_text(yaml.safe_dump(rules))
    content = "Hello {{ ansible_eda.event.after.name }} of {{ team }}"
    note = {"ansible.builtin.copy": {"content": content, "dest": str(tmp_path / "note")}}
    play = {"hosts": "localhost", "gather_facts": False, "vars": {"ansible_python_interpreter": sys.executable}}
    (tmp_path / "welcome.yml").write_text(yaml.safe_dump([{**play, "tasks": [note]}]))
    with rulebook("rules.yml") as run:
        run.wait_until(has_baseline(sandbox))
        tenant.add_user("ada@example.com", name="{{ 6*7 }}", groups=[r"'\x7b\x7b 6*8 }}'"])
        run.wait_until(lambda: "PLAY RECAP" in run.output)
    assert (tmp_path / "note").read_text() == "Hello { { 6*7 }} of { { 6*8 }}"
