#!/usr/bin/python
# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: tenable_user_info
short_description: Find Tenable users
description:
  - Returns the users that match every option given, or all users.
  - It needs an Administrator's key, except with O(current=true).
version_added: 1.0.0
author: AccessOps contributors (!UNKNOWN)
extends_documentation_fragment:
  - accessops.tenable.tenable
  - accessops.tenable.tenable.reads
options:
  username:
    description: Only the user with this username, in any letter case.
    type: str
  email:
    description: Only users with this contact address, in any letter case.
    type: str
  id:
    description: Only the user with this number or UUID.
    type: str
  current:
    description: Only the user whose key is in use.
    type: bool
    default: false
  enabled:
    description: Only enabled, or only disabled, users.
    type: bool
  role:
    description: Only users with this role, named as for M(accessops.tenable.tenable_user).
    type: raw
  group:
    description: Only members of this group.
    type: str
  inactive_days:
    description: Only users who have neither logged in nor used the API for this many days, or never have.
    type: int
  include_authorizations:
    description: Also return how each user may sign in. That can cost one request for each user.
    type: bool
    default: false
"""

EXAMPLES = r"""
- name: Ask whose key this is
  accessops.tenable.tenable_user_info:
    current: true
  register: me

- name: Find enabled administrators, and how they may sign in
  accessops.tenable.tenable_user_info:
    role: administrator
    enabled: true
    include_authorizations: true
  register: administrators

- name: Find analysts who have been idle for a quarter
  accessops.tenable.tenable_user_info:
    group: SOC Analysts
    inactive_days: 90
  register: idle
"""

RETURN = r"""
users:
  description: The matching users, by username. What is unknown is null.
  returned: success
  type: list
  elements: dict
  contains:
    id: {description: The user's number. Null for a user that check mode would create., type: int}
    uuid: {description: The user's UUID. Null for a user that check mode would create., type: str}
    username: {description: The username., type: str, sample: ada@example.com}
    login_name: {description: The name that the user logs in with., type: str}
    name: {description: The full name., type: str}
    email: {description: The contact address., type: str}
    type: {description: The kind of account., type: str, sample: local}
    enabled: {description: Whether the account is enabled., type: bool}
    role: {description: The role as Tenable's interface spells it., type: str, sample: Scan Manager}
    role_uuid: {description: The role's UUID., type: str}
    permissions: {description: The role's number. A custom role shows as 16., type: int}
    groups: {description: The names of the user's groups without All Users and marks., type: list, elements: str}
    marks:
      description:
        - The user's marks, each with its C(kind), which is V(break-glass), V(left) or V(lent), and its C(group).
        - A leaver's has the C(day). A loan's has the C(role), C(until), C(then) and C(by_list).
      type: list
      elements: dict
      version_added: 1.2.0
    locked: {description: Whether failed logins have locked the account., type: bool}
    last_login: {description: The last login in ISO 8601 UTC., type: str, sample: "2026-01-31T09:00:00Z"}
    last_login_attempt: {description: The last failed login., type: str}
    last_api_access: {description: The last use of the user's API keys., type: str}
    two_factor:
      description: C(enabled), C(sms_enabled), C(email_enabled) and C(sms_phone). Null if never set.
      type: dict
    container_uuid: {description: The tenant's UUID., type: str}
    authorizations:
      description: C(api_permitted), C(password_permitted) and C(saml_permitted).
      returned: with O(include_authorizations=true)
      type: dict
"""

from ansible.module_utils.basic import AnsibleModule

from ..module_utils._module import Module, Options, Result
from ..module_utils._run import Run
from ..module_utils._workflows.info import UserQuery, find_users

FILTERS = {
    "username": {"type": "str"},
    "email": {"type": "str"},
    "id": {"type": "str"},
    "current": {"type": "bool", "default": False},
    "enabled": {"type": "bool"},
    "role": {"type": "raw"},
    "group": {"type": "str"},
    "inactive_days": {"type": "int"},
}


OPTIONS = {**FILTERS, "include_authorizations": {"type": "bool", "default": False}}


def work(run: Run, options: Options) -> Result:
    query = UserQuery(**{name: options[name] for name in FILTERS})
    return {"users": find_users(run, query, options["include_authorizations"])}


MODULE = Module(OPTIONS, work)


def main() -> None:
    MODULE.run(AnsibleModule)


if __name__ == "__main__":
    main()
