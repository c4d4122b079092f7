#!/usr/bin/python
# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: tenable_users
short_description: Make a tenant match a list of users
description:
  - Reads the tenant once, validates every entry, plans, checks the guards, and applies the plan. Any invalid or
    duplicate entry fails the task before the first write.
  - Promotions come first, then disables, then the rest. One person's failure does not stop the others, but dead keys
    do. A rerun finishes the job.
  - A new user whose entry has no C(password) gets one that nobody knows.
  - A stale list cannot undo an offboarding. A listed account that is disabled gains nothing, and a leaver whose
    account was deleted gets no new one, unless O(reenable) says so.
  - It ends every loan of a role that is due, and leaves a running one alone. It takes nothing from a member of the
    group C(accessops break-glass).
  - Check mode returns the same plan without applying it.
version_added: 1.0.0
author: AccessOps contributors (!UNKNOWN)
extends_documentation_fragment:
  - accessops.tenable.tenable
  - accessops.tenable.tenable.writes
  - accessops.tenable.tenable.plans
options:
  users:
    description:
      - Usernames, or dictionaries with the user options of M(accessops.tenable.tenable_user).
      - An entry may have C(expires), the last day of access in UTC or an exact time. After it, the entry counts as
        disabled.
      - An entry with a C(role) may have C(elevated_role) and C(elevated_until), and is lent that role until then.
      - The list is never logged or echoed, so it may hold passwords.
    type: list
    elements: raw
    required: true
  defaults:
    description: User options for new users whose entries leave them out. Existing users are not touched by them.
    type: dict
  groups_mode:
    description: The C(groups_mode) of entries that have C(groups) but no mode. V(exact) also revokes memberships.
    type: str
    choices: [add, remove, exact]
    default: add
  prune:
    description:
      - Disable the enabled accounts that are not listed. It never deletes, and refuses an empty list.
      - It spares the key's own account, O(protected) accounts, those that Tenable marks undeletable, those that
        Tenable Identity Exposure makes for itself, and those that a skipped row of the roster names.
      - It refuses a roster that is one page of several.
    type: bool
    default: false
  reenable:
    description:
      - The usernames whose entries may enable a disabled account, or give a deleted leaver a new one.
      - "V(true) is for every entry with C(enabled: true), and so also brings back the leavers whom a stale list still
        shows as active."
    type: raw
    default: false
  protected:
    description:
      - Shell-style patterns, such as V(svc-*), for usernames that lose nothing by not being listed, in any letter case.
      - An entry for such an account is still applied, with a warning if it takes access, but cannot delete it.
    type: list
    elements: str
    default: []
  renamed:
    description:
      - The Tenable username for each name in the list that differs from it, since a Tenable username cannot change.
      - With O(prune), the task fails for a new name that has the email of an unlisted account, until it stands here.
    type: dict
    default: {}
    version_added: 1.1.0
  managed_groups:
    description:
      - Groups whose members are exactly the entries that name them. Memberships of other groups are never revoked,
        unless the entry has a C(groups_mode) of its own.
      - Unlisted accounts leave these groups too, except those that O(prune) would spare.
      - The groups that a roster's rules name are managed without being given here.
    type: list
    elements: str
    default: []
    version_added: 1.1.0
  concurrency:
    description: How many users to work on at once, from 1 to 10.
    type: int
    default: 1
  progress_file:
    description:
      - A file in which to keep the plan's summary and how far the task has got, for watching an asynchronous task.
      - Without it, a long task on a local connection prints its progress.
    type: path
seealso:
  - plugin: accessops.tenable.roster
    plugin_type: lookup
"""

EXAMPLES = r"""
- name: Plan the change
  accessops.tenable.tenable_users: &team
    users:
      - ada@example.com
      - username: omar.haddad@example.com
        role: scan_manager
        groups: [Auditors]
    defaults:
      role: standard
      password_permitted: false
      saml_permitted: true
  check_mode: true
  register: proposal

- name: Apply that plan, and no other
  accessops.tenable.tenable_users:
    <<: *team
    expected_plan: "{{ proposal.plan_id }}"

- name: See who would be disabled if a roster file were the whole truth
  accessops.tenable.tenable_users:
    users: "{{ query('accessops.tenable.roster', 'roster.csv') }}"
    prune: true
    protected: ["svc-*"]
    max_removals: 100%
  check_mode: true
