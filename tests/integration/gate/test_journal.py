"""The journal: one line for each change that was made or tried."""

from __future__ import annotations

import json
import re
import stat
from datetime import datetime, timezone

import pytest

from tests.support.modules import connection_options
from tests.support.playbooks import play
from tests.support.tasks.terms import OLD_PASSWORD, PASSWORD, SMS
from tests.support.tenant_files import HEADER
from tests.support.workflows import WORKFLOWS, Stage

ADA, BOB = "ada@example.com", "bob@example.com"


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.setenv("TENABLE_JOURNAL", str(tmp_path / "journal.jsonl"))
    return tmp_path / "journal.jsonl"


def entries(path):
    return [json.loads(line) for line in path.read_bytes().splitlines()]


def test_an_entry_says_who_changed_what_and_why(modules, tenant, path, monkeypatch):
    ada = tenant.add_user(ADA, "standard")
    monkeypatch.setenv("TENABLE_TICKET", 'CHG-7 "für\nAda"')
    row = {"username": ADA, "role": "basic", "source": {"because": {"role": "rule Interns"}}}

    result = modules.tenable_users(users=[row])

    (entry,) = entries(path)
    assert result["journal"] == [entry]
    moment = datetime.strptime(entry.pop("time"), "%Y-%m-%dT%H:%M:%SZ").replace(tzinfo=timezone.utc)
    assert abs(datetime.now(timezone.utc) - moment).total_seconds() < 600
    assert entry == {
        "format": "accessops.tenable.journal",
        "version": 1,
        "tenant": tenant.container_uuid,
        "actor": "admin@example.com",
        "module": "tenable_users",
        "kind": "user",
        "name": ADA,
        "uuid": ada.uuid,
        "action": "update",
        "before": {"role": "Standard"},
        "after": {"role": "Basic"},
        "cause": ["rule Interns"],
        "plan_id": result["plan_id"],
        "ticket": 'CHG-7 "für\nAda"',
        "outcome": "done",
        "error": None,
    }


def test_a_new_thing_has_its_uuid_and_a_rerun_adds_nothing(modules, tenant, path):
    content = {**HEADER, "groups": [{"name": "New"}], "users": [{"username": ADA, "groups": ["New"]}]}
    for _run in range(2):
        modules.tenable_apply(content=content)
    assert [entry["uuid"] for entry in entries(path)] == [tenant.group("New").uuid, tenant.user(ADA).uuid]


def test_a_deletion_names_the_successor(modules, tenant, path):
    ada, _bob = tenant.add_user(ADA), tenant.add_user(BOB)
    modules.tenable_user(username=ADA, state="absent", successor=BOB)
    assert [(entry["action"], entry["uuid"], entry["after"]["successor"]) for entry in entries(path)] == [
        ("delete", ada.uuid, BOB)
    ]


@pytest.mark.parametrize(
    ("fault", "route", "outcome"),
    [(400, "/users/\\d+", "failed"), (400, ".*/authorizations", "partial"), (500, ".*/authorizations", "unknown")],
)
def test_a_change_that_was_tried_has_its_outcome(modules, tenant, sandbox, path, fault, route, outcome):
    tenant.add_user(ADA)
    sandbox.inject(fault, "PUT", route, times=None)

    result = modules.failing.tenable_user(username=ADA, name="Ada", mfa_required=True)

    assert [(entry["outcome"], entry["error"]) for entry in entries(path)] == [(outcome, result["msg"])]


@pytest.mark.parametrize("name", WORKFLOWS)
def test_no_task_writes_without_an_entry_or_leaves_a_secret_in_one(scene, sandbox, modules, tmp_path, path, name):
    stage = Stage(WORKFLOWS[name], sandbox, modules, tmp_path)
    assert not stage.run()["failed"]

    text = path.read_text() if path.exists() else ""
    assert bool(text) == bool(sandbox.writes)
    held = [secret for user in sandbox.tenant.users.values() for secret in (user.password, *(user.keys or ()))]
    for secret in filter(None, (*held, PASSWORD, OLD_PASSWORD, SMS["sms_phone"][1:])):
        assert json.dumps(secret)[1:-1] not in text


@pytest.mark.parametrize("echo", ["+12025550123", "+1 (202) 555-0123", "12025550123"])
def test_an_error_that_repeats_a_phone_number_is_kept_without_it(modules, tenant, sandbox, path, echo):
    tenant.add_user(ADA)
    sandbox.inject(400, "PUT", ".*/two-factor", body={"error": f"Cannot text {echo}"})
    modules.failing.tenable_user(username=ADA, two_factor=SMS)
    assert "Cannot text (hidden)" in entries(path)[0]["error"]


@pytest.mark.parametrize("earlier", [None, b"", b'{"format": "accessops.tenable.jou'])
def test_the_file_is_private_and_only_added_to(modules, path, earlier):
    if earlier is not None:
        path.write_bytes(earlier)
        path.chmod(0o644)
    modules.tenable_group(name="One")
    modules.tenable_group(name="Two")

    *old, one, two = path.read_bytes().splitlines()
    assert (b"".join(old), json.loads(one)["name"], json.loads(two)["name"]) == (earlier or b"", "One", "Two")
    assert stat.S_IMODE(path.stat().st_mode) == 0o600


def test_a_full_disk_stops_no_disable_but_fails_the_task(modules, tenant):
    users = [tenant.add_user(ADA), tenant.add_user(BOB)]
    listed = [{"username": user.username, "enabled": False} for user in users]

    result = modules.failing.tenable_users(users=listed, journal="/dev/full")

    assert ([user.enabled for user in users], len(result["journal"]), result["changed"]) == ([False, False], 2, True)


def test_a_lesser_key_is_named_too(modules, tenant, sandbox, path):
    sandbox.dialect = "summary"
    modules.tenable_user(username=ADA, name="Ada", **connection_options(sandbox, tenant.add_user(ADA)))
    assert [(entry["actor"], entry["tenant"]) for entry in entries(path)] == [(ADA, tenant.container_uuid)]


@pytest.mark.parametrize("task", [{"users": [ADA]}, {"content": {**HEADER, "groups": [{"name": "New"}]}}])
def test_a_plan_file_names_its_tenant_time_and_ticket(modules, tenant, tmp_path, task):
    module = modules.tenable_users if "users" in task else modules.tenable_apply
    module(**task, check=True, ticket="[CHG-7](x)", plan_file=str(tmp_path / "plan.md"))
    about = rf"\d{{4}}-\d\d-\d\dT[\d:]+Z .*`{tenant.container_uuid}`.* `\[CHG-7\]\(x\)`"
    assert re.search(about, (tmp_path / "plan.md").read_text())


@pytest.mark.playbook
def test_a_roles_report_has_the_entries_with_or_without_a_file(playbooks, tenant, tmp_path):
    tenant.add_user(ADA)
    tenant.add_user(BOB)

    def role(name, **variables):
        return {"ansible.builtin.include_role": {"name": f"accessops.tenable.tenable_{name}"}, "vars": variables}

    run = playbooks.run(
        play(
            role("elevate", tenable_elevate_users=ADA, tenable_elevate_role="standard"),
            role("offboard", tenable_offboard_users=BOB, tenable_journal="journal.jsonl"),
        ),
        tenable_ticket="CHG-7",
    )

    assert [(entry["name"], entry["ticket"]) for entry in run.result("elevate")["journal"]] == [(ADA, "CHG-7")]
    assert run.result("offboard")["journal"] == entries(tmp_path / "journal.jsonl") != []
