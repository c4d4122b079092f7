#!/usr/bin/python
# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: tenable_apply
short_description: Make a Tenable tenant match a tenant file
description:
  - Makes one plan for the tags, custom roles, groups, users and permissions of a file such as
    M(accessops.tenable.tenable_export) writes, checks every name and guard, and then applies the plan in that order.
  - A key that an entry leaves out has its default, so a user without C(role) is Basic. What the file does not list is
    left alone, unless O(prune) names its kind.
  - A missing key never turns on API use, password login or a disabled role, and never takes an account from LDAP or a
    group from SAML. The task warns of such a difference, and O(fail_on_drift) fails for it.
  - The key C(api_allow_list) is applied last, as M(accessops.tenable.tenable_api_allow_list) does with C(mode=exact).
  - Users follow the rules of M(accessops.tenable.tenable_users). Nobody is ever deleted, and someone who was disabled
    or deleted gets nothing back from a stale file.
  - A failure holds up only what depends on it, and every deletion. A rerun finishes the job.
  - Check mode returns the same plan without applying it.
version_added: 1.1.0
author: AccessOps contributors (!UNKNOWN)
extends_documentation_fragment:
  - accessops.tenable.tenable
  - accessops.tenable.tenable.writes
  - accessops.tenable.tenable.plans
options:
  file:
    description:
      - The tenant file, which is read on the controller. Its text is never taken as a template.
      - With O(content) nothing is read, and this is only the name that messages give.
    type: path
    default: tenant.yml
  content:
    description: What a tenant file holds, as a dictionary, in place of a file.
    type: dict
  places:
    description: The line and column of each part of O(content), for messages. It is filled in when O(file) is read.
    type: dict
  prune:
    description:
      - The kinds of which to remove what the file does not list. The file must have a list of each.
      - Users are disabled, and the rest is deleted. Nothing that is built in is touched.
      - A tag is deleted only if a permission used it before the run and none does afterwards.
    type: list
    elements: str
    choices: [tags, roles, groups, users, permissions]
    default: []
  protected:
    description: Names or shell-style patterns, such as V(svc-*), for anything that O(prune) spares, in any letter case.
    type: list
    elements: str
    default: []
  reenable:
    description:
      - The usernames whose entries may bring back someone who was disabled or deleted.
      - "V(true) is for every entry with C(enabled: true)."
    type: raw
    default: false
  renamed:
    description:
      - The Tenable username of each person whom the file knows by another name. A username cannot change.
      - The task fails for a new entry that has the email or the full name of an account which O(prune) would disable.
        If neither has a name, it is enough that they have the same role, and that the account owns scans or both are
        for the API alone.
    type: dict
    default: {}
  fail_on_drift:
    description:
      - Change nothing, and fail if there is anything to change, or if the file lists as active someone who has been
        disabled or deleted.
      - What the file does not list counts only for the kinds in O(prune).
    type: bool
    default: false
  only_expired:
    description:
      - Carry out only what has run out, and leave every other difference. Accounts are disabled after their C(expires),
        and lent roles end. For a schedule, where a whole apply would need someone's approval.
    type: bool
    default: false
    version_added: 1.2.0
  concurrency:
    description: How many users to work on at once, from 1 to 10.
    type: int
    default: 1
  progress_file:
    description:
      - A file in which to keep the plan's summary and how far the task has got, for watching an asynchronous task.
    type: path
notes:
  - A failure does not hold up the disabling of a user. A rerun cannot prune a tag whose last permission is already
    gone, so delete that with M(accessops.tenable.tenable_tag).
  - Tenable refuses permissions that overlap, so when two swap their users, one is narrowed for a moment to what it
    keeps. If it keeps nothing, it names only an administrator for that moment.
  - A run with nothing to change reads five lists. The allow list, and each tag with C(filters), take one more request.
seealso:
  - module: accessops.tenable.tenable_export
"""

EXAMPLES = r"""
- name: Start from the tenant as it is
  accessops.tenable.tenable_export:
    file: "{{ playbook_dir }}/current.yml"

- name: Plan what the file would change, and write the plan for a reviewer
  accessops.tenable.tenable_apply:
    file: "{{ playbook_dir }}/current.yml"
    prune: [groups, permissions]
    plan_file: plan.md
  check_mode: true
  register: proposal

