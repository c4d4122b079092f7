"""No task of the key module has no_log here."""

from __future__ import annotations

import json

import pytest

from tests.support.playbooks import play

pytestmark = pytest.mark.playbook

MODULE, SERVICE = "accessops.tenable.tenable_user_api_key", "svc@example.com"
# It prints all that any callback is given about a result, the task's filled-in arguments included.
CALLBACK = """
from ansible.plugins.callback import CallbackBase

class CallbackModule(CallbackBase):
    CALLBACK_VERSION, CALLBACK_TYPE, CALLBACK_NAME = 2.0, "aggregate", "everything"

    def v2_on_any(self, *arguments, **_keywords):
        for each in arguments:
            if hasattr(each, "_result") and "api_key" in each._task.action:
                print("CALLBACK", each._result, each._task.args, each._task_fields, flush=True)
"""


def renew(saved="{{ record }}", username=SERVICE, options=None, **keywords):
    return {MODULE: {"username": username, "saved": saved, **(options or {})}, "register": "made", **keywords}


def keep(record):
    """Hands a record on to the next task, and its keys to the test."""
    return [
        {
            "ansible.builtin.set_fact": {"record": record, "all": "{{ all + [record_] }}"},
            "vars": {"record_": record},
            "no_log": True,
        }
    ]


@pytest.mark.parametrize("in_process", ["true", "false"])
def test_no_key_reaches_a_callback_or_the_disk(playbooks, tenant, tmp_path, in_process):
    user = tenant.add_user(SERVICE)
    (tmp_path / "callback_plugins").mkdir()
    (tmp_path / "callback_plugins" / "everything.py").write_text(CALLBACK)
    now = {"max_age_days": 0}
    tasks = [
        renew({}),
        *keep("{{ made.key_record }}"),
        renew(
            failed_when="made is changed or made.attempts | default(0) > 2",
            until="made.attempts | default(0) == 2",
            delay=0,
        ),
        renew(options={"max_age_days": "soon"}, ignore_errors=True),
        renew("{{ item }}", "nobody@example.com", loop=["{{ record }}"], ignore_errors=True),
        renew("{{ item }}", options=now, loop=["{{ record }}"]),
        *keep("{{ made.results[0].key_record }}"),
        renew("{{ record | to_json }}", options=now, failed_when=True, ignore_errors=True),
        *keep("{{ made.key_record }}"),
        renew(options={"state": "revoked"}, check_mode=True),
        {"ansible.builtin.shell": "cat > all", "args": {"stdin": "{{ all | to_json }}"}, "no_log": True},
    ]
    env = {
        "TENABLE_IN_PROCESS": in_process,
        "ANSIBLE_DISPLAY_ARGS_TO_STDOUT": "1",
        "ANSIBLE_INJECT_INVOCATION": "1",
        "ANSIBLE_LOG_PATH": str(tmp_path / "log"),
        "ANSIBLE_KEEP_REMOTE_FILES": "1",
        "ANSIBLE_REMOTE_TMP": str(tmp_path / "remote"),
    }

    run = playbooks.run(play(*tasks, vars={"all": []}), "-vvvv", "--diff", env=env)

    keys = [
        record[name] for record in json.loads((tmp_path / "all").read_text()) for name in ("access_key", "secret_key")
    ]
    assert len(set(keys)) == 6 and tuple(keys[-2:]) == user.keys
    assert "CALLBACK" in run.output
    assert [line for line in run.output.splitlines() if any(key in line for key in keys)] == []
    holders = [
        path
        for path in tmp_path.rglob("*")
        if path.is_file() and any(key.encode() in path.read_bytes() for key in keys)
    ]
    assert {path.name for path in holders} <= {"all", "AnsiballZ_command.py"}
    assert any(
        "nobody@example.com" in line for line in run.output.split("[WARNING]")[1:] for line in line.splitlines()[:2]
    )


@pytest.mark.parametrize(
    ("keywords", "env", "cause"),
    [
        ({"register": None}, {}, "Add register"),
        ({"async": 30}, {}, "async"),
        ({}, {"ANSIBLE_DEBUG": "1"}, "local connection"),
    ],
)
def test_no_keys_are_made_that_would_show_or_be_lost(playbooks, tenant, keywords, env, cause):
    user = tenant.add_user(SERVICE)
    task = {name: value for name, value in renew({}, **keywords).items() if value is not None}
    assert cause in playbooks.run(play(task), fails=True, env=env).output
    assert not user.keys


def test_the_advice_for_an_encrypted_file_keeps_it_encrypted(playbooks, tenant, tmp_path):
    user = tenant.add_user(SERVICE)
    (tmp_path / "password").write_text("pw")
    content = "{{ made.key_record | to_json | vault('pw') }}"
    store = {"ansible.builtin.copy": {"dest": "keys.json", "content": content, "decrypt": False}}
    again = renew("{{ lookup('ansible.builtin.file', 'keys.json') }}", failed_when="made is changed or made is failed")

    run = playbooks.run(play(renew({}), store, again), "--vault-password-file", "password", "-vvv")

    stored = (tmp_path / "keys.json").read_text()
    assert stored.startswith("$ANSIBLE_VAULT;") and not any(key in run.output + stored for key in user.keys)
