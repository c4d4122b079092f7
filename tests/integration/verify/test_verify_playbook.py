from __future__ import annotations

import subprocess
import threading

import pytest

pytestmark = pytest.mark.playbook

SPARE = "spare@example.com"


def test_by_default_it_only_reads(playbooks, sandbox):
    result = playbooks.run("verify").result("verify")
    assert (result["changed"], result["failed"], result["dialect"], sandbox.writes) == (False, False, "vendor", [])


def test_a_whole_life_shows_no_secret(playbooks, sandbox, company):
    before = company.snapshot()
    variables = f"tenable_verify_username={SPARE} tenable_verify_sms_phone=+12025550143"
    run = playbooks.run("verify", "-vvv", "--diff", "-e", variables)
    assert run.result("verify")["findings"]["unverified_phone"]["answer"] == "accepted"
    assert company.snapshot() == before
    keys = {key for exchange in sandbox.requests for key in exchange.keys}
    passwords = {write.body["password"] for write in sandbox.writes if "password" in (write.body or {})}
    assert len(keys) == 4
    assert [secret for secret in keys | passwords if secret in run.output] == []


def test_a_refusal_fails_the_play_after_the_report(playbooks, sandbox):
    run = playbooks.run("verify", tenable_verify_username="admin@example.com", fails=True)
    assert "already exists" in run.result("verify")["msg"]
    assert sandbox.writes == []


def test_the_account_is_deleted_after_ansible_itself_is_terminated(playbooks, sandbox, tenant, intercept):
    deleted = threading.Event()

    def rule(exchange, answer):
        reply = answer()
        if exchange.path.endswith("/chpasswd") and process.poll() is None:
            process.terminate()
            process.wait(60)
        if exchange.method == "DELETE" and exchange.path.startswith("/users/"):
            deleted.set()
        return reply

    intercept(rule)
    with subprocess.Popen(
        playbooks.command("verify", tenable_verify_username=SPARE),
        env=playbooks.environment(),
        cwd=playbooks.folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    ) as process:
        assert deleted.wait(120)
    assert process.returncode != 0
    assert tenant.user(SPARE) is None
