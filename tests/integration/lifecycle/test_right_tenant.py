"""Hosts and variables that Ansible would pass over in silence, leaving a run to act on the wrong tenant or terms."""

from __future__ import annotations

import re

import pytest
import yaml

from extensions.sandbox import Sandbox, Tenant, populate
from tests.support.modules import connection_options
from tests.support.playbooks import play
from tools.collection import CHECKOUT

pytestmark = pytest.mark.playbook

LENA = "lena.fischer@example.com"
LOCAL = {"ansible_connection": "local", "ansible_python_interpreter": "{{ ansible_playbook_python }}"}
OTHER_UUID = "00000000-0000-4000-8000-00000000beef"


def variables_of(box):
    return {f"tenable_{key}": value for key, value in connection_options(box).items()}


@pytest.fixture
def second():
    with Sandbox(populate(Tenant())) as box:
        yield box


def test_a_task_is_not_delegated_to_another_tenant(playbooks, company, sandbox, second, tmp_path):
    emea = variables_of(sandbox)
    refused = {
        "apac": variables_of(second),
        "other_key": {**emea, "tenable_access_key": "another"},
        "other_uuid": {"tenable_tenant": OTHER_UUID},
        "by_name": {"tenable_url": "{{ urls[inventory_hostname] }}"},
        "unreadable": {"tenable_access_key": "{{ typo }}"},
    }
    allowed = {"localhost": variables_of(second), "jump": {}, "twin": {**emea, "tenable_url": f"{sandbox.url}/"}}
    hosts = {"emea": emea, **refused, **allowed}
    (tmp_path / "hosts.yml").write_text(yaml.safe_dump({"all": {"hosts": hosts, "vars": LOCAL}}))
    delegated = {"delegate_to": "{{ item }}", "ignore_errors": True}
    role = {"name": "accessops.tenable.tenable_offboard", "apply": {**delegated, "delegate_to": "apac"}}
    tasks = [
        {"accessops.tenable.tenable_user": {"username": LENA, "enabled": False}, **delegated, "loop": list(refused)},
        {"ansible.builtin.include_role": role},
        {"accessops.tenable.tenable_group": {"name": "via {{ item }}"}, **delegated, "loop": ["emea", *allowed]},
    ]
    urls = {"urls": {"by_name": second.url, "emea": sandbox.url}}

    run = playbooks.run(play(*tasks, hosts="emea", vars=urls), "-i", "hosts.yml", tenable_offboard_users=LENA)

    assert set(re.findall(r"is delegated to (\w+)", run.output)) == refused.keys()
    assert "is delegated to apac" in run.result("offboard", "emea")["msg"]
    assert [sent.body["name"] for sent in sandbox.writes] == [f"via {name}" for name in ("emea", *allowed)]
    assert second.requests == []


def test_a_delegate_that_names_no_other_tenant_is_used(playbooks, company, sandbox, tmp_path):
    hosts = {"emea": variables_of(sandbox), "jump": {}}
    (tmp_path / "hosts.yml").write_text(yaml.safe_dump({"all": {"hosts": hosts, "vars": LOCAL}}))

    def task(name, delegate, variables, **options):
        return {
            "accessops.tenable.tenable_group": {"name": name, **options},
            "delegate_to": delegate,
            "vars": variables,
        }

    tasks = [
        task("by the environment", "emea", {}),
        task("by a template", "jump", {"tenable_url": "{{ u[inventory_hostname] }}", "u": {"localhost": sandbox.url}}),
        task("by an option", "jump", {"tenable_access_key": "overridden"}, **connection_options(sandbox)),
    ]
    playbooks.run(play(*tasks), "-i", "hosts.yml")
    assert len(sandbox.writes) == len(tasks)


@pytest.mark.parametrize(
    ("arguments", "fails"),
    [
        (["-l", "eu,localhost"], True),
        (["-l", "tenants:localhost"], True),
        (["-l", "eu,us", "-e", "tenable_hosts=us"], True),
        (["-l", "tenants", "-e", "tenable_hosts=us"], False),
        (["-l", "web,localhost"], False),
    ],
)
def test_a_limit_names_no_tenant_that_is_passed_over(playbooks, company, sandbox, second, tmp_path, arguments, fails):
    # Every host inherits the keys of localhost, which does not make the web server a tenant.
    inventory = {"hosts": {"web": {}}, "vars": variables_of(sandbox)}
    inventory["children"] = {"tenants": {"hosts": {"eu": {}, "us": {}}}}
    (tmp_path / "hosts.yml").write_text(yaml.safe_dump({"all": inventory}))
    (tmp_path / "host_vars").mkdir()
    (tmp_path / "host_vars" / "eu.yml").write_text(yaml.safe_dump(variables_of(second)))

    run = playbooks.run("offboard", "-i", "hosts.yml", *arguments, fails=fails, tenable_offboard_users=LENA)

    assert ("--limit names eu," in " ".join(run.output.split())) == fails
    assert ("--limit also selects web" in run.output) == ("web,localhost" in arguments)
    assert (company.user(LENA).enabled, bool(sandbox.requests), second.requests) == (fails, not fails, [])


def test_every_role_warns_of_the_variables_that_it_does_not_have(playbooks, company):
    tasks, variables, unknown = [], {"tenable_review_csv": "from an earlier job"}, set()
    for folder in (CHECKOUT / "roles").iterdir():
        spec = yaml.safe_load((folder / "meta" / "argument_specs.yml").read_text())["argument_specs"]["main"]
        variables |= {name: LENA for name, option in spec["options"].items() if option.get("required")}
        variables |= {f"{folder.name}_report": {}, f"{folder.name}_hours": 4}
        unknown.add(f"{folder.name}_hours")
        include = {"ansible.builtin.include_role": {"name": f"accessops.tenable.{folder.name}"}}
        tasks.append({"block": [include], "rescue": [{"ansible.builtin.meta": "noop"}]})

    run = playbooks.run(play(*tasks), "--check", tenable_sync_users=LENA, **variables)

    assert set(re.findall(r"\[WARNING\]: (\w+) is ignored", " ".join(run.output.split()))) == unknown


def test_the_report_of_a_loop_counts_its_own_runs(playbooks, company):
    include = {"ansible.builtin.include_role": {"name": "accessops.tenable.tenable_onboard"}}
    include["vars"] = {"tenable_onboard_users": "{{ item | default('ada') }}@example.com"}

    run = playbooks.run(play(include, {**include, "loop": ["bo"]}, {**include, "loop": ["cy", "di"]}))

    report = run.result("onboard")
    assert [user["username"] for user in report["users"]] == ["cy@example.com", "di@example.com"]
    assert (report["summary"]["created"], len(report["runs"])) == (2, 4)
