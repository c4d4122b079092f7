"""What moves, what stays, and what is checked first."""

from __future__ import annotations

import json
import os
import shutil
from datetime import datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest

from extensions.sandbox.settings import TRIGGERED, WEEKLY
from extensions.sandbox.wire import error_reply, json_reply
from tools.collection import CHECKOUT

TOKEN = "Bearer hunter2-hunter2"


@pytest.fixture
def everything(tenant, ada, bob):
    team = tenant.group("Team")
    scan = tenant.add_scan(ada, "Weekly", scheduled=True, scanner_id="local", safe_checks="no", ssh_port="2222")
    scan.shares, scan.plugins, scan.audits = {team: 32, None: 16}, {"DNS": "disabled"}, ["cis.audit"]
    scan.template = tenant.add_policy(ada, "Baseline")
    scan.template.shares[team] = 16
    tenant.embed_credential(scan)
    tenant.attach_credential(scan, tenant.add_credential(tenant.admin, "Managed"))
    tenant.credentials[0].shares[team] = 32
    template = tenant.add_was_template(ada, "Crawl", default_permissions="no_access")
    config = tenant.add_was_config(
        ada,
        "Portal",
        scheduled=True,
        user_template_id=template.uuid,
        default_permissions="view",
        scanner_id=7,
        targets=["https://robot:hunter2@www.example.com/?key=hunter2"],
        settings={"http": {"request_headers": {"X-Auth": TOKEN}}},
    )
    collection = tenant.add_shared_collection(ada, "Ours", "Kept")
    config.shares, collection.shares = {team: "control"}, {team: "CAN_EDIT"}
    agents, retest = tenant.add_scan(ada, "Agents", **TRIGGERED), tenant.add_scan(ada, "Retest", remediation=True)
    return [scan, template, config, collection, agents, retest]


def settings(tenant):
    return tenant.snapshot()["configurations"]


def test_everything_moves_once_and_keeps_its_settings(modules, sandbox, tenant, bob, people, everything, both_dialects):
    before = settings(tenant)

    preview = modules.tenable_user_objects(**people, check=True, diff=True)
    assert (sandbox.writes, os.path.exists(people["state_dir"])) == ([], False)
    result = modules.tenable_user_objects(**people, diff=True)

    assert ([item.owner for item in everything], settings(tenant)) == ([bob] * 6, before)
    assert (result["changed"], preview["changed"], result["diff"]) == (True, True, preview["diff"])
    assert [{**entry, "saved": None} for entry in result["moved"]] == preview["moved"]
    assert [(entry["name"], "successor" in entry["next_step"]) for entry in result["left"]] == [("Baseline", True)]
    sandbox.clear_requests()
    assert (modules.tenable_user_objects(**people)["changed"], sandbox.writes) == (False, [])


def test_each_configuration_is_saved_privately_and_without_secrets(modules, people, everything):
    result = modules.tenable_user_objects(**people)

    files = {entry["name"]: Path(entry["saved"]) for entry in result["moved"]}
    assert {path.stat().st_mode & 0o777 for path in files.values()} == {0o600}
    text = json.dumps(result) + "".join(path.read_text() for path in files.values())
    assert "hunter2" not in text and everything[0].credentials[0]["password"] not in text
    saved = json.loads(files["Weekly"].read_bytes())
    assert (saved["format"], saved["version"], saved["state"]) == ("accessops.tenable.handover", 1, "moved")
    assert (saved["configuration"]["start"], saved["configuration"]["settings"]["ssh_port"]) == (
        WEEKLY["starttime"],
        "2222",
    )


def test_a_reply_that_echoes_the_request_shows_no_secret(modules, sandbox, people, everything):
    sandbox.inject(400, "PUT", "/was/v2/configs/.*", body={"message": f"Bad header {TOKEN}"})
    assert "hunter2" not in json.dumps(modules.failing.tenable_user_objects(**people))


