from __future__ import annotations

from datetime import timedelta

import pytest

from extensions.sandbox.records import now
from tests.support.modules import connection_options
from tests.support.playbooks import play

pytestmark = pytest.mark.playbook

NO_ENVIRONMENT = {"TENABLE_ACCESS_KEY": None, "TENABLE_SECRET_KEY": None, "TENABLE_URL": "http://127.0.0.1:9"}


def test_survey_answers_and_names_that_look_like_templates(playbooks, company, tmp_path):
    name = "{{ 7 * 7 }}<b>\u674e@example.com"
    user = company.add_user(name, last_login=now() - timedelta(days=500))
    company.add_scan(user, "{{ nothing }}", scheduled=True)
    run = playbooks.run(
        "review",
        "-vvv",
        tenable_review_dir="",
        tenable_review_dormant_days="",
        tenable_review_disable_dormant="true",
        tenable_review_protected="dana.*\nivy.*",
        tenable_review_max_removals="2",
    )

    assert run.result("review")["disabled"] == ["victor.petrov@example.com", name]
    assert "49<b>" not in run.output
    assert "grace.muller" not in run.output
    assert "DOMContentLoaded" not in run.output
    page = (tmp_path / "tenable-review" / "review.html").read_text(encoding="utf-8")
    assert "{{ 7 * 7 }}&lt;b&gt;\u674e@example.com ({{ nothing }})" in page
    assert "DOMContentLoaded" in page


def test_a_refusal_fails_the_play_after_the_report(playbooks, sandbox, company, tmp_path):
    company.add_user("{{ 7 * 7 }}@example.com", last_login=now() - timedelta(days=500))
    credentials = {f"tenable_{name}": value for name, value in connection_options(sandbox).items()}
    answers = {"tenable_review_disable_dormant": True, "tenable_review_max_removals": 0, "tenable_review_dir": "q3"}
    run = playbooks.run("review", fails=True, env=NO_ENVIRONMENT, **credentials, **answers)

    assert "{{ 7 * 7 }}@example.com" in run.result("review")["msg"]
    assert "49@example.com" not in run.output
    assert (tmp_path / "q3" / "review.html").exists()
    assert not sandbox.writes


def test_check_mode_with_module_defaults(playbooks, sandbox, company, tmp_path):
    role = {"ansible.builtin.include_role": {"name": "accessops.tenable.tenable_review"}}
    plays = play(role, module_defaults={"group/accessops.tenable.all": connection_options(sandbox)})
    run = playbooks.run(plays, "--check", env=NO_ENVIRONMENT, tenable_review_disable_dormant=True)

    assert len(run.result("review")["disabled"]) == 3
    assert not (tmp_path / "tenable-review").exists()
    assert not sandbox.writes


def test_each_inventory_host_has_its_own_folder(playbooks, sandbox, company, tmp_path):
    playbooks.run("review", "-i", "eu,us,", tenable_hosts="all", tenable_review_disable_dormant="false")
    assert sorted(path.parent.name for path in tmp_path.glob("tenable-review/*/review.json")) == ["eu", "us"]
    assert not sandbox.writes


def test_a_roster_and_its_options_as_a_survey_sends_them(playbooks, company, tmp_path):
    rows = "Login;Gone;Lead\nsofia.rossi@example.com;2020-01-31;\nivy.tran@example.com;;{{ 7 * 7 }}\n"
    (tmp_path / "staff.csv").write_text(rows + "noah.berg@example.com;;ivy.tran@example.com\n")
    answers = {
        "tenable_review_roster": "staff.csv",
        "tenable_review_roster_options": "columns: {expires: Gone, manager: Lead}",
        "tenable_review_reviewer": "ciso@example.com",
        "tenable_review_leaver_hours": "",
    }
    run = playbooks.run("review", "-vvv", awx_job_id=1, **answers)

    assert run.result("review")["findings"]["left_but_enabled"] == 1
    summary = run.result("review")["summary_text"]
    assert ("tenable_review_dir" in summary[-2], str(playbooks.folder) in " ".join(summary)) == (True, False)
    assert sorted(run.result("review")["sheets"].values()) == ["ciso@example.com", "ivy.tran@example.com"]
    assert ("{{ 7 * 7 }}" in run.output, "noah.berg" in run.output) == (True, False)
    missing = playbooks.run("review", fails=True, tenable_review_roster="lost.csv")
    assert "There is no roster file lost.csv" in missing.result("review")["msg"]
