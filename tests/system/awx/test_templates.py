"""The job templates that have a survey."""

from __future__ import annotations

import csv
import json

import pytest
import trustme

from extensions.sandbox import Sandbox, Tenant, populate
from tests.support.marks import age_marks, left, marks_in
from tests.support.reviews import decide
from tests.system.awx.jobs import credential_for
from tests.unit.http.servers import tls_context

ADA, BOB, LENA, OMAR = "ada@example.com", "bob@example.com", "lena.fischer@example.com", "omar.haddad@example.com"
PASSWORD = "Tr1cky-{{ 7 * 7 }}-word"


def test_onboard_takes_a_password_from_the_survey_and_never_shows_it(awx, company):
    awx.verbosity = 4
    job = awx.launch(
        "Tenable onboard",
        tenable_onboard_users=f"{ADA}\r\n\r\n {BOB}\n",
        tenable_onboard_groups="Auditors\nSOC Analysts",
        tenable_onboard_password=PASSWORD,
    )

    assert job.result("onboard")["summary"] == {"created": 2}
    for user in map(company.user, (ADA, BOB)):
        assert (user.permissions, user.password, user.password_temporary) == (32, PASSWORD, True)
        assert company.groups_of(user) == ["Auditors", "SOC Analysts"]


@pytest.mark.parametrize(
    ("folder", "says"),
    [("", ""), ("{disk}/project", "is thrown away with the job"), ("{disk}-unmounted", "does not exist")],
    ids=["none", "on the job's disk", "not mounted"],
)
def test_onboard_generates_no_password_that_would_be_lost(awx, sandbox, folder, says):
    awx.inventory_variables["tenable_onboard_password_dir"] = folder.format(disk=awx.disk)

    job = awx.launch("Tenable onboard", ends="failed", tenable_onboard_users=ADA)

    assert "nowhere to keep a generated password" in job.result("onboard")["msg"]
    assert says in " ".join(job.output.split())
    assert sandbox.writes == []


def test_onboard_leaves_a_generated_password_on_the_volume_only(awx, company, tmp_path):
    volume = tmp_path / "volume"
    volume.mkdir()
    awx.inventory_variables["tenable_onboard_password_dir"] = str(volume)
    awx.verbosity = 4

    job = awx.launch("Tenable onboard", tenable_onboard_users=ADA)

    (file,) = volume.iterdir()
    assert job.result("onboard")["users"][0]["password_file"] == str(file)
    assert file.read_text().strip() == company.user(ADA).password
    is_on_root_disk = volume.stat().st_dev == volume.parents[-1].stat().st_dev
    assert ("not on a mounted volume" in " ".join(job.output.split())) == is_on_root_disk


@pytest.mark.parametrize("is_kept", [True, False], ids=["state kept", "state lost"])
def test_required_mfa_is_sent_again_only_without_a_state_folder(awx, company, sandbox, tmp_path, is_kept):
    if is_kept:
        awx.credential["state_dir"] = str(tmp_path / "volume")
    answers = {"tenable_onboard_users": ADA, "tenable_onboard_sso_only": "true", "tenable_onboard_mfa_required": "true"}
    awx.launch("Tenable onboard", **answers)
    assert (company.user(ADA).mfa_required, company.user(ADA).password_permitted) == (True, False)
    sandbox.clear_requests()

    again = awx.launch("Tenable onboard", **answers)

    assert (again.result("onboard")["changed"], len(sandbox.writes)) == ((False, 0) if is_kept else (True, 1))


def test_offboard_only_disables_by_default_and_publishes_the_evidence(awx, company):
    job = awx.launch("Tenable offboard", tenable_offboard_users=LENA, tenable_offboard_waive=[])

    evidence = job.result("offboard")["users"][0]["evidence"]
    assert not company.user(LENA).enabled
    assert (evidence["account"]["uuid"], len(evidence["audit"]["owned"]["scans"])) == (company.user(LENA).uuid, 3)
    assert str(awx.disk) not in job.output


def test_offboard_counts_a_grace_period_from_its_mark(awx, company):
    job = awx.launch(
        "Tenable offboard",
        tenable_offboard_users=f"{LENA}\nmarcus.webb@example.com",
        tenable_offboard_delete="true",
        tenable_offboard_successor=OMAR,
        tenable_offboard_grace_days=30,
    )

    assert [person["status"] for person in job.result("offboard")["users"]] == ["waiting", "waiting"]
    assert (company.user(LENA).enabled, marks_in(company)) == (False, {left(): [LENA, "marcus.webb@example.com"]})


def test_expire_ends_what_the_survey_lent(awx, company):
    answers = {"users": OMAR, "role": "administrator", "duration": "4h"}
    awx.launch("Tenable elevate", **{f"tenable_elevate_{name}": answer for name, answer in answers.items()})
    assert company.user(OMAR).permissions == 64
    age_marks(company, hours=5)
    awx.launch("Tenable expire")
    assert (company.user(OMAR).permissions, marks_in(company)) == (40, {})


def test_elevate_trusts_the_credentials_certificate(awx, company):
    authority = trustme.CA()
    with Sandbox(company, tls=tls_context(authority)) as box:
        awx.credential = {**credential_for(box), "ca_certificates": authority.cert_pem.bytes().decode()}
        awx.credential.update(rate_limit="0", timeout="20", max_wait="5")
        awx.launch("Tenable elevate", tenable_elevate_users=OMAR, tenable_elevate_role="administrator")

    assert company.user(OMAR).permissions == 64


