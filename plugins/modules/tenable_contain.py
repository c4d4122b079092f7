#!/usr/bin/python
# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: tenable_contain
short_description: Shut every way into stolen Tenable accounts, and report what they did
description:
  - Disables each account, lowers a role that can manage access to Basic, ends its API keys, and sets a password that
    nobody knows. Only then does it read the activity log. It hands nothing over and deletes nothing.
  - One failed step or unknown name stops no other. The task then fails, and says what is still open. A log that cannot
    be read is only a warning. Every step is refused for the key's own account and for a break-glass account.
  - Tenable does not show whether keys or a password have been set since, so every run ends both, and is a change.
version_added: 1.2.0
author: AccessOps contributors (!UNKNOWN)
extends_documentation_fragment:
  - accessops.tenable.tenable
  - accessops.tenable.tenable.writes
options:
  users:
    description: Usernames or UUIDs. An email address matches nobody, since a thief can change it.
    type: list
    elements: str
    required: true
  days:
    description: How far back to read the activity log.
    type: int
    default: 30
  dir:
    description:
      - The folder that gets each account's record, as C(USERNAME--UUID.json) with mode 0600. Tokens are redacted.
      - A later run keeps the role that the account had, and the events that earlier runs found. Without the earlier
        file, the role of an account that is already disabled and Basic is reported as unknown.
    type: path
    required: true
seealso:
  - module: accessops.tenable.tenable_user_api_key
"""

EXAMPLES = r"""
- name: Contain a stolen account
  accessops.tenable.tenable_contain:
    users: [omar.haddad@example.com]
    dir: tenable-containment
"""

RETURN = r"""
users:
  description:
    - Each account's record, as its file has it, with C(username), C(uuid), C(role) and C(previous_role). C(status) is
      V(contained) or V(open), and C(still_open) has the reason for each of V(account), V(role), V(api_keys) and
      V(password) that is not shut.
    - The findings are C(accounts), C(access_changes), C(other_changes), C(sources) and C(stopped_scans). C(activity)
      has every change and the latest 200 other events. C(unreadable) has the cause for each part that is missing.
  returned: when the tenant's users could be read
  type: list
  elements: dict
not_found:
  description: The entries that name no account, or more than one.
  returned: with RV(users)
  type: list
  elements: str
next_command:
  description: The command that contains the accounts which these created, changed or impersonated, or null.
  returned: with RV(users)
  type: str
files:
  description: The records that were written.
  returned: with RV(users)
  type: list
  elements: str
summary:
  description: How many are C(contained), C(open) and C(not_found).
  returned: with RV(users)
  type: dict
summary_text:
  description: The report, as lines for a person to read.
  returned: with RV(users)
  type: list
  elements: str
"""

from ansible.module_utils.basic import AnsibleModule

from ..module_utils._module import Module, Options, Result
from ..module_utils._run import Run
from ..module_utils._workflows.contain.report import DEFAULT_DAYS
from ..module_utils._workflows.contain.workflow import contain

OPTIONS: dict[str, Options] = {
    "users": {"type": "list", "elements": "str", "required": True},
    "days": {"type": "int", "default": DEFAULT_DAYS},
    "dir": {"type": "path", "required": True},
}


def work(run: Run, options: Options) -> Result:
    return contain(run, options["users"] or (), options["days"], options["dir"])


MODULE = Module(OPTIONS, work)


def main() -> None:
    MODULE.run(AnsibleModule)


if __name__ == "__main__":
    main()
