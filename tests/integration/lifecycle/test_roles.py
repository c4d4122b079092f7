"""What only ansible-playbook can show about the roles: credentials, hosts, survey answers and paths."""

from __future__ import annotations

import getpass
import json
import shutil
import subprocess
import time

import psutil
import pytest
import yaml

from extensions.sandbox import Sandbox, Tenant, populate, server
from tests.support.modules import connection_options
from tests.support.playbooks import play
from tools.collection import CHECKOUT

pytestmark = pytest.mark.playbook

ADA, BOB, LENA, OMAR = "ada@example.com", "bob@example.com", "lena.fischer@example.com", "omar.haddad@example.com"
EXAMPLE_ROSTER = CHECKOUT / "examples" / "roster.csv"
ROLES = ("onboard", "elevate", "sync", "review", "offboard", "verify")
ANSWERS = {
    "tenable_onboard_users": ADA,
    "tenable_elevate_users": OMAR,
    "tenable_elevate_role": "administrator",
    "tenable_sync_users": BOB,
    "tenable_offboard_users": LENA,
}


def every_role(**keywords):
    return play(roles=[f"accessops.tenable.tenable_{role}" for role in ROLES], **keywords)


def summaries(run):
    """The lines of each task Summary that succeeded."""
    shown = run.output.partition("PLAY RECAP")[0].split("ok: [localhost] => ")[1:]
    return [json.JSONDecoder().raw_decode(text)[0]["msg"] for text in shown]


@pytest.mark.parametrize("source", ["environment", "module_defaults", "variables"])
def test_every_role_takes_credentials_from_each_source(playbooks, company, sandbox, source):
    options = connection_options(sandbox)
    keywords = {
        "environment": {},
        "module_defaults": {"module_defaults": {"group/accessops.tenable.all": options}},
        "variables": {
            "vars": {"vaulted": options, **{f"tenable_{key}": f"{{{{ vaulted.{key} }}}}" for key in options}}
        },
    }[source]

    with Sandbox() as decoy:
        run = playbooks.run(every_role(**keywords), env=None if source == "environment" else decoy.env(), **ANSWERS)

    assert decoy.requests == []
    assert [run.result(role)["failed"] for role in ROLES] == [False] * len(ROLES)
    assert (company.user(ADA).permissions, company.user(BOB).permissions, company.user(OMAR).permissions) == (
        32,
        16,
        64,
    )
    assert not company.user(LENA).enabled
    assert "[WARNING]" not in run.output
    # ansible-core 2.16 says this of the task that it adds itself to validate a role's arguments.
    assert "DEPRECATION" not in run.output.replace("[DEPRECATION WARNING]: Using a mapping for `action`", "")


def test_every_role_works_in_check_mode(playbooks, company, sandbox, tmp_path):
    run = playbooks.run(every_role(), "--check", "--diff", **ANSWERS)

    assert [run.result(role)["changed"] for role in ("onboard", "elevate", "sync", "offboard")] == [True] * 4
    assert sandbox.writes == []
    assert list(tmp_path.glob("tenable-[pe]*")) == []


@pytest.mark.parametrize("keywords", [{}, {"environment": {"ANY": "value"}}], ids=["plain", "with an environment"])
def test_each_role_publishes_the_result_that_it_sets(playbooks, company, keywords):
    results = {role: f"{{{{ tenable_{role}_result }}}}" for role in ROLES}
    tasks = [{"ansible.builtin.set_stats": {"data": {"results": results}}}]

    run = playbooks.run(every_role(tasks=tasks, **keywords), **ANSWERS)

    assert {role: run.result(role) for role in ROLES} == run.stats["results"]
    assert run.result("sync")["plan"][0]["username"] == BOB


def test_a_module_outside_the_roles_publishes_nothing(playbooks, tenant):
    task = {"accessops.tenable.tenable_users": {"users": [ADA]}}
    run = playbooks.run(play(task, roles=["accessops.tenable.tenable_review"]))
    assert (list(run.stats), tenant.user(ADA).enabled) == (["tenable_review_report"], True)


