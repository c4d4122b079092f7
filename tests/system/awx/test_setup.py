"""setup.yml, with the real awx.awx modules, against a mock of the API."""

from __future__ import annotations

import copy
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.system.awx.api import ROLES, Api, serving
from tests.system.awx.jobs import AWX, TEMPLATES, WORKFLOWS
from tests.system.awx.test_resources import load
from tools.collection import CHECKOUT

COLLECTIONS = CHECKOUT / ".build" / "awx"
OFFBOARD, SYNC = "Tenable offboard with approval", "Tenable sync with approval"


@pytest.fixture
def set_up(tmp_path):
    assert (COLLECTIONS / "ansible_collections" / "awx").is_dir(), "Run make check-system, which fetches awx.awx."

    def run(api, *arguments, **settings):
        api.writes.clear()
        command = [Path(sys.executable).with_name("ansible-playbook"), AWX / "setup.yml", *arguments]
        command += [f"-etenable_awx_{name}={value}" for name, value in settings.items()]
        with serving(api) as url:
            environment = {"PATH": os.environ["PATH"], "HOME": str(tmp_path), "LC_ALL": "C.UTF-8"}
            environment.update(
                CONTROLLER_HOST=url, CONTROLLER_OAUTH_TOKEN="t0ken", ANSIBLE_COLLECTIONS_PATH=COLLECTIONS
            )
            # The mock speaks plain HTTP, yet the modules would load every CA certificate anew for each request.
            environment.update(CONTROLLER_VERIFY_SSL="false", SSL_CERT_FILE=os.devnull, SSL_CERT_DIR=os.devnull)
            return subprocess.run(
                command, env=environment, cwd=tmp_path, input="", capture_output=True, text=True, check=False
            )

    return run


@pytest.fixture(scope="module")
def imported():
    api = Api()
    assert load(api).returncode == 0
    return api


def layout(api):
    """What runs what, and after what, by name."""

    def name(number):
        item = api.objects[number]
        return (name(item["workflow_job_template"]), item["identifier"]) if "identifier" in item else item["name"]

    facts = {}
    for kind in ("job_template", "workflow_job_template", "workflow_job_template_node", "schedule"):
        for item in api.all(kind):
            references = ("project", "inventory", "execution_environment", "unified_job_template")
            fields = ("playbook", "job_type", "survey_enabled", "ask_job_type_on_launch", "allow_simultaneous", "rrule")
            links = ("credentials", "success_nodes", "failure_nodes")
            facts[name(item["id"])] = (
                [name(item[key]) for key in references if key in item],
                [item.get(key) for key in fields],
                [list(map(name, api.attached.get((item["id"], link), ()))) for link in links],
                api.attached.get((item["id"], "survey_spec")),
            )
    return facts


