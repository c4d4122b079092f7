"""How the same job is done without the collection. Each compares less than the collection does."""

from __future__ import annotations

from typing import Any

_URL = "{{ lookup('env', 'TENABLE_URL') }}"
_KEY = "{{{{ lookup('env', 'TENABLE_{}_KEY') }}}}"
_HEADERS = {"X-ApiKeys": f"accessKey={_KEY.format('ACCESS')};secretKey={_KEY.format('SECRET')}"}

URI_LIST_ONCE: list[dict[str, Any]] = [
    {"ansible.builtin.uri": {"url": f"{_URL}/users", "headers": _HEADERS}, "register": "listing"},
    {"ansible.builtin.set_fact": {"roles_now": "{{ listing.json.users | items2dict('username', 'permissions') }}"}},
    {
        "ansible.builtin.uri": {"url": f"{_URL}/users", "method": "POST", "headers": _HEADERS},
        "loop": "{{ people }}",
        "loop_control": {"label": "{{ item.username }}"},
        "when": "roles_now[item.username] | default(-1) != item.role",
    },
]

URI_PER_USER: list[dict[str, Any]] = [
    {"ansible.builtin.uri": {"url": f"{_URL}/users/{{{{ item }}}}", "headers": _HEADERS}, "loop": "{{ ids }}"}
]

PYTENABLE_SCRIPT = """
import json, os, sys
from tenable.io import TenableIO

tio = TenableIO(os.environ["TENABLE_ACCESS_KEY"], os.environ["TENABLE_SECRET_KEY"], url=os.environ["TENABLE_URL"])
users = {user["username"]: user for user in tio.users.list()}
groups = {group["name"]: group["uuid"] for group in tio.groups.list()}
with open(sys.argv[1]) as file:
    people = json.load(file)["people"]
for person in people:
    user = users[person["username"]]
    missing = {groups[name] for name in person["groups"]} - set(user["group_uuids"])
    if missing or user["permissions"] != person["role"]:
        sys.exit(f"{person['username']} differs")
"""

# The least that any module given the list could cost.
IDLE_MODULE = """
from ansible.module_utils.basic import AnsibleModule

AnsibleModule({"users": {"type": "raw"}}).exit_json(changed=False)
"""