def test_a_renamed_copy_of_a_role_works_like_the_original(playbooks, company, sandbox, tmp_path):
    shutil.copytree(CHECKOUT / "roles" / "tenable_offboard", tmp_path / "roles" / "leavers")
    variables = {f"tenable_{key}": value for key, value in connection_options(sandbox).items()}
    # People's own variables. The last is no slip, because the real one is given too, if only with its default.
    own = {"ticket": 7, "user": LENA, "grace_day": "Monday", "grace_days": 0}
    variables.update({f"tenable_offboard_{name}": value for name, value in own.items()})
    include = {"ansible.builtin.include_role": {"name": "leavers"}}
    tasks = [
        {**include, "loop": [LENA, OMAR], "vars": {"tenable_offboard_users": "{{ item }}"}},
        {"accessops.tenable.tenable_user": {"username": ADA}, "vars": {"tenable_tenant": "{{ omit }}"}},
        {"accessops.tenable.tenable_user_info": {"url": "http://127.0.0.1:9", "max_wait": 0}, "ignore_errors": True},
    ]
    audited = {"tenable_offboard_users": ADA, "tenable_offboard_audited": {"localhost": {"users": []}}}

    with Sandbox() as decoy:
        run = playbooks.run(play(*tasks, vars=variables), env=decoy.env())
        refused = playbooks.run(play(include, vars={**variables, **audited}), env=decoy.env(), fails=True)

    assert decoy.requests == []
    assert [company.user(name).enabled for name in (LENA, OMAR, ADA)] == [False, False, True]
    assert "has no finished audit" in refused.result("offboard")["msg"]
    report = run.result("offboard")
    assert [person["entry"] for person in report["users"]] == [LENA, OMAR]
    assert [each.keys() for each in report["runs"]] == [report.keys() - {"runs"}] * 2
    assert ([len(each["users"]) for each in report["runs"]], report["summary"]["disabled"]) == ([1, 1], 2)
    said = " ".join(run.output.split())
    assert said.count("The option url and the variable tenable_url differ") == 1
    assert "Could not connect to http://127.0.0.1:9" in said


def test_a_copy_of_the_first_release_refuses_an_approval_that_it_would_ignore(playbooks, company):
    def main_task(user, audited):
        return {
            "accessops.tenable.tenable_offboard": {"users": [user], "evidence_dir": "evidence"},
            "register": "_tenable_offboard_run",
            "vars": {"tenable_offboard_audited": audited},
        }

    run = playbooks.run(play(main_task(LENA, ""), main_task(OMAR, {"localhost": {"users": []}})), fails=True)

    assert [company.user(name).enabled for name in (LENA, OMAR)] == [False, True]
    assert "tenable_offboard_audited is set, but this copy of a role does not pass it on" in run.output


def test_a_variable_of_ones_own_is_no_slip_wherever_the_real_one_is_set(playbooks, company, tmp_path):
    (tmp_path / "site.yml").write_text("tenable_offboard_grace_days: 0\ntenable_offboard_grace_day: Monday\n")
    (tmp_path / "people.csv").write_text(f"username\n{ADA}\n")
    roles = [
        {"role": "accessops.tenable.tenable_offboard", "tenable_offboard_delete": False},
        {"role": "accessops.tenable.tenable_sync", "tenable_sync_roster": "people.csv"},
    ]
    own = {"tenable_offboard_deleted": 3, "tenable_sync_user": BOB}
    files = [["absent.yml", "{{ 'site' }}.yml"]]

    playbooks.run(play(roles=roles, vars=own, vars_files=files), tenable_offboard_users=LENA)

    assert (company.user(LENA).enabled, company.user(ADA).enabled) == (False, True)


def test_a_refused_answer_is_published_as_text(playbooks, company, tmp_path):
    (tmp_path / "answers.yml").write_text('tenable_offboard_users: !unsafe "a{{ 6 * 7 }}@example.com"')
    audited = {"localhost": {"users": []}}

    run = playbooks.run("offboard", "-e", "@answers.yml", fails=True, tenable_offboard_audited=audited)

    assert run.result("offboard")["failed"]
    assert "a{{ 6 * 7 }}@example.com has no finished audit" in run.result("offboard")["msg"]


def test_survey_answers_are_text_and_blank_means_not_given(playbooks, company, tmp_path):
    playbooks.run(
        "onboard",
        env={"TENABLE_STATE_DIR": "kept"},
        tenable_onboard_users=f"{ADA}\r\n\r\n {BOB} , cy@example.com\n",
        tenable_onboard_role="0",
        tenable_onboard_groups="Auditors\nSOC Analysts",
        tenable_onboard_sso_only="false",
        tenable_onboard_mfa_required="",
        tenable_onboard_password="",
        tenable_onboard_password_dir="",
        tenable_url="",
    )

    for user in map(company.user, (ADA, BOB, "cy@example.com")):
        assert (user.permissions, user.password_permitted, user.mfa_required) == (0, True, False)
        assert company.groups_of(user) == ["Auditors", "SOC Analysts"]
    assert len(list((tmp_path / "tenable-passwords").iterdir())) == len(list(tmp_path.glob("kept/*/*"))) == 3


