#!/usr/bin/python
# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: tenable_user
short_description: Create, change, disable or delete a Tenable user
description:
  - Manages one user of Tenable Vulnerability Management. An option that is left out leaves that setting alone.
  - Never disables, deletes or demotes the account whose key is in use, or the last enabled administrator.
  - With a key below Administrator, it can only try to change the name, email or password of that key's own user.
version_added: 1.0.0
author: AccessOps contributors (!UNKNOWN)
extends_documentation_fragment:
  - accessops.tenable.tenable
  - accessops.tenable.tenable.writes
options:
  username:
    description: The username, as C(name@domain) in a domain approved for the tenant. Letter case does not matter.
    type: str
    required: true
  state:
    description:
      - V(absent) disables the user and then deletes them, which is permanent.
      - It refuses, having changed nothing, if that could lose something. See O(successor) and O(waive).
    type: str
    choices: [present, absent]
    default: present
  name:
    description: The full name.
    type: str
  email:
    description: The contact address. A new user without one gets the username.
    type: str
  role:
    description:
      - One of V(read_only), V(basic), V(scan_operator), V(standard), V(scan_manager) and V(administrator), also as
        Tenable's interface spells them. Or such a role's number, or a custom role's name or UUID.
      - A new user without one is V(basic).
    type: raw
    aliases: [permissions]
  enabled:
    description: Whether the account is enabled. Disabling a user stops their scheduled scans and aborts running ones.
    type: bool
  account_type:
    description: The kind of account. It is sent only when given, and Tenable documents only V(local).
    type: str
    choices: [local, ldap]
  password:
    description:
      - At least 12 characters, with an upper-case letter, a lower-case letter, a digit and a symbol.
      - A new user without one gets a random password that nobody knows.
    type: str
  require_password_change:
    description: Whether the user must replace O(password) at the next login. It applies whenever that is set.
    type: bool
  update_password:
    description:
      - Whether O(password) is set only for a new user, or on every run.
      - Tenable refuses a current or former password. M(accessops.tenable.tenable_user_password) says what happens then.
    type: str
    choices: [on_create, always]
    default: on_create
  groups:
    description: Names of groups, which must exist.
    type: list
    elements: str
  groups_mode:
    description: Whether to add the user to O(groups), remove them from these, or make these their only groups.
    type: str
    choices: [add, remove, exact]
    default: add
  api_permitted:
    description: Whether the user may use API keys.
    type: bool
  password_permitted:
    description: Whether the user may log in with a password.
    type: bool
  saml_permitted:
    description: Whether the user may log in through SAML single sign-on.
    type: bool
  mfa_required:
    description:
      - Whether the user must enrol a second factor.
      - Tenable does not let us read this, so it is compared with a receipt in O(state_dir), and set if there is none.
    type: bool
  two_factor:
    description:
      - Codes by SMS or email. The task reads them back, and fails if they did not take.
      - To enforce a second factor, use O(mfa_required).
    type: dict
    suboptions:
      enabled:
        description: V(false) turns both channels off. V(true) needs one that is on.
        type: bool
      sms_enabled:
        description: Whether codes are sent by SMS. Needs O(two_factor.sms_phone).
        type: bool
      email_enabled:
        description: Whether codes are sent by email, which Tenable treats as a backup for SMS.
        type: bool
      sms_phone:
        description: The phone number in quotes, with C(+) and the country code.
        type: str
  successor:
    description: With O(state=absent), the enabled user who takes over the scans, results, templates and target groups.
    type: str
  waive:
    description:
      - With O(state=absent), the risks to accept.
      - V(no_successor) deletes a user who owns something although there is no O(successor).
      - V(web_app_scans) deletes an owner of Web App Scanning configurations, which can then never be reassigned.
      - V(unreadable) deletes although what the user owns could not be read.
    type: list
    elements: str
    choices: [no_successor, web_app_scans, unreadable]
  expires:
    description:
      - The last day of access in UTC, such as V(2027-03-31), or an exact time in ISO 8601.
      - A task that runs after it disables the account, and creates none. Tenable itself knows nothing of the date.
    type: str
    version_added: 1.1.0
  elevated_role:
    description: A role to hold until O(elevated_until). A task that runs after that gives O(role), which is required.
    type: raw
    version_added: 1.1.0
  elevated_until:
    description: When O(elevated_role) ends, written as O(expires) is.
    type: str
    version_added: 1.1.0
  source:
    description:
      - What the P(accessops.tenable.roster#lookup) lookup noted about a row, so that its entries can be this module's
        arguments as they are. No account is created for a row that it marks as disabled.
      - A row gives a disabled account nothing, and does not make a deleted leaver again. An item is taken for a row
        if it has this option, or if the task's own loop reads the roster. One from C(set_fact) may go unnoticed.
    type: dict
    version_added: 1.1.0
seealso:
  - module: accessops.tenable.tenable_users
  - module: accessops.tenable.tenable_user_password
"""

EXAMPLES = r"""
- name: Create an analyst who logs in through single sign-on only
  accessops.tenable.tenable_user:
    username: ada@example.com
    name: Ada Novak
    role: standard
    groups: [SOC Analysts]
    password_permitted: false
    saml_permitted: true

- name: Move her to another team and role
  accessops.tenable.tenable_user:
    username: ada@example.com
    role: scan_manager
    groups: [Vulnerability Team]
    groups_mode: exact

- name: Disable her
  accessops.tenable.tenable_user:
    username: ada@example.com
    enabled: false

- name: Delete a leaver, and hand her scans to a colleague
  accessops.tenable.tenable_user:
    username: lena.fischer@example.com
    state: absent
    successor: omar.haddad@example.com
"""

RETURN = r"""
user:
  description: The user as the task leaves them, or null if there is no account. What is unknown is null.
  returned: success
  type: dict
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
      description: The user's marks, as M(accessops.tenable.tenable_user_info) returns them.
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
"""

from ansible.module_utils.basic import AnsibleModule

from ..module_utils._module import Module, Options, Result
from ..module_utils._run import Run
from ..module_utils._users.desired import parse_entry
from ..module_utils._users.fields import DesiredUser, argument_spec
from ..module_utils._workflows.user import reconcile_user

OPTIONS = {
    **argument_spec(DesiredUser),
    "expires": {"type": "str"},
    "elevated_role": {"type": "raw"},
    "elevated_until": {"type": "str"},
    "source": {"type": "dict"},
}


def work(run: Run, options: Options) -> Result:
    return reconcile_user(run, parse_entry({name: options[name] for name in OPTIONS}), options["source"] is not None)


MODULE = Module(OPTIONS, work)


def main() -> None:
    MODULE.run(AnsibleModule)


if __name__ == "__main__":
    main()
