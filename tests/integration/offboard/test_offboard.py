"""tenable_offboard: disable, audit, delete."""

from __future__ import annotations

import shutil
import stat
from datetime import datetime, timedelta, timezone
from pathlib import Path

import pytest

from tests.support.leavers import IVY, LENA, OMAR, evidence_of, statuses


def test_by_default_it_disables_and_writes_evidence(offboard, company, sandbox, both_dialects):
    lena = company.user(LENA)
    company.was_licensed = False
    company.add_event("session.create", lena, fields={"sessionToken": "live-token"})

    result = offboard(LENA)

    evidence, file = evidence_of(result), Path(result["users"][0]["evidence_file"])
    assert (statuses(result), lena.enabled) == (["disabled"], False)
    assert evidence == result["users"][0]["evidence"]
    assert (evidence["version"], evidence["account"]["uuid"]) == (1, lena.uuid)
    assert (evidence["account"]["role"], evidence["account"]["groups"]) == ("Scan Manager", ["Vulnerability Team"])
    audit = evidence["audit"]
    assert [permission["name"] for permission in audit["permissions"]] == ["Berlin site owner"]
    assert [scan["name"] for scan in audit["stopped_scans"]] == ["Weekly production servers", "Weekly PCI segment"]
    assert (len(audit["owned"]["scans"]), audit["not_licensed"]) == (3, ["web_app_scans"])
    assert "saved searches" in audit["destroyed_by_deletion"]
    assert "session.create" in file.read_text()
    assert "live-token" not in file.read_text()
    assert stat.S_IMODE(file.stat().st_mode) == 0o600

    sandbox.clear_requests()
    again = offboard(LENA)
    assert (again["changed"], sandbox.writes, evidence_of(again)) == (False, [], evidence)


def test_deletes_and_hands_over_and_a_rerun_keeps_the_evidence(offboard, company, both_dialects):
    scans = [scan for scan in company.scans if scan.owner.username == LENA]

    result = offboard(LENA, delete=True, successor=OMAR)

    evidence = evidence_of(result)
    assert (statuses(result), company.user(LENA)) == (["deleted"], None)
    assert {scan.owner.username for scan in scans} == {OMAR}
    assert (evidence["successor"], bool(evidence["deleted_at"])) == (OMAR, True)
    again = offboard(LENA, delete=True, successor=OMAR)
    assert (statuses(again), again["changed"], evidence_of(again)) == (["deleted"], False, evidence)


def test_a_later_audit_that_finds_less_removes_nothing(offboard, company, sandbox):
    first = evidence_of(offboard(LENA))
    company.scans.clear()
    company.add_policy(company.user(LENA), "Found later")
    sandbox.inject(500, path="/api/v3/.*", times=None)

    second = evidence_of(offboard(LENA))

    assert second["audit"]["owned"]["scans"] == first["audit"]["owned"]["scans"]
    assert second["audit"]["permissions"] == first["audit"]["permissions"]
    assert (second["audit"]["owned"]["policies"][-1]["name"], second["unreadable"]) == ("Found later", ["permissions"])


def test_check_mode_predicts_and_leaves_no_trace(offboard, sandbox, folder):
    result = offboard(LENA, delete=True, successor=OMAR, check=True)
    assert (statuses(result), result["changed"], sandbox.writes, folder.exists()) == (["deleted"], True, [], False)


def test_everyone_is_disabled_first_whatever_else_is_on_the_list(offboard, company, sandbox):
    for name in ("svc-pipeline", "svc-siem"):
        company.user(f"{name}@example.com").password_permitted = True
        company.user(f"{name}@example.com").last_login = datetime.now(timezone.utc)
    listed = ["lena.fisher@example.com", "admin@example.com", "secops@example.com", "not a name", IVY, LENA]

    result = offboard(*listed, delete=True, fails=True)

    assert statuses(result) == ["not_found", "blocked", "blocked", "not_found", "deleted", "blocked"]
    reasons = [" ".join(person["reasons"]) for person in result["users"]]
    assert f"Did you mean '{LENA}'" in reasons[0]
    assert "key's own account" in reasons[1]
    assert "svc-pipeline@example.com, svc-siem@example.com" in reasons[2]
    assert "Name a successor" in reasons[5]
    assert [write.method for write in sandbox.writes] == ["PUT", "PUT", "DELETE"]
    assert (result["changed"], company.user(LENA).enabled) == (True, False)


