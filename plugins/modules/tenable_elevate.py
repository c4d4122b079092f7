#!/usr/bin/python
# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: tenable_elevate
short_description: Change Tenable users' role, and confirm it
description:
  - The work of the C(accessops.tenable.tenable_elevate) role. Raises or lowers the role of existing users, reads it
    back, and returns the previous role so that the change can be undone.
  - Never demotes the account whose key is in use, the last enabled administrator or a break-glass account.
version_added: 1.0.0
author: AccessOps contributors (!UNKNOWN)
extends_documentation_fragment:
  - accessops.tenable.tenable
  - accessops.tenable.tenable.writes
options:
  users:
    description: Usernames. An unknown one fails the task before the first write.
    type: list
    elements: str
    required: true
  role:
    description: The role to give, named as for M(accessops.tenable.tenable_user).
    type: raw
    required: true
  duration:
    description:
      - Lend the role for so many minutes, hours or days, such as V(30m), V(4h) or V(2d).
      - The loan is kept in the tenant, as a group. It ends with the first run of M(accessops.tenable.tenable_expire),
        M(accessops.tenable.tenable_users) or M(accessops.tenable.tenable_apply) after that time.
      - Lending again sets a new end, and keeps the first role to go back to. Without an end, the task ends any loan.
    type: str
    version_added: 1.2.0
  until:
    description: In place of O(duration), the loan's last day in UTC, or a time such as V(2027-03-31T17:00:00Z).
    type: str
    version_added: 1.2.0
  max_new_administrators:
    description:
      - Refuse to make more administrators than this. There is no limit by default.
      - The holder of a custom role with C(ACCESS_CONTROL.MANAGE) counts as one.
    type: int
    version_added: 1.2.0
"""

EXAMPLES = r"""
- name: Make someone an administrator for the length of an incident
  accessops.tenable.tenable_elevate:
    users: [omar.haddad@example.com]
    role: administrator
    duration: 4h
  register: elevation

- name: End that early
  accessops.tenable.tenable_elevate:
    users: [omar.haddad@example.com]
    role: "{{ elevation.users[0].previous_role }}"
"""

RETURN = r"""
users:
  description: What happened to each person.
  returned: when every name is known and no guard refuses
  type: list
  elements: dict
  contains:
    username: {description: The username., type: str}
    status: {description: "One of V(changed), V(unchanged) and V(failed).", type: str}
    previous_role: {description: The role before the task., type: str}
    role: {description: The role that was asked for., type: str}
    until: {description: When the loan ends. It is null without one., type: str, version_added: 1.2.0}
    then: {description: The role after the loan., type: str, version_added: 1.2.0}
    confirmed: {description: Whether Tenable shows that role., type: bool}
    reasons: {description: Remarks and the cause of a failure., type: list, elements: str}
summary:
  description: How many people have each status.
  returned: with RV(users)
  type: dict
summary_text:
  description: The outcome as lines for a person to read.
  returned: with RV(users)
  type: list
  elements: str
"""

from ansible.module_utils.basic import AnsibleModule

from ..module_utils._module import Module, Options, Result
from ..module_utils._run import Run
from ..module_utils._workflows.elevate import elevate, end_of_loan

OPTIONS = {
    "users": {"type": "list", "elements": "str", "required": True},
    "role": {"type": "raw", "required": True},
    "duration": {"type": "str"},
    "until": {"type": "str"},
    "max_new_administrators": {"type": "int"},
}


def work(run: Run, options: Options) -> Result:
    until = end_of_loan(*((options[name] or "").strip() for name in ("duration", "until")))
    return elevate(run, options["users"], str(options["role"]).strip(), until)


MODULE = Module(OPTIONS, work)


def main() -> None:
    MODULE.run(AnsibleModule)


if __name__ == "__main__":
    main()