def test_it_makes_what_the_import_makes_and_then_keeps_what_people_set(set_up, imported):
    api = Api()
    team = api.save("teams", {"name": "Approvers", "organization": 1})[1]["id"]
    settings = {"scm_url": "https://git.example.com/a.git", "image": "registry.example.com/a", "approvers": "Approvers"}

    first = set_up(api, **settings)

    assert first.returncode == 0, first.stdout + first.stderr
    assert layout(api) == layout(imported)
    (kind,), (imported_kind,) = api.all("credential_type"), imported.all("credential_type")
    assert (kind["inputs"], kind["injectors"]) == (imported_kind["inputs"], imported_kind["injectors"])
    steps = [api.named("job_template", name)["id"] + ROLES["read_role"] for name in TEMPLATES if " step - " in name]
    workflows = [api.named("workflow_job_template", name)["id"] + ROLES["approval_role"] for name in WORKFLOWS]
    assert {role for (role, sub), teams in api.attached.items() if (sub, teams) == ("teams", [team])} == {
        *steps,
        *workflows,
    }

    api.all("credential")[0]["inputs"] = {"access_key": "$encrypted$"}
    # As release 1.0.0 left it, and AWX lets nobody change it.
    kind["inputs"]["fields"] = [field for field in kind["inputs"]["fields"] if field["id"] != "tenant"]
    api.all("execution_environment")[0]["pull"] = "always"
    api.named("project", "Tenable")["scm_branch"] = "live"
    api.all("host")[0].update(name="emea", variables="tenable_rate_limit: 50")
    offboard = api.named("job_template", "Tenable offboard")
    offboard.update(extra_vars="tenable_hosts: emea", job_type="check")
    survey = api.attached[offboard["id"], "survey_spec"]
    survey["spec"] = [{**survey["spec"][0], "default": "ada@example.com"}]
    api.objects[api.nodes(OFFBOARD)["approve"]["unified_job_template"]]["timeout"] = 60
    nodes = api.nodes(SYNC)
    second = {"workflow_job_template": nodes["plan"]["workflow_job_template"], "identifier": "second approval"}
    nodes["approve"]["success_nodes"][:] = [api.save("workflow_job_template_nodes", second)[1]["id"]]
    api.all("schedule")[0].update(name="Hourly", enabled=False)
    before = copy.deepcopy(api)

    again = set_up(api, **settings)

    assert (again.returncode, "changed=0 " in again.stdout) == (0, True), again.stdout + again.stderr
    assert {number: api.objects[number] for number in before.objects} == before.objects
    assert api.attached == before.attached
    assert {item["type"] for item in api.objects.values() if item["id"] not in before.objects} == {"project_update"}
    assert "give its host the variable tenable_tenant" in again.stdout


def test_an_upgrade_adds_only_the_newer_questions_and_explanations(set_up, imported):
    api = copy.deepcopy(imported)
    api.all("credential")[0]["description"] = api.all("credential_type")[0]["description"] = ""
    api.all("credential_type")[0]["inputs"]["fields"].pop()
    api.named("workflow_job_template", SYNC)["description"] = "Plan, and apply that plan after approval."
    api.named("workflow_job_template", OFFBOARD)["description"] = "Ours"
    approval = api.nodes(SYNC)["approve"]["unified_job_template"]
    api.objects[approval].update(description="""The plan job's task "Show the plan" lists every change.""", timeout=60)
    keys = [(api.named("job_template", f"Tenable {name}")["id"], "survey_spec") for name in ("elevate", "offboard")]
    for key in keys:
        api.attached[key].update(description="Questions of accessops.tenable 1.1", spec=api.attached[key]["spec"][:2])

    run = set_up(api)

    added = [[question["variable"] for question in api.attached[key]["spec"][2:]] for key in keys]
    assert run.returncode == 0, run.stdout[-2000:]
    assert added == [["tenable_elevate_duration", "tenable_ticket"], ["tenable_ticket"]]
    assert ["tenable_tenant" in api.all(kind)[0]["description"] for kind in ("credential", "credential_type")] == [
        True
    ] * 2
    assert "no fault" in api.named("workflow_job_template", SYNC)["description"]
    assert api.named("workflow_job_template", OFFBOARD)["description"] == "Ours"
    assert ("no fault" in api.objects[approval]["description"], api.objects[approval]["timeout"]) == (True, 60)


def test_a_git_outage_stops_it_before_the_project_that_offboarding_needs(set_up, imported):
    api = copy.deepcopy(imported)
    api.is_git_down = True

    assert set_up(api).returncode != 0
    assert [update["name"] for update in api.all("project_update")] == ["Tenable"]


@pytest.mark.parametrize(
    ("arguments", "settings", "says"),
    [
        ((), {"organization": "Absent"}, ["no organization Absent", "tenable_awx_scm_url", "tenable_awx_image"]),
        ((), {"scm_url": "https://git.example.com/a.git", "image": "a", "approvers": "Absent"}, ["no team Absent"]),
        (("--limit", "emea"), {}, ["Leave out --limit"]),
    ],
    ids=["settings", "team", "limit"],
)
def test_a_slip_fails_before_the_first_write(set_up, arguments, settings, says):
    api = Api()

    run = set_up(api, *arguments, **settings)

    assert (run.returncode != 0, api.writes) == (True, [])
    assert [words for words in says if words not in run.stdout + run.stderr] == []
