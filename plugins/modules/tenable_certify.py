#!/usr/bin/python
# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: tenable_certify
short_description: Apply the decisions of an access review, and write the proof
description:
  - The work of the C(accessops.tenable.tenable_certify) role. Reads the sheets that M(accessops.tenable.tenable_review)
    wrote and people filled in, takes access away as they say, reads the tenant back, and writes C(certification.html)
    and C(certification.json). It never deletes an account, and never gives access.
  - A decision is V(keep), V(revoke), a lower role's name or V(remove GROUP). The last two can be joined by semicolons.
  - Run it again as more sheets come in. A change that someone has undone since is reported, and is not made again.
  - Check mode writes no file. The task must run on the controller.
version_added: 1.2.0
author: AccessOps contributors (!UNKNOWN)
extends_documentation_fragment:
  - accessops.tenable.tenable
  - accessops.tenable.tenable.writes
  - accessops.tenable.tenable.plans
options:
  dir:
    description:
      - The review's folder. Every CSV and xlsx file in its subfolder C(decisions) is read, and the name of each must
        contain that of the sheet which went out.
    type: path
    required: true
  undecided:
    description:
      - What becomes of an account that is on a sheet and has no decision.
      - V(revoke) spares O(protected) and break-glass accounts, the key's own and those of Tenable Identity Exposure.
        It also spares one that was kept and has gained access since.
    type: str
    choices: [leave, revoke]
    default: leave
  require_complete:
    description: Fail if any account is still open, after applying the decisions that there are.
    type: bool
    default: false
  protected:
    description: Shell-style patterns, such as V(svc-*), for usernames that O(undecided) spares, in any case.
    type: list
    elements: str
    default: []
  sheets:
    description: The rows of the sheets. The action plugin always sets this, so leave it out.
    type: list
    elements: dict
  page_assets:
    description: The page's style sheet. The action plugin always sets this, so leave it out.
    type: dict
"""

EXAMPLES = r"""
- name: Write a sheet for each reviewer
  accessops.tenable.tenable_review:
    dir: "{{ playbook_dir }}/tenable-review"
    reviewer: security@example.com

- name: Apply the decisions that have come back
  accessops.tenable.tenable_certify:
    dir: "{{ playbook_dir }}/tenable-review"
    max_removals: 20
"""

RETURN = r"""
plan:
  description: The changes, as M(accessops.tenable.tenable_users) returns them.
  returned: when every decision is valid
  type: list
  elements: dict
plan_id:
  description: The id by which to approve those changes.
  returned: with RV(plan)
  type: str
new_administrators:
  description: Always empty, since no decision gives access.
  returned: with RV(plan)
  type: list
  elements: dict
failures:
  description: The C(username), C(msg), C(status) and C(request_id) of each account that could not be changed.
  returned: with RV(plan)
  type: list
  elements: dict
summary:
  description: How many accounts are C(confirmed), C(open), C(undone), C(not_applied), and C(ended) with no decision.
  returned: with RV(plan)
  type: dict
summary_text:
  description: The outcome as lines for a person to read.
  returned: with RV(plan)
  type: list
  elements: str
files:
  description: The paths of the certification, under the keys C(html) and C(json).
  returned: unless the plan is refused
  type: dict
complete:
  description: Whether every enabled account has a decision that the tenant bears out.
  returned: with RV(files)
  type: bool
open:
  description: By username, the reviewer of each account that lacks one. Null for an account that is on no sheet.
  returned: with RV(files)
  type: dict
undone:
  description: The usernames that have got back what a decision took away.
  returned: with RV(files)
  type: list
  elements: str
"""

from typing import Any

from ansible.module_utils.basic import AnsibleModule

from ..module_utils._module import Module, Options, Result
from ..module_utils._plan.limits import PLAN_OPTIONS
from ..module_utils._run import Run
from ..module_utils._workflows.certify.workflow import certify

OPTIONS: dict[str, dict[str, Any]] = {
    "dir": {"type": "path", "required": True},
    "undecided": {"type": "str", "choices": ["leave", "revoke"], "default": "leave"},
    "require_complete": {"type": "bool", "default": False},
    "protected": {"type": "list", "elements": "str", "default": []},
    "sheets": {"type": "list", "elements": "dict"},
    "page_assets": {"type": "dict"},
}


def work(run: Run, options: Options) -> Result:
    return certify(run, options)


MODULE = Module({**OPTIONS, **PLAN_OPTIONS}, work, withheld=("sheets", "page_assets"))


def main() -> None:
    MODULE.run(AnsibleModule)


if __name__ == "__main__":
    main()