def test_a_disable_that_fails_blocks_only_that_person(offboard, company, sandbox):
    sandbox.inject(500, "PUT", f"/users/{company.user(LENA).id}/enabled", times=None)

    result = offboard(LENA, IVY, fails=True)

    assert (statuses(result), result["status"]) == (["blocked", "disabled"], 500)
    assert "may still be enabled" in result["msg"]


def test_dead_keys_stop_the_run_and_say_who_is_still_enabled(offboard, sandbox):
    sandbox.inject(401, "PUT", skip=1)

    result = offboard(LENA, IVY, OMAR, fails=True)

    assert (result["status"], result["changed"], len(sandbox.writes)) == (401, True, 2)
    assert ["may still be enabled" in person["reasons"][0] for person in result["users"]] == [False, True, True]


def test_missing_ok_allows_strangers_and_an_empty_feed(offboard):
    assert statuses(offboard("stranger@example.com", missing_ok=True)) == ["not_found"]
    assert offboard(missing_ok=True)["users"] == []
    assert "users is empty" in offboard(fails=True)["msg"]


def test_an_email_match_is_deleted_only_once_the_evidence_pins_it(offboard, company):
    company.user(IVY).email = "ivy@example.com"

    first = offboard("ivy@example.com", delete=True, fails=True)
    assert (statuses(first), first["users"][0]["matched_by"], company.user(IVY).enabled) == (
        ["blocked"],
        "email",
        False,
    )

    assert statuses(offboard("ivy@example.com", delete=True)) == ["deleted"]
    assert company.user(IVY) is None


@pytest.mark.parametrize("remembered_by", ["evidence", "activity log"])
def test_a_rerun_does_not_slide_on_to_a_service_account(offboard, company, folder, both_dialects, remembered_by):
    robot = company.add_user("svc-ivy@example.com", email=IVY)
    assert offboard(IVY, delete=True)["users"][0]["shares_email_with"] == [robot.username]
    if remembered_by == "evidence":
        company.events.clear()
    else:
        shutil.rmtree(folder)

    again = offboard(IVY, delete=True)

    assert (statuses(again), again["changed"], robot.enabled) == (["deleted"], False, True)
    assert robot.username in again["warnings"][0]


def test_an_email_match_is_not_pinned_while_the_log_cannot_say_who_was_deleted(offboard, company, sandbox):
    robot = company.add_user("svc-gone@example.com", email="gone@example.com")
    sandbox.inject(500, path="/audit-log/.*", times=None)

    for _run in range(2):
        assert statuses(offboard("gone@example.com", delete=True, waive=["unreadable"], fails=True)) == ["blocked"]
    assert company.user(robot.username)


def test_two_entries_for_one_account_delete_it_once(offboard, company, sandbox):
    company.user(IVY).email = "ivy@example.com"
    assert statuses(offboard("ivy@example.com", IVY, f" {IVY.upper()} ", delete=True)) == ["deleted", "deleted"]
    assert len(sandbox.writes) == 2


def test_someone_who_returns_and_leaves_again_gets_a_new_file_and_a_new_grace_period(
    offboard, company, folder, days_pass
):
    offboard(IVY, delete=True)
    days_pass(400)
    company.add_user(IVY)

    assert statuses(offboard(IVY, delete=True, grace_days=30)) == ["waiting"]
    assert len(list(folder.iterdir())) == 2