- name: Apply that plan, and no other
  accessops.tenable.tenable_apply:
    file: "{{ playbook_dir }}/current.yml"
    prune: [groups, permissions]
    expected_plan: "{{ proposal.plan_id }}"
"""

RETURN = r"""
plan:
  description: The changes, in the order of work.
  returned: when the file has no fault
  type: list
  elements: dict
  contains:
    kind: {description: "One of V(tag), V(role), V(group), V(user), V(permission), V(mark) and V(setting).", type: str}
    name: {description: Its name or username., type: str}
    action:
      description:
        - One of V(create), V(update), V(enable), V(disable) and V(delete).
        - V(hold) is for a user who is not created, because the activity log shows that they were deleted.
      type: str
    changes: {description: Each setting that changes with its value C(before) and C(after)., type: dict}
    description: {description: The same as one line., type: str, sample: "update permission Staging: groups +Auditors"}
    username: {description: The username., type: str, returned: for a user}
    because: {description: What caused the change., type: list, elements: str, returned: for a user}
plan_id:
  description: Identifies the plan for all kinds. It is the same on every run with the same changes.
  returned: when the file has no fault
  type: str
  sample: plan-5f1c0e2a9b7d4c3e8a10
summary:
  description: The plan in numbers.
  returned: when the file has no fault
  type: dict
  contains:
    create: {description: Things to create., type: int}
    update: {description: Things to change., type: int}
    enable: {description: Users to enable., type: int}
    disable: {description: Users to disable., type: int}
    delete: {description: Things to delete., type: int}
    unchanged: {description: Entries with nothing to change., type: int}
    held_back: {description: Listed people who get nothing because they were disabled or deleted., type: int}
    lost_memberships: {description: Memberships of groups that are taken away., type: int, version_added: 1.2.0}
    failed: {description: Changes that failed or were not tried., type: int}
    kinds: {description: The first five of these numbers for each kind., type: dict}
summary_text:
  description: The summary as sentences.
  returned: when the file has no fault
  type: list
  elements: str
new_administrators:
  description: Everyone whom the plan makes an administrator, each with C(username) and C(because).
  returned: when the file has no fault
  type: list
  elements: dict
ending:
  description: Access and elevated roles that end within 14 days, each with C(username), C(what) and C(until).
  returned: when the file has no fault
  type: list
  elements: dict
unlisted:
  description: By kind, the names of what the file lacks and the run leaves alone because O(prune) does not name it.
  returned: when the file has no fault
  type: dict
failures:
  description: The changes that failed, each with C(kind), C(name), C(msg), C(status) and C(request_id).
  returned: when the file has no fault
  type: list
  elements: dict
not_attempted:
  description: The kind and name of each change that had to wait for one that failed.
  returned: when a change failed
  type: list
  elements: str
errors:
  description: Every fault of the file with its line and key, or every refusal by a guard.
  returned: when there are any
  type: list
  elements: str
"""

from ansible.module_utils.basic import AnsibleModule

from ..module_utils._module import Module, Options, Result
from ..module_utils._plan.limits import PLAN_OPTIONS
from ..module_utils._run import Run
from ..module_utils._workflows.tenant_file.document import KEYS
from ..module_utils._workflows.tenant_file.workflow import ApplyRules, apply_file

RULES = {
    "prune": {"type": "list", "elements": "str", "choices": list(KEYS), "default": []},
    "protected": {"type": "list", "elements": "str", "default": []},
    "reenable": {"type": "raw", "default": False},
    "renamed": {"type": "dict", "default": {}},
    "fail_on_drift": {"type": "bool", "default": False},
    "only_expired": {"type": "bool", "default": False},
    "concurrency": {"type": "int", "default": 1},
}
OPTIONS = {
    "file": {"type": "path", "default": "tenant.yml"},
    "content": {"type": "dict"},
    "places": {"type": "dict"},
    "progress_file": {"type": "path"},
    **RULES,
    **PLAN_OPTIONS,
}


def work(run: Run, options: Options) -> Result:
    rules = ApplyRules(**{name: options[name] for name in RULES})
    return apply_file(run, options["file"], options["content"], options["places"] or {}, rules)


MODULE = Module(OPTIONS, work, withheld=("content", "places"))


def main() -> None:
    MODULE.run(AnsibleModule)


if __name__ == "__main__":
    main()
