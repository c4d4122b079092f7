"""People keep AWX's playbooks and copies of roles in a repository of their own, so a new collection meets old ones."""

from __future__ import annotations

import shutil
from pathlib import Path

import pytest

from tests.support.playbooks import play

pytestmark = pytest.mark.playbook

RELEASED = Path(__file__).parent / "playbooks"
LEAVER, SUCCESSOR, NEW = "lena.fischer@example.com", "omar.haddad@example.com", "new@example.com"
# The playbooks of a workflow's first job. Those of 1.0.0 only imported the collection's.
FIRST_JOBS = {"1.0.0": ("offboard", "sync"), "1.1.0": (Path("audit.yml"), Path("sync.yml"))}


def check_out(release, folder):
    shutil.copytree(RELEASED / release, folder, dirs_exist_ok=True)
    (folder / "roster.csv").write_text(f"username\n{NEW}\n")


@pytest.mark.parametrize("release", FIRST_JOBS)
def test_an_approved_deletion(playbooks, company, tmp_path, release):
    check_out(release, tmp_path)
    answers = {"awx_job_id": 7, "tenable_offboard_users": LEAVER, "tenable_offboard_successor": SUCCESSOR}
    artifacts = playbooks.run(FIRST_JOBS[release][0], **answers).stats
    assert not company.user(LEAVER).enabled

    playbooks.run(Path("delete_audited.yml"), **answers, **artifacts)

    assert company.user(LEAVER) is None


@pytest.mark.parametrize("release", FIRST_JOBS)
def test_an_approved_plan(playbooks, company, tmp_path, release):
    check_out(release, tmp_path)
    answers = {"awx_job_id": 7, "tenable_sync_roster": "roster.csv"}
    artifacts = playbooks.run(FIRST_JOBS[release][1], "--check", **answers).stats
    assert company.user(NEW) is None

    playbooks.run(Path("apply_plan.yml"), **answers, **artifacts)

    assert company.user(NEW).enabled


def test_an_approved_tenant_file(playbooks, modules, company, tmp_path):
    check_out("1.1.0", tmp_path)
    modules.tenable_export(file=str(tmp_path / "tenant.yml"))
    level, company.user(SUCCESSOR).permissions = company.user(SUCCESSOR).permissions, 16
    artifacts = playbooks.run(Path("tenant_file.yml"), "--check", awx_job_id=7).stats
    assert "The plan is not empty" in playbooks.run(Path("empty_plan.yml"), fails=True, **artifacts).output

    playbooks.run(Path("apply_tenant_plan.yml"), awx_job_id=8, **artifacts)

    assert company.user(SUCCESSOR).permissions == level


def test_an_audit_that_finds_nobody(playbooks, company, tmp_path):
    check_out("1.1.0", tmp_path)
    answers = {"awx_job_id": 7, "tenable_offboard_users": NEW, "tenable_offboard_missing_ok": True}
    audit = playbooks.run(Path("audit.yml"), fails=True, **answers)

    assert "no deletion to approve" in audit.output
    playbooks.run(Path("empty_audit.yml"), **audit.stats)


def test_the_published_review(playbooks, company, tmp_path):
    check_out("1.1.0", tmp_path)
    assert LEAVER in playbooks.run(Path("review.yml"), awx_job_id=7).stats["tenable_review_csv"]["localhost"]


@pytest.mark.parametrize("release", FIRST_JOBS)
def test_a_copy_of_the_role_sync(playbooks, company, tmp_path, release):
    check_out(release, tmp_path)

    run = playbooks.run(play(roles=["tenable_sync"]), tenable_sync_roster="roster.csv")

    assert company.user(NEW).enabled
    assert ("Show the plan" in run.output, f"create {NEW}" in run.output) == (True, True)


def test_a_copy_of_the_role_offboard_fails_after_its_report(playbooks, company, tmp_path):
    check_out("1.1.0", tmp_path)

    run = playbooks.run(play(roles=["tenable_offboard"]), fails=True, tenable_offboard_users=[LEAVER, NEW])

    assert [person["status"] for person in run.result("offboard")["users"]] == ["disabled", "not_found"]
    assert not company.user(LEAVER).enabled