@pytest.mark.parametrize(
    ("playbook", "arguments", "says"),
    [
        ("offboard", ["-e", f"tenable_offboard_users={LENA}, {OMAR}"], "would be lost"),
        ("offboard", ["-e", f"tenable_offboard_users={LENA},"], "ends with a comma"),
        ("offboard", ["-e", f"tenable_offboard_users={LENA} tenable_hosts=localhost,prdo"], "matches no host"),
        ("elevate", ["-e", f"tenable_elevate_users={OMAR} tenable_elevate_role="], "required arguments: role"),
        ("offboard", ["-e", f"tenable_offboard_users={LENA} tenable_url={{{{typo}}}}"], "tenable_url refers to"),
        ("offboard", ["-e", f"tenable_offboard_users={LENA}", "--limit", "emea"], "--limit leaves no host"),
        (
            "offboard",
            ["-e", f"tenable_offboard_users={LENA} tenable_offboard_delete=true tenable_offboard_grace_day=30"],
            "tenable_offboard_grace_day is set, but tenable_offboard_grace_days is not",
        ),
        ("sync", ["-e", f"tenable_sync_users={ADA} tenable_sync_skip=name:x"], "applies only to a file"),
        ("sync", [], "Give either"),
        (
            "sync",
            ["-e", json.dumps({"tenable_sync_users": ADA, "tenable_sync_roster": str(EXAMPLE_ROSTER)})],
            "Give either",
        ),
        ("sync", ["-e", "tenable_sync_roster=absent.csv"], "absent.csv"),
        ("onboard", ["-e", f"tenable_onboard_users={ADA} awx_job_id=7"], "nowhere to keep a generated password"),
    ],
)
def test_a_mistake_on_the_command_line_fails_before_any_write(playbooks, company, sandbox, playbook, arguments, says):
    assert says in playbooks.run(playbook, *arguments, fails=True).output
    assert sandbox.writes == []


def test_a_blocked_leaver_fails_the_play_after_the_report_and_the_summary(playbooks, company, tmp_path):
    run = playbooks.run("offboard", fails=True, tenable_offboard_users=[LENA], tenable_offboard_delete="yes")

    assert (run.result("offboard")["failed"], run.result("offboard")["users"][0]["status"]) == (True, "blocked")
    assert f"{LENA}: blocked, and disabled" in run.output
    assert len(list((tmp_path / "tenable-evidence").iterdir())) == 1


def test_a_rescue_has_the_result_and_the_reason_and_no_log_hides_the_summary(playbooks, company, tmp_path):
    (tmp_path / "answers.yml").write_text(f'leavers: [{LENA}, !unsafe "a{{{{ 6 * 7 }}}}@example.com"]')
    include = {"ansible.builtin.include_role": {"name": "accessops.tenable.tenable_offboard"}}
    seen = "{{ [tenable_offboard_result is failed, ansible_failed_result.msg == tenable_offboard_result.msg] }}"
    tasks = [
        {
            "block": [{**include, "vars": {"tenable_offboard_users": "{{ leavers }}"}}],
            "rescue": [{"ansible.builtin.set_stats": {"data": {"seen": seen}}}],
        },
        {"block": [{**include, "vars": {"tenable_offboard_users": OMAR}}], "no_log": True},
    ]

    run = playbooks.run(play(*tasks), "-e", "@answers.yml")

    printed = run.output.partition("PLAY RECAP")[0]
    assert (run.stats["seen"], company.user(OMAR).enabled) == ([True, True], False)
    assert '"Of 2 people: 1 disabled, 1 not found."' in printed
    assert ("a{{ 6 * 7 }}@example.com: not_found" in printed, "a42@" in printed, OMAR in printed) == (
        True,
        False,
        False,
    )


def test_a_count_that_was_shown_reaches_its_total(playbooks, tenant, monkeypatch):
    def dispatch(tenant, dialect, exchange, usual=server.dispatch):
        if exchange.method == "POST" and len(tenant.users) == 3:
            while "2 of 3 users done" not in log.read_text() and process.poll() is None:
                time.sleep(0.1)
        return usual(tenant, dialect, exchange)

    monkeypatch.setattr(server, "dispatch", dispatch)
    log = playbooks.folder / "log"
    command = playbooks.command("sync", tenable_sync_users=[ADA, BOB, LENA])
    with log.open("w") as output:
        streams = {"stdin": subprocess.DEVNULL, "stdout": output, "stderr": output}
        process = subprocess.Popen(command, env=playbooks.environment(), cwd=playbooks.folder, **streams)

    assert process.wait() == 0
    assert log.read_text().count("[localhost] 3 of 3 users done") == 1


