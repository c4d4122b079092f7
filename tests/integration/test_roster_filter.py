"""The filter and tenable_sync_data, under the real templating of each ansible-core."""

from __future__ import annotations

import json
import sys

import pytest

from tests.support.playbooks import play

pytestmark = pytest.mark.playbook
ADA, LEE = "ada@example.com", "lee@example.com"
TEMPLATE = "{{ 6 * 7 }}"


def sync(data, **variables):
    variables = {f"tenable_sync_{name}": value for name, value in {"data": data, **variables}.items()}
    return {"ansible.builtin.include_role": {"name": "accessops.tenable.tenable_sync"}, "vars": variables}


def test_a_loop_of_uri_is_a_roster(playbooks, tenant):
    tenant.add_user(ADA, name=TEMPLATE)
    fetch = {
        "ansible.builtin.uri": {
            "url": "{{ lookup('env', 'TENABLE_URL') }}/users",
            "headers": {
                "X-ApiKeys": "accessKey={{ lookup('env', 'TENABLE_ACCESS_KEY') }};"
                "secretKey={{ lookup('env', 'TENABLE_SECRET_KEY') }}"
            },
        },
        "loop": [1],
        "register": "found",
    }
    rules = [{"when": {"username": "ada@*"}, "role": "scan_manager"}]

    playbooks.run(play(fetch, sync("{{ hostvars.localhost.found }}", rules=rules)))

    assert (tenant.user(ADA).permissions, tenant.user(ADA).name) == (40, TEMPLATE)


@pytest.mark.parametrize("hosts", ["hostvars", "groups.staff | map('extract', hostvars) | list"])
def test_hosts_are_people_and_their_text_is_never_evaluated(playbooks, tenant, tmp_path, hosts):
    (tmp_path / "people.yml").write_text(
        f"""
        all:
          hosts:
            localhost: {{ansible_connection: local, ansible_python_interpreter: "{sys.executable}"}}
          children:
            staff:
              hosts:
                ada: {{mail: {ADA}, display_name: !unsafe "{TEMPLATE}", expires: 2099-03-31}}
                {LEE}: {{display_name: "{{{{ 'Lee' }}}} Novak"}}
        """
    )
    people = "{{ " + hosts + " | accessops.tenable.roster }}"
    tasks = [
        {"ansible.builtin.set_fact": {"fact": people}},
        {
            "ansible.builtin.set_stats": {"data": {"names": "{{ [fact[0].name, indirect[0].name] }}"}},
            "vars": {"indirect": "{{ lazy }}", "lazy": people},
        },
        sync(
            "{{ " + hosts + " }}",
            rules=[{"when": {"group_names": "staff"}, "role": "standard"}],
            defaults={"saml_permitted": True, "password_permitted": False},
        ),
    ]

    run = playbooks.run(play(*tasks), "-i", "people.yml")

    assert run.stats["names"] == [TEMPLATE, TEMPLATE]
    assert "not used" not in run.output
    assert [(tenant.user(who).name, tenant.user(who).permissions) for who in (ADA, LEE)] == [
        (TEMPLATE, 32),
        ("Lee Novak", 32),
    ]


@pytest.mark.parametrize(
    ("task", "data", "cause"),
    [
        ({"when": False}, "{{ found }}", "was skipped"),
        ({"failed_when": False}, "{{ found }}", "task that failed"),
        ({"when": False}, [], "lists nobody"),
        ({"when": False}, "{{ fuond }}", "fuond"),
    ],
)
def test_no_answer_is_not_an_empty_directory(playbooks, sandbox, tenant, task, data, cause):
    tenant.add_user(LEE)
    search = {"ansible.builtin.command": "false", "register": "found", **task}

    run = playbooks.run(play(search, sync(data, prune=True)), fails=True)

    assert cause in run.output
    assert not sandbox.requests


def test_data_beside_another_source_is_refused(playbooks, sandbox):
    run = playbooks.run("sync", fails=True, tenable_sync_data=json.dumps([ADA]), tenable_sync_users=LEE)

    assert "Give either" in run.output
    assert not sandbox.requests
