#!/usr/bin/python
# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: tenable_permission
short_description: Grant Tenable users and groups actions on tags or assets
description:
  - Manages one permission. An option that is left out leaves that setting alone.
  - A new permission needs O(actions), something to cover, and someone to apply to. None is ever written for nobody.
  - Forks on one machine take turns, so each keeps the users and groups that the others add.
  - Tenable's own grants to all administrators or on all objects are read-only.
version_added: 1.0.0
author: AccessOps contributors (!UNKNOWN)
extends_documentation_fragment:
  - accessops.tenable.tenable
  - accessops.tenable.tenable.writes
options:
  name:
    description:
      - The permission's name, in any letter case.
      - A new name has at most 255 letters, digits, spaces, underscores, dashes, colons, and round or square brackets.
    type: str
    required: true
  state:
    description: Whether the permission exists.
    type: str
    choices: [present, absent]
    default: present
  actions:
    description:
      - Everything that the permission allows, among V(CanView), V(CanScan), V(CanUse), V(CanEdit), V(CanViewMssp),
        V(CanEditMssp), V(CanImpersonateAdmin), V(CanImpersonateScanManager) and V(CanImpersonateScanOperator).
      - Letter case, spaces and underscores do not matter. All assets take only V(CanView) and V(CanScan).
    type: list
    elements: str
  tags:
    description: All the tags that the permission covers, each as C(Category:Value). They must exist.
    type: list
    elements: str
  all_assets:
    description: Whether the permission covers all assets.
    type: bool
  all_tags:
    description: Whether the permission covers all tags.
    type: bool
  users:
    description: Usernames, which must exist.
    type: list
    elements: str
  groups:
    description: Names of groups, which must exist.
    type: list
    elements: str
  all_users:
    description:
      - Whether the permission applies to everyone.
      - V(false) removes both of Tenable's forms of that, the subject C(AllUsers) and the group All Users.
    type: bool
  subjects_mode:
    description:
      - Whether to add O(users) and O(groups), remove them, or make them the only ones.
      - V(exact) applies to each of the two lists that is given. Give an empty list to clear one.
    type: str
    choices: [add, remove, exact]
    default: add
notes:
  - Tenable refuses a permission that overlaps another, and does not say what an overlap is. The failure names the
    likeliest other one. Add your users or groups to that, or narrow it first. Check mode warns when two would share an
    action, an object and a subject, but Tenable accepts some such pairs.
  - Tenable's documents disagree on whether a tag takes V(CanView) and V(CanScan), so the module sends what you give.
seealso:
  - module: accessops.tenable.tenable_permission_info
  - module: accessops.tenable.tenable_group
"""

EXAMPLES = r"""
- name: Let a team use the staging tag
  accessops.tenable.tenable_permission:
    name: Staging for the vulnerability team
    actions: [CanUse]
    tags: ["Environment:Staging"]
    groups: [Vulnerability Team]

- name: Add one person, and keep the others
  accessops.tenable.tenable_permission:
    name: Staging for the vulnerability team
    users: [sofia.rossi@example.com]

- name: Narrow the default grant of all assets from everyone to one team
  accessops.tenable.tenable_permission:
    name: All Assets [CanScan, CanView]
    groups: [Vulnerability Team]
    all_users: false
"""

RETURN = r"""
permission:
  description: The permission after the task. Null with O(state=absent), or if check mode cannot tell.
  returned: success
  type: dict
  contains:
    uuid: {description: The permission's UUID. Null for one that check mode would create., type: str}
    name: {description: The permission's name., type: str}
    actions: {description: What it allows., type: list, elements: str, sample: [CanUse]}
    tags: {description: The tags that it covers., type: list, elements: str, sample: ["Location:Berlin"]}
    all_assets: {description: Whether it covers all assets., type: bool}
    all_tags: {description: Whether it covers all tags., type: bool}
    users: {description: The usernames that it names., type: list, elements: str}
    groups: {description: The groups that it names. All Users can be one., type: list, elements: str}
    all_users: {description: Whether it applies to everyone in either of Tenable's two forms., type: bool}
    all_admins: {description: Whether it applies to all administrators., type: bool}
    read_only: {description: Whether it is one of Tenable's own that cannot be changed., type: bool}
"""

from ansible.module_utils.basic import AnsibleModule

from ..module_utils._access.permission_options import DesiredPermission
from ..module_utils._access.permissions import reconcile_permission
from ..module_utils._module import Module, Options, Result
from ..module_utils._run import Run
from ..module_utils._users.desired import LIST_MODES

OPTIONS = {
    "name": {"type": "str", "required": True},
    "state": {"type": "str", "choices": ["present", "absent"], "default": "present"},
    "actions": {"type": "list", "elements": "str"},
    "tags": {"type": "list", "elements": "str"},
    "all_assets": {"type": "bool"},
    "all_tags": {"type": "bool"},
    "users": {"type": "list", "elements": "str"},
    "groups": {"type": "list", "elements": "str"},
    "all_users": {"type": "bool"},
    "subjects_mode": {"type": "str", "choices": LIST_MODES, "default": "add"},
}


def work(run: Run, options: Options) -> Result:
    return reconcile_permission(run, DesiredPermission(**{name: options[name] for name in OPTIONS}))


MODULE = Module(OPTIONS, work)


def main() -> None:
    MODULE.run(AnsibleModule)


if __name__ == "__main__":
    main()
