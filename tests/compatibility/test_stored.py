"""The files that each release wrote still open whole. Never edit a sample: add a folder for a new format."""

from __future__ import annotations

import json
import shutil
from pathlib import Path

from ansible_collections.accessops.tenable.plugins.module_utils._http.client import Client
from ansible_collections.accessops.tenable.plugins.module_utils._http.connection import Connection
from ansible_collections.accessops.tenable.plugins.plugin_utils._events.poll import poll
from ansible_collections.accessops.tenable.plugins.plugin_utils._events.state import load_state
from ansible_collections.accessops.tenable.plugins.plugin_utils._events.user_events import events_between

from tests.support.modules import connection_options

ADA, LEAVER, SVC = "ada@example.com", "leaver@example.com", "svc@example.com"
PASSWORD = "Sample-Password-1"


def test_a_password_receipt_still_tells_passwords_apart(modules, stored):
    task = {"username": ADA, "state_dir": str(stored / "state")}
    assert not modules.tenable_user_password(**task, password=PASSWORD)["changed"]
    other = modules.tenable_user_password(**task, password=f"{PASSWORD}!")
    assert (other["changed"], other["warnings"]) == (True, [])


def test_an_mfa_receipt_still_saves_the_write(modules, stored):
    assert not modules.tenable_user(username=ADA, mfa_required=True, state_dir=str(stored / "state"))["changed"]


def test_a_pending_marker_still_finishes_an_onboarding(modules, same_tenant, stored):
    modules.tenable_onboard(users=[SVC], password=PASSWORD, state_dir=str(stored / "state"))
    assert same_tenant.user(SVC).password == PASSWORD


def test_a_key_file_still_holds_working_keys(modules, sandbox, stored):
    result = modules.tenable_user_api_key(username=SVC, dest=str(stored / "keys.json"))
    assert (result["changed"], sandbox.writes) == (False, [])


def test_a_key_record_in_a_secrets_store_has_the_format_of_a_key_file(modules, sandbox, stored):
    sample = json.loads((stored / "keys.json").read_bytes())
    as_text = {name: str(value) for name, value in sample.items()}
    assert (modules.tenable_user_api_key(username=SVC, saved=as_text)["changed"], sandbox.writes) == (False, [])

    record = modules.tenable_user_api_key(username=SVC, saved=sample, max_age_days=0)["key_record"]
    assert (record.keys() >= sample.keys(), record["format"], record["version"]) == (True, sample["format"], 1)


def test_a_link_of_1_2_0_still_leads_to_an_offboardings_saved_copies(modules, same_tenant, stored, tmp_path):
    (sample,) = (Path(__file__).parent / "stored" / "1.1.0" / "handover").iterdir()
    shutil.copytree(sample.parent, tmp_path / "copies" / same_tenant.user(LEAVER).uuid)
    links = stored / "state" / same_tenant.container_uuid / "handover"
    links.mkdir()
    (links / "offboard-0123456789abcdef").symlink_to(tmp_path / "copies")
    scan = same_tenant.add_scan(same_tenant.user(ADA), "Weekly", scheduled=True, ssh_port="2222")
    scan.id = json.loads(sample.read_bytes())["id"]

    result = modules.failing.tenable_user_objects(username=LEAVER, successor=ADA, state_dir=str(stored / "state"))

    assert {"setting": "settings.ssh_port", "before": "22", "after": "2222"} in result["differences"]


def test_evidence_still_pins_its_account_and_keeps_what_it_holds(modules, same_tenant, stored):
    (path,) = (stored / "evidence").iterdir()
    before = json.loads(path.read_bytes())
    same_tenant.user(LEAVER).enabled = False

    result = modules.tenable_offboard(users=["leaver.mail@example.com"], delete=True, evidence_dir=str(path.parent))

    assert (result["users"][0]["matched_by"], same_tenant.user(LEAVER)) == ("evidence", None)
    after = json.loads(path.read_bytes())
    assert [scan["name"] for scan in after["audit"]["owned"]["scans"]] == ["Weekly"]
    for key in ("account", "first_audited_at", "disabled_at", "audit"):
        assert after[key] == before[key]


def test_a_review_is_still_compared(modules, same_tenant, stored):
    same_tenant.user(ADA).permissions = 64
    result = modules.tenable_review(dir=str(stored / "review"))
    assert (result["set_aside"], result["warnings"]) == (None, [])
    assert [result["changes"][key] for key in ("added", "removed", "changed", "not_compared")] == [0, 0, 1, []]


def test_event_state_still_reports_what_happened_since(sandbox, same_tenant, stored):
    same_tenant.user(ADA).permissions = 64
    last = load_state(str(stored / "user-changes.json"))
    now = poll(Client(Connection(**connection_options(sandbox), rate_limit=0)), last, lambda: None)
    assert [(event["type"], event["username"]) for event in events_between(last, now)] == [("role_changed", ADA)]