def test_nothing_is_written_where_nothing_can_be_saved(modules, sandbox, people, everything):
    Path(people["state_dir"]).write_text("")
    assert "state_dir" in modules.failing.tenable_user_objects(**people)["msg"]
    assert sandbox.writes == []


def test_kinds_limits_the_move(modules, ada, bob, people, everything):
    result = modules.tenable_user_objects(**people, kinds=["shared_collections"])
    assert ([item.name for item in everything if item.owner is bob], result["left"]) == (["Ours"], [])
    assert "kinds is empty" in modules.failing.tenable_user_objects(**people, kinds=[])["msg"]


@pytest.mark.parametrize("zone", ["Pacific/Kiritimati", "Pacific/Pago_Pago"])
@pytest.mark.parametrize("enabled", [True, False])
def test_a_past_start_moves_to_the_next_run_in_the_scans_zone(modules, tenant, ada, people, zone, enabled):
    due = datetime.now(ZoneInfo(zone)) + timedelta(hours=1)
    start = f"{due - timedelta(days=300):%Y%m%dT%H%M%S}"
    scan = tenant.add_scan(
        ada, "Daily", enabled=enabled, rrules="FREQ=DAILY;INTERVAL=3", timezone=zone, starttime=start
    )

    modules.tenable_user_objects(**people)

    assert (scan.settings["starttime"], scan.settings["enabled"]) == (f"{due:%Y%m%dT%H%M%S}", enabled)


@pytest.mark.parametrize(
    ("attributes", "options", "reason"),
    [
        ({"in_trash": True}, WEEKLY, "in the trash"),
        ({"plugins": {"DNS": "mixed"}}, {}, "Single plugins"),
        ({}, {"file_targets": "hosts.txt"}, "file_targets"),
        ({}, {"text_targets": ""}, "its targets"),
        ({}, {"scanner_id": None}, "its scanner"),
        ({}, {"proxy_login": "********"}, "proxy_login"),
        ({}, {**WEEKLY, "rrules": "FREQ=ONETIME;INTERVAL=1"}, "has run out"),
        ({}, {**WEEKLY, "rrules": "FREQ=DAILY", "timezone": "Nowhere/Land"}, "time zone"),
    ],
)
@pytest.mark.parametrize("role", [24, 32], ids=["no editor", "editor"])
def test_a_scan_that_would_not_survive_is_left(modules, tenant, ada, bob, people, attributes, options, reason, role):
    ada.permissions = role
    scan, other = tenant.add_scan(ada, "Delicate", **options), tenant.add_scan(ada, "Plain")
    vars(scan).update(attributes)
    before = settings(tenant)

    result = modules.tenable_user_objects(**people)

    assert (scan.owner, other.owner, settings(tenant)) == (ada, bob, before)
    assert reason in result["left"][0]["reason"] and "Delicate" in result["warnings"][0]


def test_a_web_app_scan_in_the_trash_is_left(modules, sandbox, tenant, ada, people):
    tenant.add_was_config(ada, "Old", scheduled=True).in_trash = True
    assert "trash" in modules.tenable_user_objects(**people)["left"][0]["reason"]
    assert sandbox.writes == []


def test_a_web_app_scan_that_is_deleted_meanwhile_is_not_made_again(modules, tenant, ada, people, intercept):
    config = tenant.add_was_config(ada, "Portal")

    def delete_once_read(exchange, answer):
        reply = answer()
        if exchange.path.endswith(config.uuid):
            tenant.was_configs.clear()
        return reply

    intercept(delete_once_read)
    assert "HTTP 404" in modules.tenable_user_objects(**people)["left"][0]["reason"]
    assert (tenant.was_configs, tenant.jobs) == ([], {})


def test_a_disabled_user_stays_disabled_and_keeps_only_the_scans(modules, ada, bob, people, everything):
    ada.enabled = False
    result = modules.failing.tenable_user_objects(**people)
    assert (ada.enabled, [item.name for item in everything if item.owner is ada]) == (
        False,
        ["Weekly", "Agents", "Retest"],
    )
    assert "who is disabled" in result["left"][0]["reason"]


