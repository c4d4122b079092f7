"""No key, password or session token reaches Ansible's output, or any file but the one that is meant for it."""

from __future__ import annotations

import json
import re
from contextlib import ExitStack

import pytest

from extensions.sandbox import Sandbox
from tests.support.modules import connection_options
from tests.support.playbooks import play
from tests.support.tasks.terms import ADA, BOB, CY, NEW, PASSWORD
from tests.support.workflows import MODULES, WORKFLOWS, Stage, small_tenant
from tools.collection import CHECKOUT

# The playbook that starts a sandbox is given no secret.
PLAYBOOKS = {path.stem for path in (CHECKOUT / "playbooks").glob("[a-z]*.yml")} - {"sandbox"}
IN_A_LIST, SHARED, WEAK = "Inalist5ecret!", "Shared5ecret!", "weaksecret"
# A playbook runs the module of its own name. Every other module gets the first of its workflows.
OF_PLAYBOOKS = {f"tenable_{name}" for name in PLAYBOOKS} & MODULES
TASKS = {flow.module: flow for flow in reversed(WORKFLOWS.values()) if flow.module not in OF_PLAYBOOKS}
ANSWERS = {
    "onboard": {"users": [{"username": NEW, "password": IN_A_LIST}, "two@example.com"]},
    "sync": {
        "users": [{"username": "three@example.com", "password": IN_A_LIST}, "four@example.com"],
        "defaults": {"password": SHARED},
    },
    "elevate": {"users": [BOB], "role": "administrator"},
    "expire": {},
    "contain": {"users": [CY]},
    "review": {"disable_dormant": True, "reviewer": "boss@example.com"},
    "certify": {},
    "offboard": {"users": [ADA], "delete": True, "successor": BOB},
    "verify": {"username": "spare@example.com"},
    "export": {},
    "apply": {"file": str(CHECKOUT / "examples" / "tenant-file.yml"), "plan_file": "plan.md"},
}
MEANT_FOR_SECRETS = re.compile(r"(^|/)(\.?keys\.json(\.pending)?|(tenable-)?passwords/.*\.txt|given\.json)$")


def secrets_of(sandbox):
    """All that the tenant holds or was sent, with the generated and the discarded passwords."""
    found = [secret for user in sandbox.tenant.users.values() for secret in (user.password, *(user.keys or ()))]
    found += [event.fields.get(name) for event in sandbox.tenant.events for name in ("sessionToken", "X-Jwt")]
    for sent in sandbox.requests:
        found += [*sent.keys, *(value for name, value in (sent.body or {}).items() if name.endswith("password"))]
    return set(filter(None, found))


def leaks(secrets, output, folder):
    """Each place that holds a secret. A long run of its letters and digits counts, so escaping hides nothing."""
    places = {"output": output}
    for path in folder.rglob("*"):
        if path.is_file() and not MEANT_FOR_SECRETS.search(path.as_posix()):
            places[str(path)] = path.read_text(encoding="utf-8", errors="replace")
    marks = {mark for secret in secrets for mark in (secret, *re.findall(r"[A-Za-z0-9]{10,}", secret))}
    return [
        f"{place}: ...{text[max(0, text.index(mark) - 150) : text.index(mark)]}{mark}"
        for place, text in places.items()
        for mark in marks
        if mark in text
    ]


def echo_writes(sandbox):
    for method in ("POST", "PUT", "DELETE"):
        sandbox.inject("echo", method, times=None)


@pytest.fixture
def new_sandbox():
    with ExitStack() as stack:
        yield lambda: stack.enter_context(Sandbox(small_tenant()))


def test_the_search_finds_an_escaped_secret_in_a_file(tmp_path):
    (tmp_path / "report.json").write_text(json.dumps(PASSWORD))
    assert len(leaks({PASSWORD}, "", tmp_path)) == 1


def test_every_module_and_playbook_is_covered():
    assert (TASKS.keys() | OF_PLAYBOOKS, ANSWERS.keys()) == (MODULES, PLAYBOOKS)


@pytest.mark.playbook
def test_every_module_in_success_and_failure(playbooks, new_sandbox, tmp_path):
    sandboxes, given, tasks = [], {}, []
    for module, workflow in TASKS.items():
        for fails in (False, True):
            name = f"{module}_{'failing' if fails else 'working'}"
            sandboxes.append(box := new_sandbox())
            if fails and module.endswith("_info"):
                box.inject("echo", times=None)
            elif fails:
                echo_writes(box)
            given[name] = {**connection_options(box), **workflow.options_in(tmp_path / name)}
            # By reference, because Ansible quotes the lines of a task that fails.
            options = {option: f"{{{{ {name}['{option}'] }}}}" for option in given[name]}
            tasks.append({"name": name, f"accessops.tenable.{module}": options, "ignore_errors": fails})
    (tmp_path / "given.json").write_text(json.dumps(given))

    run = playbooks.run(play(*tasks), "-vvv", "--diff", "-e", "@given.json", env={"ANSIBLE_PIPELINING": "1"})

    failures = [part for part in run.output.split("\nTASK [") if "_failing]" in part.partition("\n")[0]]
    assert [("...ignoring" in part, "accessKey=*" in part) for part in failures] == [(True, True)] * len(TASKS)
    assert leaks(set().union(*map(secrets_of, sandboxes)), run.output, tmp_path) == []


