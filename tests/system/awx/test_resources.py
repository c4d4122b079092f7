"""resources.yml, as awxkit's own importer loads it into a mock of the API."""

from __future__ import annotations

import copy
import re
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from tests.system.awx.api import Api, serving
from tests.system.awx.jobs import AWX, RESOURCES, TEMPLATES, WORKFLOWS, is_valid_answer, questions
from tools.awx_resources import resources_text
from tools.collection import CHECKOUT

KEPT = ("credential_type", "credential", "execution_environment", "project", "inventory", "host", "job_template")
KEPT += ("workflow_job_template",)


def load(api, file=AWX / "resources.yml"):
    with serving(api) as url, file.open() as resources:
        return subprocess.run(
            [Path(sys.executable).with_name("awx"), "import", "-f", "yaml"],
            stdin=resources,
            env={"CONTROLLER_HOST": url, "CONTROLLER_OAUTH_TOKEN": "token", "LC_ALL": "C.UTF-8"},
            capture_output=True,
            text=True,
            check=False,
        )


@pytest.fixture(scope="module")
def api():
    api = Api()
    run = load(api)
    assert run.returncode == 0, run.stdout + run.stderr
    return api


def test_every_object_arrives_with_every_field(api):
    for section, assets in RESOURCES.items():
        for asset in () if section in ("site", "shared") else assets:
            (stored,) = [item for item in api.all(asset["natural_key"]["type"]) if item["name"] == asset["name"]]
            assert asset.keys() - stored.keys() <= {"natural_key"}
            assert api.attached.get((stored["id"], "survey_spec")) == asset.get("related", {}).get("survey_spec")
    (credential,), (host,) = api.all("credential"), api.all("host")
    keys = {item["name"]: api.attached.get((item["id"], "credentials")) for item in api.all("job_template")}
    assert [keys.pop(name) for name in TEMPLATES if " - end if " in name] == [None] * 2
    assert list(keys.values()) == [[credential["id"]]] * (len(TEMPLATES) - 2)
    assert host["name"] == "localhost"


def test_every_role_that_acts_on_a_tenant_has_a_template():
    roles = {path.name.replace("tenable_", "Tenable ") for path in (CHECKOUT / "roles").iterdir()}
    assert roles - TEMPLATES.keys() == {"Tenable sandbox"}


def test_the_file_is_what_the_definition_gives():
    assert (AWX / "resources.yml").read_text(encoding="utf-8") == resources_text(), "Run make docs."


@pytest.mark.parametrize(
    ("name", "first", "last"),
    [
        ("Tenable offboard with approval", ("audit.yml", "run"), ("delete_audited.yml", "run")),
        ("Tenable sync with approval", ("sync.yml", "check"), ("apply_plan.yml", "run")),
        ("Tenable apply with approval", ("tenant_file.yml", "check"), ("apply_tenant_plan.yml", "run")),
    ],
)
def test_only_an_approval_leads_to_a_workflows_last_job(api, name, first, last):
    nodes = api.nodes(name)
    start, *_others, end = nodes.values()

    assert [key for key, targets in api.attached.items() if targets and end["id"] in targets] == [
        (nodes["approve"]["id"], "success_nodes")
    ]
    assert api.objects[nodes["approve"]["unified_job_template"]].keys() >= {"name", "description", "timeout"}
    jobs = [api.objects[node["unified_job_template"]] for node in (start, end)]
    assert [(job["playbook"], job["job_type"]) for job in jobs] == [first, last]
    assert [key for job in jobs for key in job if key.startswith(("ask_", "survey_"))] == []


def test_only_jobs_that_read_a_file_wait_for_git(api):
    templates = api.all("job_template")

    waiting = {item["playbook"] for item in templates if api.objects[item["project"]]["scm_update_on_launch"]}

    assert waiting == {"sync.yml", "apply_plan.yml", "tenant_file.yml", "apply_tenant_plan.yml"}
    assert all(
        api.objects[item["project"]]["scm_update_on_launch"] for item in templates if item["playbook"] in waiting
    )


def test_importing_again_without_the_credential_adds_nothing(api, tmp_path):
    again, file = copy.deepcopy(api), tmp_path / "resources.yml"
    file.write_text(yaml.safe_dump({key: value for key, value in RESOURCES.items() if key != "credentials"}))

    assert load(again, file).returncode == 0
    assert again.attached == api.attached
    # AWX makes an approval template anew each time.
    assert [again.all(kind) for kind in KEPT] == [api.all(kind) for kind in KEPT]
    assert len(again.all("workflow_job_template_node")) == len(api.all("workflow_job_template_node"))


def test_an_unknown_organization_fails_the_import(tmp_path):
    file = tmp_path / "resources.yml"
    file.write_text((AWX / "resources.yml").read_text().replace("name: Default", "name: Absent"))

    run = load(Api(), file)

    assert (run.returncode, "'organization': ['No such object.']" in run.stderr) == (1, True), run.stderr


@pytest.mark.parametrize(
    "template", [*filter(questions, TEMPLATES.values()), *WORKFLOWS.values()], ids=lambda t: t["name"]
)
def test_a_survey_asks_for_its_roles_variables_and_keeps_their_defaults(template):
    role = f"tenable_{template['name'].split()[1]}"
    specs = yaml.safe_load((CHECKOUT / "roles" / role / "meta" / "argument_specs.yml").read_text())
    options = {**specs["argument_specs"]["main"]["options"], "tenable_ticket": {}}
    asked = {question["variable"]: question for question in questions(template)}

    assert (len(asked), "tenable_ticket" in asked) == (len(questions(template)), True)
    assert {name for name in options if options[name].get("required")} <= {n for n in asked if asked[n]["required"]}
    for name, question in asked.items():
        default, roles_default = question["default"], options[name].get("default", [])
        assert question["question_name"]
        assert default == "" or is_valid_answer(question, default)
        # A new survey is stricter than the role, whose defaults have to stay as they were released.
        stricter = {"tenable_offboard_grace_days": 30, "tenable_offboard_max_removals": 10}
        roles_default = stricter.get(name, roles_default)
        if name != "tenable_sync_roster":
            assert str(default) == ("" if roles_default == [] else str(roles_default).lower())
        assert (question["type"] == "password") == name.endswith("_password")


def test_the_credential_type_hides_the_keys_and_injects_only_what_the_modules_read():
    (credential_type,) = RESOURCES["credential_types"]
    documented = re.findall(r"E\((TENABLE_\w+)\)", (CHECKOUT / "plugins/doc_fragments/tenable.py").read_text())

    assert credential_type["injectors"]["env"].keys() == set(documented) - {
        "TENABLE_VALIDATE_CERTS",
        "TENABLE_IN_PROCESS",
        # These belong to a job, not to the keys.
        "TENABLE_JOURNAL",
        "TENABLE_TICKET",
    }
    secret = [field["id"] for field in credential_type["inputs"]["fields"] if field.get("secret")]
    assert secret == ["access_key", "secret_key"]