def test_the_keys_own_scans_need_no_impersonation(modules, sandbox, tenant, bob, people):
    scan = tenant.add_scan(tenant.admin, "Mine")
    modules.tenable_user_objects(**{**people, "username": tenant.admin.username})
    assert (scan.owner, sandbox.writes[0].headers["X-Impersonate"]) == (bob, None)


@pytest.mark.parametrize(
    ("spoil", "complaint"),
    [
        (lambda tenant, bob: setattr(bob, "enabled", False), "is disabled"),
        (lambda tenant, bob: setattr(bob, "permissions", 16), "may not own scans"),
        (lambda tenant, bob: setattr(bob, "permissions", 32), "may not own web app templates"),
        (lambda tenant, bob: setattr(bob, "role", tenant.add_role("Reader", ["TIO_BACKEND.SCAN.READ"])), "(Reader)"),
        (lambda tenant, bob: tenant.policies[0].shares.clear(), "cannot use the scan template 'Baseline'"),
        (lambda tenant, bob: setattr(tenant.was_templates[0], "owner", tenant.admin), "web app template 'Crawl'"),
    ],
)
@pytest.mark.parametrize("check", [False, True])
def test_an_unfit_successor_gets_nothing(modules, sandbox, tenant, bob, people, everything, spoil, complaint, check):
    spoil(tenant, bob)
    result = modules.failing.tenable_user_objects(**people, check=check)
    assert complaint in result["msg"]
    assert (result["changed"], sandbox.writes) == (False, [])


def test_a_custom_role_that_manages_scans_may_own_them(modules, tenant, ada, bob, people):
    bob.role = tenant.add_role("Scanner", ["TIO_BACKEND.SCAN.MANAGE"])
    scan = tenant.add_scan(ada, "Weekly", scheduled=True)
    modules.tenable_user_objects(**people)
    assert scan.owner is bob


def test_a_private_template_that_only_the_owner_sees_is_kept(modules, tenant, bob, people, everything, intercept):
    def hide(exchange, answer):
        is_hidden = exchange.path == "/policies" and "X-Impersonate" not in exchange.headers
        return json_reply({"policies": []}) if is_hidden else answer()

    intercept(hide)
    modules.tenable_user_objects(**people)
    assert (everything[0].owner, everything[0].template) == (bob, tenant.policies[0])


@pytest.mark.parametrize("is_shared", [True, False])
def test_without_a_templates_permissions_the_successors_own_list_decides(
    modules, sandbox, people, everything, is_shared
):
    sandbox.inject(404, path="/permissions/.*", times=None)
    if not is_shared:
        everything[0].template.shares.clear()
    assert modules.any.tenable_user_objects(**people)["failed"] != is_shared
    assert bool(sandbox.writes) == is_shared


def test_an_agent_scan_gets_no_scanner(modules, tenant, ada, bob, people):
    scan = tenant.add_scan(ada, "Agents", scanner_id=None, **TRIGGERED)
    modules.tenable_user_objects(**people)
    assert (scan.owner, scan.settings["scanner_id"]) == (bob, None)


def after_first_update(intercept, item, damage, lasting=False):
    owner, done = item.owner, []

    def rule(exchange, answer):
        reply = answer()
        if (item.owner is not owner and not done) or (done and lasting):
            done.append(damage(item))
        return reply

    intercept(rule)