@pytest.mark.parametrize(
    ("lost", "status"),
    [((), "deleted"), (("log",), "deleted"), (("evidence",), "waiting"), (("log", "evidence"), "waiting")],
)
def test_grace_counts_from_the_evidence_or_now(offboard, company, folder, days_pass, lost, status):
    assert statuses(offboard(IVY, delete=True, grace_days=30)) == ["waiting"]
    days_pass(29)
    assert statuses(offboard(IVY, delete=True, grace_days=30)) == ["waiting"]
    days_pass(2)
    if "log" in lost:
        company.events.clear()
    if "evidence" in lost:
        shutil.rmtree(folder)

    assert statuses(offboard(IVY, delete=True, grace_days=30, evidence_kept="evidence" not in lost)) == [status]


@pytest.mark.parametrize("disabled_again", [False, True])
def test_grace_restarts_after_the_account_was_enabled(offboard, modules, days_pass, disabled_again):
    offboard(IVY)
    days_pass(31)
    modules.tenable_user(username=IVY, enabled=True)
    modules.tenable_user(username=IVY, enabled=not disabled_again)

    result = offboard(IVY, delete=True, grace_days=30)

    assert statuses(result) == ["waiting"]
    assert result["users"][0]["deletable_from"][:10] == str((datetime.now(timezone.utc) + timedelta(days=30)).date())


@pytest.mark.parametrize("path", ["/scans", "/api/v3/.*", "/audit-log/.*", "/groups"])
def test_no_deletion_follows_an_incomplete_audit(offboard, company, sandbox, path):
    sandbox.inject(502, path=path, times=None)

    assert statuses(offboard(LENA, delete=True, successor=OMAR, fails=True)) == ["blocked"]
    assert not company.user(LENA).enabled
    assert evidence_of(offboard(LENA, delete=True, successor=OMAR, waive=["unreadable"]))["waived"] == ["unreadable"]


def test_without_evidence_on_disk_it_disables_but_never_deletes(offboard, company):
    result = offboard(IVY, delete=True, waive=["unreadable"], evidence_dir="/dev/null/evidence", fails=True)
    assert "evidence could not be written" in result["msg"]
    assert company.user(IVY).enabled is False


def test_damaged_evidence_is_kept_and_blocks_only_its_own_person(offboard, company):
    file = Path(offboard(IVY)["users"][0]["evidence_file"])
    file.write_text("{")

    result = offboard(IVY, LENA, delete=True, successor=OMAR, fails=True)

    assert (statuses(result), file.read_text()) == (["blocked", "deleted"], "{")


def test_another_tenants_evidence_is_ignored(offboard, company):
    file = Path(offboard(IVY, delete=True)["users"][0]["evidence_file"])
    file.write_text(file.read_text().replace(company.container_uuid, "another"))
    company.events.clear()

    assert statuses(offboard(IVY, fails=True)) == ["not_found"]


def test_an_unknown_successor_blocks_only_the_deletions(offboard, company):
    options = {"successor": "omar.hadad@example.com", "waive": ["no_successor"]}

    result = offboard(LENA, IVY, delete=True, fails=True, **options)

    assert (statuses(result), company.user(LENA).enabled, company.user(IVY).enabled) == (["blocked"] * 2, False, False)
    assert f"Did you mean '{OMAR}'" in result["msg"]
    assert "successor is not known" in offboard(LENA, **options)["warnings"][0]


def test_a_successor_who_is_leaving_too_takes_nothing(offboard, company):
    result = offboard(LENA, OMAR, delete=True, successor=OMAR, fails=True)
    assert statuses(result) == ["blocked", "blocked"]
    assert "leaving too" in result["msg"]


def test_a_hostile_username_stays_inside_the_folder(offboard, company, folder):
    company.add_user("placeholder@example.com").username = "../../Ünï\n{{ x }}@example.com"

    result = offboard("../../ünï\n{{ x }}@example.com")

    assert Path(result["users"][0]["evidence_file"]).resolve().parent == folder