def test_contain_keeps_the_record_in_its_artifact(awx, company):
    tom = company.user("tom.becker@example.com")

    result = awx.launch("Tenable contain", tenable_contain_users=tom.username).result("contain")

    assert (tom.enabled, result["users"][0]["previous_role"]) == (False, "Administrator")
    assert any("tenable_contain_report" in line for line in result["summary_text"])


def test_keys_of_another_tenant_than_the_credential_names_change_nothing(awx, sandbox):
    awx.credential["tenant"] = Tenant().container_uuid

    job = awx.launch("Tenable offboard", ends="failed", tenable_offboard_users=LENA)

    assert (awx.credential["tenant"] in job.result("offboard")["msg"], sandbox.writes) == (True, [])


def test_sync_reads_a_roster_in_the_project(awx, company):
    awx.files["roster.csv"] = f"username,role,groups\n{ADA},standard,Auditors\n"

    job = awx.launch("Tenable sync")

    assert [entry["username"] for entry in job.result("sync")["plan"]] == [ADA]
    assert company.groups_of(company.user(ADA)) == ["Auditors"]
    assert company.user(LENA).enabled


def test_verify_leads_with_its_verdict(awx, sandbox):
    assert "ready for use" in awx.launch("Tenable verify").result("verify")["summary_text"][0]
    assert sandbox.writes == []


def test_the_exported_artifact_is_applied_with_a_ticket_and_a_journal(awx, company, tmp_path):
    awx.files["tenant.yml"] = awx.launch("Tenable export").artifacts["tenable_exported_file"]["localhost"]
    awx.inventory_variables["tenable_journal"] = str(tmp_path / "journal.jsonl")
    level, company.user(OMAR).permissions = company.user(OMAR).permissions, 16

    awx.launch("Tenable apply", tenable_ticket="CHG-{{ 7 * 7 }}")

    assert company.user(OMAR).permissions == level
    assert json.loads((tmp_path / "journal.jsonl").read_text())["ticket"] == "CHG-{{ 7 * 7 }}"


def test_review_publishes_every_user(awx, company, sandbox):
    job = awx.launch("Tenable review")

    rows = csv.DictReader(job.artifacts["tenable_review_csv"]["localhost"].lstrip("\ufeff").splitlines())
    assert {row["username"] for row in rows} == {user.username for user in company.users.values()}
    assert (job.result("review")["findings"]["dormant"], sandbox.writes) == (2, [])
    assert (str(awx.disk) in job.output, "set tenable_review_dir to a path on a volume" in job.output) == (False, True)


def test_a_review_on_a_volume_is_certified_by_a_later_job(awx, company, tmp_path):
    volume = tmp_path / "volume"
    awx.inventory_variables.update(tenable_review_dir=str(volume), tenable_certify_dir=str(volume))
    awx.launch("Tenable review", tenable_review_reviewer="ciso@example.com")
    decide(volume, {"ivy.tran": "revoke"}, "keep")

    job = awx.launch("Tenable certify", tenable_certify_require_complete="true")
    assert (job.result("certify")["complete"], company.user("ivy.tran@example.com").enabled) == (True, False)


def test_a_check_job_changes_nothing(awx, sandbox):
    job = awx.launch(
        "Tenable review",
        job_type="check",
        tenable_review_disable_dormant="true",
        tenable_review_protected="victor.*\nivy.*",
    )

    assert (job.result("review")["disabled"], sandbox.writes) == (["dana.whitfield@example.com"], [])


@pytest.mark.parametrize("fault", ["revoked keys", "keys not injected"])
def test_one_of_three_tenants_fails_alone(awx, company, sandbox, tmp_path, fault):
    with Sandbox(populate(Tenant())) as apac, Sandbox(populate(Tenant())) as amer:
        awx.hosts = {"localhost": awx.hosts["localhost"]}
        for name, box in (("apac", apac), ("amer", amer)):
            keys = credential_for(box)
            awx.hosts[name] = {"tenable_url": keys.pop("url")}
            awx.hosts[name].update({f"tenable_{key}": f"{{{{ {name}_{key} }}}}" for key in keys})
            if name == "amer" or fault == "revoked keys":
                awx.other_credential.update({f"{name}_{key}": value for key, value in keys.items()})
        apac.tenant.issue_keys(apac.tenant.admin)
        awx.inventory_variables["tenable_offboard_evidence_dir"] = str(tmp_path / "volume")

        job = awx.launch("Tenable offboard", ends="failed", tenable_offboard_users=LENA)

    assert [box.tenant.user(LENA).enabled for box in (sandbox, apac, amer)] == [False, True, False]
    report = job.artifacts["tenable_offboard_report"]
    assert (report["localhost"]["failed"], report["amer"]["failed"]) == (False, False)
    if fault == "revoked keys":
        assert (report["apac"]["failed"], report["apac"]["status"]) == (True, 401)
    else:
        assert ("'apac_access_key' is undefined" in job.output, apac.requests) == (True, [])
    kept = {json.loads(file.read_text())["tenant"] for file in tmp_path.glob("volume/**/*.json")}
    assert kept == {company.container_uuid, amer.tenant.container_uuid}
