#!/usr/bin/python
# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: tenable_group_info
short_description: Find Tenable groups and their members
description:
  - Returns the groups that match every option given, or all groups, All Users among them.
  - With a key below Administrator, RV(groups[].members) is null.
version_added: 1.0.0
author: AccessOps contributors (!UNKNOWN)
extends_documentation_fragment:
  - accessops.tenable.tenable
  - accessops.tenable.tenable.reads
options:
  name:
    description: Only the group with this name, in any letter case.
    type: str
  id:
    description: Only the group with this number or UUID.
    type: str
seealso:
  - module: accessops.tenable.tenable_group
"""

EXAMPLES = r"""
- name: Find out who is in a group
  accessops.tenable.tenable_group_info:
    name: SOC Analysts
  register: soc
"""

RETURN = r"""
groups:
  description: The matching groups, by name. A mark is among them only if O(name) or O(id) asks for it.
  returned: success
  type: list
  elements: dict
  contains:
    id: {description: The group's number., type: int}
    uuid: {description: The group's UUID., type: str}
    name: {description: The group's name., type: str, sample: SOC Analysts}
    managed_by_saml: {description: Whether single sign-on sets the members., type: bool}
    members: {description: The usernames of the members., type: list, elements: str}
    user_count: {description: The number of members., type: int}
marks:
  description: The matching groups that are marks, such as C(accessops break-glass), with the same keys.
  returned: success
  type: list
  elements: dict
  version_added: 1.2.0
"""

from ansible.module_utils.basic import AnsibleModule

from ..module_utils._access.group_queries import find_groups
from ..module_utils._module import Module, Options, Result
from ..module_utils._run import Run

OPTIONS = {"name": {"type": "str"}, "id": {"type": "str"}}


def work(run: Run, options: Options) -> Result:
    return find_groups(run, options["name"], options["id"])


MODULE = Module(OPTIONS, work)


def main() -> None:
    MODULE.run(AnsibleModule)


if __name__ == "__main__":
    main()
