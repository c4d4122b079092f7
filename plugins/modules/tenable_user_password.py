#!/usr/bin/python
# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: tenable_user_password
short_description: Set a Tenable user's password
description:
  - Sets a password, which also clears a lockout. It never tests one by logging in, since that can lock the account.
  - Tenable refuses a password that the user has or once had. The task then reports no change, with a warning. It fails
    instead if the account was to be unlocked, or if the receipt in O(state_dir) shows that another password is current.
  - A refusal for another cause fails the task. So does one that names no cause, unless O(update_password=when_changed)
    or the receipt shows that the password is the current one.
  - With a key below Administrator, it can only try to change the password of that key's own user.
version_added: 1.0.0
author: AccessOps contributors (!UNKNOWN)
extends_documentation_fragment:
  - accessops.tenable.tenable
  - accessops.tenable.tenable.writes
options:
  username:
    description: The user, who must exist.
    type: str
    required: true
  password:
    description: At least 12 characters, with an upper-case letter, a lower-case letter, a digit and a symbol.
    type: str
    required: true
  current_password:
    description: The user's present password. Tenable may ask for it when users change their own.
    type: str
  require_password_change:
    description: Whether the user must replace O(password) at the next login. It applies whenever that is set.
    type: bool
    default: false
  update_password:
    description:
      - V(when_changed) sets the password if it differs from the last one that this collection set, going by a receipt
        in O(state_dir). With no receipt it sets the password and warns. It cannot see a change made elsewhere, and on
        a locked account with a matching receipt it only warns.
      - V(when_locked) sets it only if the account is locked. Each unlocking takes a new password.
      - V(always) sends it on every run. Use this or V(when_locked) for help-desk resets.
    type: str
    choices: [when_changed, when_locked, always]
    default: when_changed
"""

EXAMPLES = r"""
- name: Keep a password in step with the vault
  accessops.tenable.tenable_user_password:
    username: omar.haddad@example.com
    password: "{{ vault_tenable_password }}"

- name: Unlock an account with a temporary password that it has never had
  accessops.tenable.tenable_user_password:
    username: lena.fischer@example.com
    password: "{{ vault_tenable_password }}"
    require_password_change: true
    update_password: when_locked
"""

RETURN = r"""
user:
  description:
    - The user, with the keys that M(accessops.tenable.tenable_user) returns.
    - Null in check mode if the user does not exist yet.
  returned: success
  type: dict
"""

from ansible.module_utils.basic import AnsibleModule

from ..module_utils._module import Module, Options, Result
from ..module_utils._run import Run
from ..module_utils._users.fields import DesiredUser, argument_spec
from ..module_utils._users.plan import PasswordChange
from ..module_utils._workflows.user import reconcile_password

WHEN = ["when_changed", "when_locked", "always"]
USER = argument_spec(DesiredUser)
OPTIONS = {
    "username": USER["username"],
    "password": {**USER["password"], "required": True},
    "current_password": USER["password"],
    "require_password_change": {**USER["require_password_change"], "default": False},
    "update_password": {**USER["update_password"], "choices": WHEN, "default": WHEN[0]},
}


def work(run: Run, options: Options) -> Result:
    change = PasswordChange(
        options["password"], options["require_password_change"], current=options["current_password"]
    )
    return reconcile_password(run, options["username"], change, options["update_password"])


MODULE = Module(OPTIONS, work)


def main() -> None:
    MODULE.run(AnsibleModule)


if __name__ == "__main__":
    main()
