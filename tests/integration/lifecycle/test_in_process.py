"""tenable_users gives the same result in Ansible's worker as in a process of its own."""

from __future__ import annotations

import sys

import pytest

from tests.support.playbooks import play

pytestmark = [pytest.mark.playbook, pytest.mark.skipif(sys.platform != "linux", reason="only Linux has both ways")]

OWN_PROCESS = {"environment": {"ANY": "variable"}}


def publish(*names):
    return {"ansible.builtin.set_stats": {"data": {name: f"{{{{ {name} }}}}" for name in names}}}


def without_ansibles_own(result):
    return {key: value for key, value in result.items() if key not in ("invocation", "exception", "ansible_parsed")}


@pytest.mark.parametrize(
    "options",
    [
        {"users": ["marcus.webb@example.com", {"username": "ada@example.com", "role": 0, "groups": ["Auditors"]}]},
        {"users": ["not a username", {"username": "ada@example.com", "password": "weak"}]},
        {"users": ["admin@example.com"], "prune": "yes", "max_removals": "1"},
    ],
    ids=["a plan with a warning", "bad entries", "a guard"],
)
def test_both_ways_agree(playbooks, company, options):
    task = {"accessops.tenable.tenable_users": options, "ignore_errors": True, "check_mode": True, "diff": True}
    tasks = [{**task, "register": "here"}, {**task, **OWN_PROCESS, "register": "there"}, publish("here", "there")]

    run = playbooks.run(play(*tasks), "-vvv")

    assert run.output.count("Using module file") == 1
    assert without_ansibles_own(run.stats["here"]) == without_ansibles_own(run.stats["there"])


def test_what_the_worker_would_do_differently_gets_its_own_process(playbooks, tenant, tmp_path):
    def task(name, **options):
        users = [{"username": f"{name}@example.com", "mfa_required": True}]
        return {"accessops.tenable.tenable_users": {"users": users, **options}}

    (tmp_path / "python").write_text(f'#!/bin/sh\ntouch {tmp_path}/ran\nexec {sys.executable} "$@"\n')
    (tmp_path / "python").chmod(0o755)
    run = playbooks.run(
        play(
            {**task("ada"), "environment": {"TENABLE_STATE_DIR": str(tmp_path / "from-the-task")}},
            {**task("bob"), "vars": {"ansible_python_interpreter": str(tmp_path / "python")}},
            task("cy", state_dir="relative"),
            {**task("di", concurrency="many"), "ignore_errors": True},
        ),
        "-vvv",
    )

    assert run.output.count("Using module file") == 4
    assert [(tmp_path / name).exists() for name in ("from-the-task", "ran", "relative")] == [True] * 3
    assert tenant.user("di@example.com") is None


def test_a_name_in_the_result_stays_text(playbooks, tenant):
    tenant.add_user("ada@example.com", name="{{ 6 * 7 }}")
    run = playbooks.run(
        play(
            {
                "accessops.tenable.tenable_users": {"users": [{"username": "ada@example.com", "name": "Ada"}]},
                "register": "outcome",
            },
            {"ansible.builtin.debug": {"msg": "was {{ outcome.plan[0].changes.name.before }}"}},
        )
    )
    assert "was {{ 6 * 7 }}" in run.output
