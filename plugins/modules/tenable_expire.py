#!/usr/bin/python
# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: tenable_expire
short_description: End the loans of roles that are due
description:
  - Gives everyone whose lent role has run out the role that they had before, and confirms it. The loans are kept in
    the tenant, so it needs no input and runs on any machine.
  - If someone has changed the role by hand since, it is never raised.
version_added: 1.2.0
author: AccessOps contributors (!UNKNOWN)
extends_documentation_fragment:
  - accessops.tenable.tenable
  - accessops.tenable.tenable.writes
seealso:
  - module: accessops.tenable.tenable_elevate
"""

EXAMPLES = r"""
- name: End the loans that are due
  accessops.tenable.tenable_expire:
"""

RETURN = r"""
users:
  description: Each person whose loan was due, as M(accessops.tenable.tenable_elevate) returns them.
  returned: when the tenant could be read
  type: list
  elements: dict
running:
  description: The loans that go on, each with C(username), C(role), C(until) and C(then).
  returned: with RV(users)
  type: list
  elements: dict
summary:
  description: How many people have each status.
  returned: with RV(users)
  type: dict
summary_text:
  description: The outcome as lines for a person to read.
  returned: with RV(users)
  type: list
  elements: str
"""

from ansible.module_utils.basic import AnsibleModule

from ..module_utils._module import Module, Options, Result
from ..module_utils._run import Run
from ..module_utils._workflows.elevate import expire


def work(run: Run, _options: Options) -> Result:
    return expire(run)


MODULE = Module({}, work)


def main() -> None:
    MODULE.run(AnsibleModule)


if __name__ == "__main__":
    main()