def test_each_host_is_a_tenant_with_its_own_files_whatever_its_connection(playbooks, company, sandbox, tmp_path):
    with Sandbox(populate(Tenant())) as second:
        hosts = {
            name: {"ansible_connection": "ssh", "ansible_host": "127.0.0.1", "ansible_port": 9}
            | {f"tenable_{key}": value for key, value in connection_options(box).items()}
            for name, box in (("emea", sandbox), ("apac", second))
        }
        (tmp_path / "tenants.yml").write_text(yaml.safe_dump({"tenants": {"hosts": hosts}}))
        run = playbooks.run("offboard", "-i", "tenants.yml", tenable_hosts="tenants", tenable_offboard_users=LENA)
    limited = playbooks.run("offboard", "-i", "tenants.yml", "-l", "apac", fails=True, tenable_hosts="emea")
    assert "--limit leaves no host of emea" in limited.output

    assert not company.user(LENA).enabled
    assert not second.tenant.user(LENA).enabled
    assert run.stats["tenable_offboard_report"].keys() == {"emea", "apac"}
    assert sorted(path.parent.name for path in tmp_path.glob("tenable-evidence/*/*.json")) == ["apac", "emea"]


def test_sync_applies_the_plan_in_an_earlier_report_and_no_other(playbooks, tenant, sandbox, tmp_path):
    (tmp_path / "my roster.csv").write_text(f"Login ID;Role\n{ADA};standard\n")
    answers = {"tenable_sync_roster": "my roster.csv", "tenable_sync_columns": "username: Login ID"}
    planned = playbooks.run("sync", "--check", **answers)
    report = planned.stats["tenable_sync_report"]
    assert (f"plan_id: {report['localhost']['plan_id']}" in planned.output, "It needs" in planned.output) == (
        True,
        False,
    )

    other = playbooks.run("sync", fails=True, **answers, tenable_sync_expected_plan={"emea": report["localhost"]})
    assert ("no plan for the host localhost" in other.output, sandbox.writes) == (True, [])

    playbooks.run("sync", **answers, tenable_sync_expected_plan=report)
    assert tenant.user(ADA).permissions == 32
    sandbox.clear_requests()
    assert not playbooks.run("sync", **answers, tenable_sync_expected_plan=report).result("sync")["changed"]
    assert len(sandbox.requests) == 1


@pytest.mark.parametrize(
    "keywords",
    [
        pytest.param({}, id="in the worker"),
        pytest.param({"environment": {"ANY": "value"}}, id="in a process of its own"),
        # Ansible needs no sudo to become the user that it is.
        pytest.param({"become": True, "become_user": getpass.getuser()}, id="with become"),
    ],
)
def test_a_short_sync_prints_one_summary_with_the_outcome_first(playbooks, tenant, sandbox, keywords):
    run = playbooks.run(play(roles=["accessops.tenable.tenable_sync"], **keywords), tenable_sync_users=ADA)

    (lines,) = summaries(run)
    assert (lines[0].startswith("Done: create 1"), lines[-1]) == (True, f"plan_id: {run.result('sync')['plan_id']}")
    assert lines[-2].startswith(f"create {ADA}")
    assert (run.output.count("TASK ["), "[localhost] Plan" in run.output) == (4, False)
    # Before it creates an account, sync also searches the activity log for a deletion. The journal asks who acts.
    reads = [sent.path for sent in sandbox.requests if sent.method == "GET" and "audit-log" not in sent.path]
    assert (reads, len(sandbox.writes), tenant.user(ADA).enabled) == (["/users", "/session"], 1, True)


def test_a_long_sync_shows_progress_and_converges_after_a_kill(playbooks, tenant, sandbox, tmp_path):
    tenant.add_group("Staff")
    users = [f"new{number}@example.com" for number in range(60)]
    answers = {"tenable_sync_users": users, "tenable_sync_defaults": json.dumps({"groups": ["Staff"]})}
    sandbox.inject("timeout", "POST", "/groups/.*", skip=20)
    log = tmp_path / "log"
    with log.open("w") as output:
        process = subprocess.Popen(
            playbooks.command("sync", **answers),
            env=playbooks.environment(),
            cwd=tmp_path,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
        )
    while "20 of 60 users done" not in log.read_text():
        assert process.poll() is None, log.read_text()
        time.sleep(0.1)
    # Ansible's workers have sessions of their own, so a signal to the group would miss the module.
    for victim in [process, *psutil.Process(process.pid).children(recursive=True)]:
        victim.kill()
    process.wait()
    assert len(tenant.users) == 22
    assert log.read_text().count("[localhost] Plan: create 60") == 1

    playbooks.run("sync", **answers)

    assert len(tenant.users) == 61
    assert {tuple(tenant.groups_of(tenant.user(name))) for name in users} == {("Staff",)}
