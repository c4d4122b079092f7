#!/usr/bin/python
# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: tenable_onboard
short_description: Onboard people to Tenable
description:
  - The work of the C(accessops.tenable.tenable_onboard) role. Creates each user with a role, groups, sign-in methods
    and a temporary password.
  - For an account that exists, it adds groups and applies the other settings, but never resets the password, changes
    the role or enables the account. It reports those differences.
  - It fails for a person whose username belongs to someone else, that is, to an account that has been used and that has
    another given name than the entry, or both another surname and another email. Accents and letter case do not count.
  - An entry that has expired, or that comes from a disabled row of a roster, is given nothing.
  - It finishes an onboarding that was cut off. It sets the password then only if O(state_dir) has a pending marker for
    that account and the person has never logged in.
version_added: 1.0.0
author: AccessOps contributors (!UNKNOWN)
extends_documentation_fragment:
  - accessops.tenable.tenable
  - accessops.tenable.tenable.writes
options:
  users:
    description:
      - Usernames, or dictionaries with the user options of M(accessops.tenable.tenable_user).
      - The list is never logged or echoed, so it may hold passwords.
    type: list
    elements: raw
    required: true
  role:
    description: The role of people whose entries name none.
    type: raw
    default: standard
  groups:
    description: Groups for everyone, beside those in their entries.
    type: list
    elements: str
  sso_only:
    description: Turn password login off and SAML on. No password is set or written.
    type: bool
    default: false
  mfa_required:
    description: Whether people must enrol a second factor, unless their entries say otherwise.
    type: bool
  password:
    description: A temporary password for people whose entries have none. Without it, each gets a generated one.
    type: str
  password_dir:
    description:
      - Where generated passwords go, one file of mode 0600 for each person, written before the password is set.
      - Without it, a person who would need one fails the task before the first write.
    type: path
  max_new_administrators:
    description:
      - Refuse to make more administrators than this. There is no limit by default.
      - The holder of a custom role with C(ACCESS_CONTROL.MANAGE) counts as one.
    type: int
    version_added: 1.2.0
"""

EXAMPLES = r"""
- name: Onboard two analysts
  accessops.tenable.tenable_onboard:
    users:
      - ada@example.com
      - username: ben@example.com
        name: Ben Okafor
        role: scan_operator
    groups: [SOC Analysts]
    mfa_required: true
    password_dir: "{{ playbook_dir }}/tenable-passwords"
"""

RETURN = r"""
users:
  description: What happened to each person.
  returned: when every entry is valid
  type: list
  elements: dict
  contains:
    username: {description: The username., type: str}
    uuid: {description: The account's UUID if it is known., type: str}
    status: {description: "One of V(created), V(updated), V(unchanged) and V(failed).", type: str}
    role: {description: The role that the account has., type: str}
    changes: {description: Each setting that changes with its value C(before) and C(after)., type: dict}
    password_file: {description: The file with a password that this run generated., type: str}
    reasons: {description: Differences that were left alone and the cause of a failure., type: list, elements: str}
summary:
  description: How many people have each status.
  returned: when every entry is valid
  type: dict
summary_text:
  description: The outcome as lines for a person to read.
  returned: when every entry is valid
  type: list
  elements: str
"""

from ansible.module_utils.basic import AnsibleModule

from ..module_utils._module import Module, Options, Result
from ..module_utils._run import Run
from ..module_utils._users.desired import parse_defaults
from ..module_utils._users.fields import DesiredUser, argument_spec
from ..module_utils._workflows.onboard import OnboardingRules, onboard

FOR_EVERYONE = {
    "role": {"type": "raw", "default": "standard"},
    **{name: argument_spec(DesiredUser)[name] for name in ("groups", "mfa_required", "password")},
}
OPTIONS = {
    "users": {"type": "list", "elements": "raw", "required": True},
    "sso_only": {"type": "bool", "default": False},
    "password_dir": {"type": "path", "no_log": False},
    "max_new_administrators": {"type": "int"},
    **FOR_EVERYONE,
}


def work(run: Run, options: Options) -> Result:
    defaults = parse_defaults({name: options[name] for name in FOR_EVERYONE})
    return onboard(run, options["users"], OnboardingRules(defaults, options["sso_only"], options["password_dir"]))


MODULE = Module(OPTIONS, work, withheld=("users",))


def main() -> None:
    MODULE.run(AnsibleModule)


if __name__ == "__main__":
    main()