@pytest.mark.parametrize(
    ("number", "damage", "setting"),
    [
        (0, lambda scan: scan.settings.update(scanner_id="cloud"), "settings.scanner_id"),
        (0, lambda scan: scan.settings.update(enabled=False), "settings.enabled"),
        (0, lambda scan: scan.shares.clear(), "sharing.everyone"),
        (0, lambda scan: scan.credentials.pop(), "credentials."),
        (0, lambda scan: scan.audits.clear(), "audits."),
        (0, lambda scan: scan.plugins.update(DNS="enabled"), "plugins.DNS"),
        (0, lambda scan: setattr(scan, "template", None), "template"),
        (1, lambda template: template.settings.update(settings={}), "settings."),
        (2, lambda config: config.settings.update(settings={}), "request_headers.X-Auth"),
        (3, lambda collection: collection.shares.clear(), "sharing."),
    ],
)
def test_a_changed_setting_is_put_back_and_stops_the_rest(
    modules, sandbox, tenant, ada, people, everything, intercept, number, damage, setting
):
    before = settings(tenant)
    after_first_update(intercept, everything[number], damage)

    result = modules.failing.tenable_user_objects(**people)

    assert setting in result["msg"] and "hunter2" not in json.dumps(result)
    assert (result["put_back"], result["changed"]) == (True, True)
    # The web app scan cannot go back to Ada, whose private template has moved.
    owner = people["successor"] if number == 2 else ada.username
    assert (everything[number].owner.username, settings(tenant)) == (owner, before)
    assert f"belongs to {owner}" in result["msg"]
    assert sandbox.writes[-1].path == sandbox.writes[-2].path
    assert len({sent.path for sent in sandbox.writes}) == len(result["moved"]) + 1


def test_what_cannot_be_put_back_is_named_with_the_saved_copy(modules, people, everything, intercept):
    after_first_update(intercept, everything[0], lambda scan: scan.settings.update(ssh_port="22"), lasting=True)
    result = modules.failing.tenable_user_objects(**people)
    assert "still differs: settings.ssh_port from '2222' to '22'" in result["msg"]
    assert (result["put_back"], people["state_dir"] in result["msg"]) == (False, True)


def test_the_next_run_checks_what_could_not_be_read_back(modules, sandbox, tenant, ada, bob, people, intercept):
    scan, state = tenant.add_scan(ada, "Weekly", scheduled=True), {"is_down": True}
    intercept(lambda _exchange, answer: error_reply(503) if scan.owner is bob and state["is_down"] else answer())
    assert modules.failing.tenable_user_objects(**people)["changed"]
    state["is_down"], scan.settings["enabled"] = False, False

    assert "settings.enabled from True to False" in modules.failing.tenable_user_objects(**people)["msg"]
    assert not modules.tenable_user_objects(**people)["changed"]


@pytest.mark.parametrize("fault", [403, "ignored"])
def test_an_update_without_effect_is_no_success(modules, sandbox, tenant, ada, people, fault):
    tenant.add_scan(ada, "Weekly", scheduled=True)
    sandbox.inject(fault, "PUT")
    result = modules.failing.tenable_user_objects(**people)
    assert (len(sandbox.writes), result.get("differences")) == (1, None)
    assert (result["moved"], [entry["name"] for entry in result["left"]]) == ([], ["Weekly"])


def test_a_job_that_fails_leaves_its_object_and_the_rest_move(modules, tenant, ada, people, everything, intercept):
    def fail(exchange, answer):
        if "/was/" in exchange.path and "/status/" in exchange.path:
            for job in tenant.jobs.values():
                job.work = lambda: False
        return answer()

    intercept(fail)
    assert "reported it as failed" in modules.failing.tenable_user_objects(**people)["msg"]
    assert [item.name for item in everything if item.owner is ada] == ["Portal"]


def test_a_web_app_setting_that_no_request_takes_is_compared_too(modules, tenant, ada, people):
    tenant.add_was_config(ada, "Portal", additional_properties={"team": "Web"})
    assert "additional_properties.team from 'Web'" in modules.failing.tenable_user_objects(**people)["msg"]


def test_the_audit_shows_every_kind_and_embedded_credentials(modules, ada, everything, both_dialects):
    owners = modules.tenable_user_objects_info(usernames=[ada.username], include_embedded_credentials=True)["owners"]
    owned = owners[ada.username]
    assert [(scan["schedule"], scan["embedded_credentials"]) for scan in owned["scans"]] == [
        (WEEKLY["rrules"], ["SSH"]),
        ("TRIGGERED", []),
    ]
    kinds = ("web_app_templates", "shared_collections", "remediation_scans")
    assert [item["name"] for kind in kinds for item in owned[kind]] == ["Crawl", "Ours", "Retest"]


