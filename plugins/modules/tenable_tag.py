#!/usr/bin/python
# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: tenable_tag
short_description: Create, change or delete a Tenable asset tag
description:
  - Manages one tag, which a permission can then cover. An option that is left out leaves that setting alone.
  - A category that does not exist is created with its first tag, and stays when its last tag is deleted.
version_added: 1.1.0
author: AccessOps contributors (!UNKNOWN)
extends_documentation_fragment:
  - accessops.tenable.tenable
  - accessops.tenable.tenable.writes
options:
  category:
    description: The tag's category, in any letter case. A new one has at most 127 characters and no colon.
    type: str
    required: true
  value:
    description:
      - The tag's value, in any letter case. Of two values that differ only in case, the exact spelling is taken.
      - A new one has at most 50 characters and no comma.
    type: str
    required: true
  state:
    description: Whether the tag exists. Deleting it takes it off every asset, which cannot be undone.
    type: str
    choices: [present, absent]
    default: present
  description:
    description: What the tag is for.
    type: str
  filters:
    description:
      - The rules by which Tenable puts the tag on assets, which make it a dynamic tag. They replace its rules.
        Without this option a dynamic tag keeps the rules that it has.
      - Under C(asset), give C(and) or C(or) with a list of at most 40 rules, each with C(property), C(operator) and
        C(value). Their order is no change.
    type: dict
  force:
    description: With O(state=absent), delete the tag although a permission other than its owner's uses it.
    type: bool
    default: false
seealso:
  - module: accessops.tenable.tenable_tag_info
  - module: accessops.tenable.tenable_permission
"""

EXAMPLES = r"""
- name: Tag every asset of a network
  accessops.tenable.tenable_tag:
    category: Location
    value: Lisbon
    description: The Lisbon office.
    filters:
      asset:
        and:
          - property: ipv4
            operator: eq
            value: 192.0.2.0/24

- name: Delete it, unless a permission uses it
  accessops.tenable.tenable_tag:
    category: Location
    value: Lisbon
    state: absent
"""

RETURN = r"""
tag:
  description: The tag after the task. Null with O(state=absent).
  returned: success
  type: dict
  contains:
    uuid: {description: The tag's UUID. Null for a tag that check mode would create., type: str}
    name: {description: The tag as a permission names it., type: str, sample: "Location:Lisbon"}
    category: {description: The tag's category., type: str}
    value: {description: The tag's value., type: str}
    description: {description: What the tag is for., type: str}
    dynamic: {description: Whether Tenable puts the tag on assets by rules., type: bool}
    filters: {description: The rules in the form of O(filters). Null for a static tag., type: dict}
permissions:
  description: The names of the permissions that use the tag.
  returned: when a deletion is refused because the tag is in use
  type: list
  elements: str
"""

from ansible.module_utils.basic import AnsibleModule

from ..module_utils._access.tags import DesiredTag, reconcile_tag
from ..module_utils._module import Module, Options, Result
from ..module_utils._run import Run

OPTIONS = {
    "category": {"type": "str", "required": True},
    "value": {"type": "str", "required": True},
    "state": {"type": "str", "choices": ["present", "absent"], "default": "present"},
    "description": {"type": "str"},
    "filters": {"type": "dict"},
    "force": {"type": "bool", "default": False},
}


def work(run: Run, options: Options) -> Result:
    return reconcile_tag(run, DesiredTag(**{name: options[name] for name in OPTIONS}))


MODULE = Module(OPTIONS, work)


def main() -> None:
    MODULE.run(AnsibleModule)


if __name__ == "__main__":
    main()