@pytest.mark.playbook
def test_every_playbook_in_success_and_failure(playbooks, sandbox, new_sandbox, tmp_path):
    """The working tenant's keys are in the environment. Each playbook also gets a failing one, with variables."""
    sandbox.tenant, broken = small_tenant(), new_sandbox()
    echo_writes(broken)
    variables = {f"tenable_{name}": value for name, value in connection_options(broken).items()}
    hosts = {"working": {}, **{f"failing_{name}": variables for name in ANSWERS}}
    # These only read here.
    (unreadable := new_sandbox()).inject("echo", times=None)
    variables = {f"tenable_{name}": value for name, value in connection_options(unreadable).items()}
    hosts.update(failing_export=variables, failing_expire=variables, failing_certify=variables)
    # These two fail on their input: a weak password, and YAML that lacks its brackets.
    hosts["weak_onboard"] = {"tenable_onboard_users": [{"username": "five@example.com", "password": WEAK}]}
    hosts["weak_sync"] = {"tenable_sync_users": f"username: five@example.com, password: {IN_A_LIST}"}
    answers = {f"tenable_{role}_{name}": value for role, given in ANSWERS.items() for name, value in given.items()}
    (tmp_path / "given.json").write_text(json.dumps({"all": {"hosts": hosts, "vars": answers}}))
    imports = [
        {"import_playbook": f"accessops.tenable.{name}", "vars": {"tenable_hosts": f"working,*_{name}"}}
        for name in ANSWERS
    ]

    run = playbooks.run(imports, "-vvv", "--diff", "-i", "given.json", fails=True, env={"ANSIBLE_PIPELINING": "1"})

    for name in ANSWERS:
        assert not run.result(name, "working")["failed"], name
        assert "accessKey=*" in run.result(name, f"failing_{name}")["msg"], name
    assert "too weak" in run.result("onboard", "weak_onboard")["msg"]
    assert "not shown" in run.result("sync", "weak_sync")["msg"]
    assert "sessionToken" in next(tmp_path.glob("tenable-evidence/working/*.json")).read_text()
    assert (tmp_path / "tenant.working.yml").exists()
    secrets = secrets_of(sandbox) | secrets_of(broken) | secrets_of(unreadable)
    assert {IN_A_LIST, SHARED} < secrets
    assert leaks(secrets | {WEAK}, run.output, tmp_path) == []


@pytest.mark.parametrize("name", WORKFLOWS)
def test_an_echo_of_any_one_request(sandbox, modules, tmp_path, name):
    stage = Stage(WORKFLOWS[name], sandbox, modules, tmp_path)
    stage.run()

    for position in range(len(sandbox.requests)):
        stage.start_over()
        sandbox.inject("echo", skip=position)
        result = stage.run(diff=True)
        assert leaks(secrets_of(sandbox), json.dumps(result), tmp_path) == []


@pytest.mark.parametrize("module", ["tenable_users", "tenable_onboard"])
@pytest.mark.parametrize(
    "entry",
    [
        {"username": NEW, f"password:{IN_A_LIST}": None},
        {"username": NEW, "password": "Cut-at-a-c0mma", IN_A_LIST: None},
        {"username": NEW, "pasword": IN_A_LIST},
        {"username": NEW, "password": [IN_A_LIST]},
        {"username": NEW, "password": WEAK},
        {"password": IN_A_LIST},
        [NEW, IN_A_LIST],
        f"password: {WEAK}",
        f"{NEW} {IN_A_LIST}",
        f"{NEW}:{IN_A_LIST}",
    ],
    ids=[
        "no space",
        "comma",
        "misspelled",
        "list",
        "weak",
        "no username",
        "no dictionary",
        "line of YAML",
        "two columns",
        "pair",
    ],
)
def test_a_mistyped_entry(modules, tmp_path, module, entry):
    result = getattr(modules.failing, module)(users=[entry])

    assert result["msg"].startswith("Entry 1")
    assert leaks({IN_A_LIST, WEAK}, json.dumps(result), tmp_path) == []


def test_a_mistyped_username_is_still_shown(modules):
    assert "O'Brien.2@example.com" in modules.failing.tenable_users(users=["O'Brien.2@example.com"])["msg"]
