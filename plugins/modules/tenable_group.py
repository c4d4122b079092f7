#!/usr/bin/python
# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: tenable_group
short_description: Create, rename or delete a Tenable group, and set its members
description:
  - Manages one user group. An option that is left out leaves that setting alone.
  - Each member who joins or leaves costs one write. The group All Users is never changed.
  - This is how accounts join and leave C(accessops break-glass). Taking one out of an C(accessops left) group forgets
    its offboarding. No dated mark can be given here, and a loan's cannot be taken.
version_added: 1.0.0
author: AccessOps contributors (!UNKNOWN)
extends_documentation_fragment:
  - accessops.tenable.tenable
  - accessops.tenable.tenable.writes
options:
  name:
    description: The group's name, in any letter case. With O(id), the name that the group is to have.
    type: str
  id:
    description: The number or UUID of an existing group. Give it with O(name) to rename the group.
    type: str
  state:
    description: Whether the group exists. Deleting one that has members needs O(force).
    type: str
    choices: [present, absent]
    default: present
  managed_by_saml:
    description: Whether single sign-on sets the members at each login. Changing such a group's members gives a warning.
    type: bool
  members:
    description: Usernames, which must exist.
    type: list
    elements: str
  members_mode:
    description: Whether to add O(members), remove them, or make them the only members.
    type: str
    choices: [add, remove, exact]
    default: add
  force:
    description: With O(state=absent), remove any members first. Their accounts stay.
    type: bool
    default: false
seealso:
  - module: accessops.tenable.tenable_group_info
  - module: accessops.tenable.tenable_permission
"""

EXAMPLES = r"""
- name: Create a group with exactly these members
  accessops.tenable.tenable_group:
    name: Incident Response
    members: [sofia.rossi@example.com, amara.okafor@example.com]
    members_mode: exact
  register: responders

- name: Rename it
  accessops.tenable.tenable_group:
    id: "{{ responders.group.id }}"
    name: Incident Responders
  when: responders.group.id is not none

- name: Delete it although it has members
  accessops.tenable.tenable_group:
    name: Incident Responders
    state: absent
    force: true
"""

RETURN = r"""
group:
  description: The group after the task. Null with O(state=absent).
  returned: success
  type: dict
  contains:
    id: {description: The group's number. Null for a group that check mode would create., type: int}
    uuid: {description: The group's UUID. Null for a group that check mode would create., type: str}
    name: {description: The group's name., type: str, sample: SOC Analysts}
    managed_by_saml: {description: Whether single sign-on sets the members., type: bool}
    members: {description: The usernames of the members., type: list, elements: str}
    user_count: {description: The number of members., type: int}
"""

from ansible.module_utils.basic import AnsibleModule

from ..module_utils._access.groups import DesiredGroup, reconcile_group
from ..module_utils._module import Module, Options, Result
from ..module_utils._run import Run
from ..module_utils._users.desired import LIST_MODES

OPTIONS = {
    "name": {"type": "str"},
    "id": {"type": "str"},
    "state": {"type": "str", "choices": ["present", "absent"], "default": "present"},
    "managed_by_saml": {"type": "bool"},
    "members": {"type": "list", "elements": "str"},
    "members_mode": {"type": "str", "choices": LIST_MODES, "default": "add"},
    "force": {"type": "bool", "default": False},
}


def work(run: Run, options: Options) -> Result:
    return reconcile_group(run, DesiredGroup(**{name: options[name] for name in OPTIONS}))


MODULE = Module(OPTIONS, work, required_one_of=[("name", "id")])


def main() -> None:
    MODULE.run(AnsibleModule)


if __name__ == "__main__":
    main()