@pytest.mark.parametrize(
    ("add", "waiver"), [("add_was_template", "web_app_scans"), ("add_shared_collection", "no_successor")]
)
def test_what_a_deletion_would_strand_blocks_it(modules, tenant, ada, bob, add, waiver):
    getattr(tenant, add)(ada, "Stranded")
    deletion = {"username": ada.username, "state": "absent", "successor": bob.username}
    assert "(Stranded)" in modules.failing.tenable_user(**deletion)["msg"]
    assert modules.tenable_user(**deletion, waive=[waiver])["changed"]


def test_a_remediation_scan_needs_a_successor(modules, tenant, ada):
    tenant.add_scan(ada, "Retest", remediation=True)
    assert "1 remediation scan" in modules.failing.tenable_user(username=ada.username, state="absent")["msg"]


@pytest.mark.parametrize("status", [403, 404])
def test_a_tenant_without_these_features_deletes_as_before(modules, sandbox, tenant, ada, status):
    sandbox.inject(status, path="/shared-collections|/scans/remediation|/was/v2/user-templates/search", times=None)
    modules.tenable_user(username=ada.username, state="absent")
    assert tenant.user(ada.username) is None


def test_the_saved_copy_of_release_1_1_0_is_still_compared(modules, tenant, ada, bob, people):
    (stored,) = (CHECKOUT / "tests/compatibility/stored/1.1.0/handover").glob("*.json")
    folder = Path(people["state_dir"], tenant.container_uuid, "handover", ada.uuid)
    folder.mkdir(parents=True)
    shutil.copy(stored, folder)
    tenant.add_scan(bob, "Weekly", scheduled=True, ssh_port="2222").id = json.loads(stored.read_bytes())["id"]

    result = modules.failing.tenable_user_objects(**people)

    assert result["differences"] == [{"setting": "settings.ssh_port", "before": "22", "after": "2222"}]
    assert json.loads((folder / stored.name).read_bytes()) == {**json.loads(stored.read_bytes()), "state": "changed"}


@pytest.mark.parametrize("check", [True, False])
@pytest.mark.parametrize("as_list", [True, False])
def test_a_deletion_names_the_scans_that_lose_their_credentials(modules, tenant, ada, bob, check, as_list):
    tenant.add_scan(ada, "Plain")
    tenant.embed_credential(tenant.add_scan(ada, "Signed in"))
    entry = {"username": ada.username, "state": "absent", "successor": bob.username}
    result = (
        modules.tenable_users(users=[entry], check=check) if as_list else modules.tenable_user(**entry, check=check)
    )
    assert any("embedded in these scans: Signed in. " in warning for warning in result["warnings"])


def test_a_scan_that_cannot_be_opened_does_not_hold_up_a_deletion(modules, sandbox, tenant, ada, bob):
    tenant.add_scan(ada, "Imported")
    sandbox.inject(404, path="/editor/.*", times=None)
    result = modules.tenable_user(username=ada.username, state="absent", successor=bob.username)
    assert (tenant.user(ada.username), "could not be checked: Imported" in result["warnings"][0]) == (None, True)


def test_an_outage_of_the_editor_holds_a_deletion_until_it_is_waived(modules, sandbox, tenant, ada, bob):
    tenant.add_scan(ada, "Weekly")
    sandbox.inject(503, path="/editor/.*", times=None)
    options = {"username": ada.username, "state": "absent", "successor": bob.username, "max_wait": 0}

    assert "add unreadable to waive" in modules.failing.tenable_user(**options)["msg"]
    assert sandbox.writes == []

    result = modules.tenable_user(**options, waive=["unreadable"])
    assert (tenant.user(ada.username), "could not be checked: Weekly" in result["warnings"][0]) == (None, True)
