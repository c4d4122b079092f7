#!/usr/bin/python
# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: tenable_user_api_key
short_description: Keep a Tenable user's API keys in a file or a secrets store, or revoke them
description:
  - Generates a user's API keys into O(dest), unless the keys there still work, are that user's, and are young enough.
  - Tenable kills a user's old keys when it generates new ones, and shows the new ones once. So the task first proves
    that it can write O(dest), and takes nothing but a 401 to mean that saved keys are dead.
  - With O(saved) in place of O(dest), new keys come back as RV(key_record), for the next task to store.
  - The keys never appear in the task's output, with or without C(no_log).
version_added: 1.0.0
author: AccessOps contributors (!UNKNOWN)
extends_documentation_fragment:
  - accessops.tenable.tenable
  - accessops.tenable.tenable.writes
options:
  username:
    description: The user whose keys these are.
    type: str
    required: true
  state:
    description:
      - V(revoked) ends the user's keys, and leaves the account enabled, so its scheduled scans go on. New keys take
        their place and are shown to nobody. Tenable does not say whether a user has keys, so every run is a change.
      - It is refused for the task's own account and for a break-glass account, also with O(force). It leaves O(dest)
        alone, so giving the user keys again takes O(force) if the old ones had been used. A task with O(saved) may take
        a revocation for a failed rotation and make new keys, so stop that job first if the store itself has leaked.
    type: str
    choices: [present, revoked]
    default: present
    version_added: 1.2.0
  dest:
    description:
      - The file, on the host where the task runs. It is JSON with C(access_key) and C(secret_key), has mode 0600, and
        is replaced in one step. Missing folders are made with mode 0700.
      - A user has one pair of keys, so use one file for each user. O(state=present) needs this or O(saved).
      - A file that is encrypted with C(ansible-vault) is refused, also with O(force). Pass its content as O(saved),
        and write RV(key_record) back through the C(vault) filter, with C(decrypt=false) on the C(copy) task.
    type: path
  saved:
    description:
      - What a secrets store holds for this user, as a mapping or JSON text. That is an earlier RV(key_record), or just
        C(access_key) and C(secret_key), or V({}) if it has nothing yet. Keys of unknown age count as too old for any
        O(max_age_days).
      - Dead keys are replaced without O(force) if the activity log shows that this task's account changed the user
        within two minutes of their last use of the API. That is what a run leaves when its new keys were not stored.
      - New keys need C(register), and are never made for the task's own account. The task is refused under C(async),
        E(ANSIBLE_DEBUG) or a connection that is not local, where Ansible would print the keys or write them to disk.
      - A result with new keys, and every item of a loop, is hidden as by C(no_log). Ansible still prints an item that
        C(when) skips, so loop over names and not over records.
    type: raw
    version_added: 1.2.0
  max_age_days:
    description: Replace keys that are this many days old. V(0) replaces them on every run. By default age is ignored.
    type: int
  force:
    description:
      - Allows replacing keys that have been used but are not in O(dest), the keys that this task itself uses, and a
        O(dest) that is not a key file, of which a copy is kept.
      - With O(saved), it allows replacing used keys that are not there, and a record of another user or tenant.
      - It does not replace good keys in O(dest). For that, set O(max_age_days=0).
    type: bool
    default: false
notes:
  - Testing the keys counts as a use of them, even in check mode. The keys of a user who is disabled or may not use the
    API go by their age alone.
  - If Tenable's reply is lost on every attempt, the old keys may be dead, and another run generates new ones. If they
    were the task's own, generate keys in Tenable's web interface.
seealso:
  - module: accessops.tenable.tenable_user
"""

EXAMPLES = r"""
- name: Create a service account
  accessops.tenable.tenable_user:
    username: svc-tickets@example.com
    api_permitted: true
    password_permitted: false
    saml_permitted: false

- name: Give it keys, and replace them every 90 days
  accessops.tenable.tenable_user_api_key:
    username: svc-tickets@example.com
    dest: keys/svc-tickets.json
    max_age_days: 90

- name: Replace the keys that a secrets store holds, once they are 90 days old
  accessops.tenable.tenable_user_api_key:
    username: svc-tickets@example.com
    saved: "{{ record_from_the_store | default({}) }}"
    max_age_days: 90
  register: rotation  # Store rotation.key_record next, if it is defined.

- name: End keys that have leaked
  accessops.tenable.tenable_user_api_key:
    username: svc-tickets@example.com
    state: revoked
"""

RETURN = r"""
dest:
  description: The absolute path of the key file.
  returned: when O(state=present) and O(dest) is given
  type: str
created_at:
  description: When the keys were generated, in ISO 8601 UTC. Null if unknown, or if check mode would generate them.
  returned: when O(state=present)
  type: str
key_record:
  description: The new keys as C(access_key) and C(secret_key), with their user, tenant and age. Store all of it.
  returned: when O(saved) is given and new keys were made, so never in check mode
  type: dict
  version_added: 1.2.0
backup_file:
  description: The copy of what O(dest) held before.
  returned: when O(dest) held another user's keys, or was not a key file
  type: str
rescue_file:
  description:
    - The file, with mode 0600, that holds the new keys instead. If it is beside O(dest), the next run moves it into
      place. Otherwise move it yourself.
  returned: when keys were generated and O(dest) then could not be written
  type: str
"""

from ansible.module_utils.basic import AnsibleModule

from ..module_utils._access.api_keys import DesiredKeys, reconcile_keys, reconcile_revoked
from ..module_utils._module import Module, Options, Result
from ..module_utils._run import Run

OPTIONS = {
    "username": {"type": "str", "required": True},
    "state": {"type": "str", "choices": ["present", "revoked"], "default": "present"},
    "dest": {"type": "path"},
    "saved": {"type": "raw"},
    "max_age_days": {"type": "int"},
    "force": {"type": "bool", "default": False},
}


def work(run: Run, options: Options) -> Result:
    if options["state"] == "revoked":
        return reconcile_revoked(run, options["username"])
    return reconcile_keys(run, DesiredKeys(**{name: options[name] for name in OPTIONS if name != "state"}))


MODULE = Module(OPTIONS, work, withheld=["saved"])


def main() -> None:
    MODULE.run(AnsibleModule)


if __name__ == "__main__":
    main()
