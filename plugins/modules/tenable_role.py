#!/usr/bin/python
# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: tenable_role
short_description: Create, change or delete a custom Tenable role
description:
  - Manages one custom role. An option that is left out leaves that setting alone.
  - Built-in roles are read-only. To give someone a role, use M(accessops.tenable.tenable_user).
version_added: 1.0.0
author: AccessOps contributors (!UNKNOWN)
extends_documentation_fragment:
  - accessops.tenable.tenable
  - accessops.tenable.tenable.writes
options:
  name:
    description: The role's name, in any letter case, or the UUID of an existing role.
    type: str
    required: true
  state:
    description: Whether the role exists. Deleting one that someone holds is refused.
    type: str
    choices: [present, absent]
    default: present
  description:
    description: What the role is for.
    type: str
  privileges:
    description:
      - All the role's privileges, from the catalogue that M(accessops.tenable.tenable_role_info) returns.
        A new role needs this option.
      - Order, letter case and privileges that others imply do not count as a change.
    type: list
    elements: str
  enabled:
    description: Whether the role is enabled. A new role is, unless this says otherwise.
    type: bool
notes:
  - A key below Administrator may not take the right to manage roles from a role, because that role may be its own.
seealso:
  - module: accessops.tenable.tenable_role_info
"""

EXAMPLES = r"""
- name: Define a role that reads findings and writes reports
  accessops.tenable.tenable_role:
    name: Report Writer
    description: Reads findings and writes reports.
    privileges:
      - TIO_BACKEND.VULNERABILITY.READ
      - TIO_BACKEND.REPORT.MANAGE

- name: Delete it, unless someone holds it
  accessops.tenable.tenable_role:
    name: Report Writer
    state: absent
"""

RETURN = r"""
role:
  description: The role after the task. Null with O(state=absent), or if check mode cannot tell.
  returned: success
  type: dict
  contains:
    uuid: {description: The role's UUID. Null for a role that check mode would create., type: str}
    name: {description: The role's name., type: str, sample: Remediation Analyst}
    description: {description: What the role is for., type: str}
    privileges: {description: The role's privileges in alphabetical order., type: list, elements: str}
    enabled: {description: Whether the role is enabled., type: bool}
    built_in: {description: Whether this is one of Tenable's own read-only roles., type: bool}
users:
  description: The usernames of everyone who holds the role.
  returned: when a deletion is refused because the role is in use
  type: list
  elements: str
"""

from ansible.module_utils.basic import AnsibleModule

from ..module_utils._access.roles import DesiredRole, reconcile_role
from ..module_utils._module import Module, Options, Result
from ..module_utils._run import Run

OPTIONS = {
    "name": {"type": "str", "required": True},
    "state": {"type": "str", "choices": ["present", "absent"], "default": "present"},
    "description": {"type": "str"},
    "privileges": {"type": "list", "elements": "str"},
    "enabled": {"type": "bool"},
}


def work(run: Run, options: Options) -> Result:
    return reconcile_role(run, DesiredRole(**{name: options[name] for name in OPTIONS}))


MODULE = Module(OPTIONS, work)


def main() -> None:
    MODULE.run(AnsibleModule)


if __name__ == "__main__":
    main()