"""

RETURN = r"""
plan:
  description: The users to change, in the order of work.
  returned: when every entry is valid
  type: list
  elements: dict
  contains:
    username: {description: The username. It is null for the deletion of a mark's empty group., type: str}
    action:
      description:
        - One of V(create), V(update), V(enable), V(disable) and V(delete).
        - Or V(hold), which changes nothing, for someone who is not created because the activity log alone shows
          that their account was deleted.
      type: str
    because: {description: The rules or columns behind the change., type: list, elements: str, version_added: 1.1.0}
    changes: {description: Each setting that changes with its value C(before) and C(after)., type: dict}
    description:
      description: The same as one line.
      type: str
      sample: "update ada@example.com: role Basic -> Standard, groups +Auditors"
    successor: {description: Who takes over., type: str, returned: for a deletion}
    waive: {description: The risks accepted., type: list, elements: str, returned: for a deletion}
plan_id:
  description: Identifies the plan. It is the same on every run with the same changes, and no password goes into it.
  returned: when every entry is valid
  type: str
  sample: plan-5f1c0e2a9b7d4c3e8a10
summary:
  description: The plan in numbers.
  returned: when every entry is valid
  type: dict
  contains:
    create: {description: Users to create., type: int}
    update: {description: Users to change in other ways., type: int}
    enable: {description: Users to enable., type: int}
    disable: {description: Users to disable., type: int}
    delete: {description: Users to delete., type: int}
    unchanged: {description: Listed users with nothing to change., type: int}
    held_back: {description: Listed people who stay disabled or deleted., type: int, version_added: 1.1.0}
    skipped: {description: Skipped rows and disabled rows without an account., type: int, version_added: 1.1.0}
    demote: {description: How many of the changes lower a role., type: int}
    spared: {description: Unlisted accounts that O(prune) leaves enabled., type: int}
    unfinished: {description: Accounts whose creation an earlier run did not finish., type: int}
    without_password: {description: New users who may log in by password but are given none., type: int}
    memberships_kept: {description: Memberships that O(groups_mode=exact) would have removed., type: int}
    lost_memberships: {description: Memberships of groups that are taken away., type: int, version_added: 1.2.0}
    failed: {description: Users that failed or were not tried., type: int}
    requests: {description: The requests that applying the plan takes., type: int}
    estimated_seconds: {description: About how long they take at the rate limit., type: int}
summary_text:
  description: The summary as sentences.
  returned: when every entry is valid
  type: list
  elements: str
new_administrators:
  description: Those whom the plan makes an administrator, each with C(username), and the cause in C(because).
  returned: when every entry is valid
  type: list
  elements: dict
  version_added: 1.1.0
ending:
  description: What ends in the next 14 days, each with C(username), C(until), and V(access) or the role in C(what).
  returned: when every entry is valid
  type: list
  elements: dict
  version_added: 1.1.0
failures:
  description: The users that failed, each with C(username), C(msg), C(status) and C(request_id).
  returned: when every entry is valid
  type: list
  elements: dict
not_attempted:
  description: The usernames that were not tried, because the keys died or Tenable stopped answering.
  returned: when a user failed
  type: list
  elements: str
errors:
  description: Every invalid entry, or every refusal by a guard.
  returned: when there are any
  type: list
  elements: str
"""


from typing import Any

from ansible.module_utils.basic import AnsibleModule

from ..module_utils._module import Module, Options, Result
from ..module_utils._plan.limits import PLAN_OPTIONS
from ..module_utils._run import Run
from ..module_utils._users.desired import LIST_MODES, parse_defaults
from ..module_utils._users.list_plan import ListRules
from ..module_utils._workflows.sync import sync_users

LIST_RULES: dict[str, dict[str, Any]] = {
    "groups_mode": {"type": "str", "choices": LIST_MODES, "default": "add"},
    "prune": {"type": "bool", "default": False},
    "reenable": {"type": "raw", "default": False},
    "protected": {"type": "list", "elements": "str", "default": []},
    "renamed": {"type": "dict", "default": {}},
    "managed_groups": {"type": "list", "elements": "str", "default": []},
}
OPTIONS = {
    "users": {"type": "list", "elements": "raw", "required": True},
    "defaults": {"type": "dict"},
    "progress_file": {"type": "path"},
    **LIST_RULES,
    "concurrency": {"type": "int", "default": 1},
    **PLAN_OPTIONS,
}


def work(run: Run, options: Options) -> Result:
    list_rules = ListRules(parse_defaults(options["defaults"]), **{name: options[name] for name in LIST_RULES})
    return sync_users(run, options["users"], list_rules, options["concurrency"])


MODULE = Module(OPTIONS, work, withheld=("users", "defaults"))


def main() -> None:
    MODULE.run(AnsibleModule)


if __name__ == "__main__":
    main()
