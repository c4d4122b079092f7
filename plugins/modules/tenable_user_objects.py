#!/usr/bin/python
# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: tenable_user_objects
short_description: Hand a Tenable user's scans and other objects to a successor
description:
  - Moves the scans, remediation scans, web app scans, web app templates and shared collections of one user to another.
    It changes neither account, so it serves someone who changes teams as well as someone who leaves.
  - Only the owner and the folder change, and a start time in the past, which moves to the schedule's next run. Each
    configuration is saved under O(state_dir) without its secrets, then written, read back and compared. If anything
    else changed, the task tries to put the object back, moves no more, and fails with the difference.
  - Nothing is written unless the successor is enabled, has a role that may own the objects, and can use the templates
    that they are built on.
  - An object that is in the trash, or that cannot be rebuilt faithfully, stays where it is. That is a warning, and
    RV(left) has the reason.
version_added: 1.1.0
author: AccessOps contributors (!UNKNOWN)
extends_documentation_fragment:
  - accessops.tenable.tenable
  - accessops.tenable.tenable.writes
options:
  username:
    description: The user who owns the objects now.
    type: str
    required: true
  successor:
    description: The username of the new owner.
    type: str
    required: true
  kinds:
    description:
      - The kinds to move. If it is left out, all of them move, and RV(left) also names the user's scan templates,
        target groups and managed credentials, which no request can move.
    type: list
    elements: str
    choices: [scans, remediation_scans, web_app_scans, web_app_templates, shared_collections]
  waive:
    description:
      - V(tag_targets) also moves a scan that targets tags and has never had its IP Selection saved. Such a scan picks
        addresses from its earlier results. Once it is saved, it may scan private addresses only.
    type: list
    elements: str
    choices: [tag_targets]
    default: []
    version_added: 1.2.0
notes:
  - Only its owner can hand a scan on, so the module impersonates the user. That is unconfirmed against a live tenant.
    M(accessops.tenable.tenable_verify) can try it on a scan of its own.
  - Tenable may refuse to impersonate a disabled user, so move scans before disabling their owner. If it refuses, the
    other kinds move and the task fails. The module never enables an account.
  - Tenable's guides let only a Scan Manager or an Administrator change an owner. For an owner with another role, check
    mode warns that Tenable may refuse. The module never raises a role.
  - A one-time schedule that is off and has passed gets the same time of day within the next 24 hours, and stays off.
seealso:
  - module: accessops.tenable.tenable_user_objects_info
  - module: accessops.tenable.tenable_offboard
"""

EXAMPLES = r"""
- name: Give Lena's scans to Omar
  accessops.tenable.tenable_user_objects:
    username: lena.fischer@example.com
    successor: omar.haddad@example.com
  register: handover

- name: Show what moved, and why the rest did not
  ansible.builtin.debug:
    var: handover.summary_text

- name: Move only what belongs to Web App Scanning
  accessops.tenable.tenable_user_objects:
    username: kenji.sato@example.com
    successor: omar.haddad@example.com
    kinds: [web_app_scans, web_app_templates]
"""

RETURN = r"""
moved:
  description: The objects that the successor got, or in check mode would get.
  returned: once the objects are listed
  type: list
  elements: dict
  contains:
    kind: {description: One of the choices of O(kinds)., type: str}
    id: {description: The object's number or UUID., type: raw}
    name: {description: Its name., type: str}
    scheduled: {description: Whether it runs by itself., type: bool}
    schedule: {description: Its recurrence rule or V(TRIGGERED)., type: str}
    start: {description: The start of its schedule after the move in the schedule's own time zone., type: str}
    saved:
      description:
        - The file that holds its configuration, or null in check mode. It has mode 0600, and you may delete it.
          Passwords, request headers, crawl scripts, API descriptions and the values in a URL's query are left out or
          masked.
        - Its C(format) is V(accessops.tenable.handover), in C(version) 1. It has C(kind), C(id), C(name), C(owner),
          C(successor), C(saved_at), and the earlier C(configuration) and C(folder). Its C(state) is V(moved),
          V(refused), V(put_back), V(changed) if the object still differs, or V(unchecked) if it was not read back.
      type: str
left:
  description:
    - The objects that were not moved.
    - Each has C(kind), C(id), C(name), C(scheduled) and C(schedule) as in RV(moved), and C(reason) and C(next_step).
  returned: once the objects are listed
  type: list
  elements: dict
differences:
  description: Each C(setting) that an update changed, with its value C(before) and C(after). Secrets are masked.
  returned: when an update changed more than the owner
  type: list
  elements: dict
put_back:
  description: Whether that object has its old settings again. The message says who owns it.
  returned: with RV(differences)
  type: bool
summary_text:
  description: The outcome as lines for a person to read.
  returned: unless the task fails before it writes
  type: list
  elements: str
"""

from ansible.module_utils.basic import AnsibleModule

from ..module_utils._module import Module, Options, Result
from ..module_utils._run import Run
from ..module_utils._workflows.handover.kinds import MOVABLE, TAG_TARGETS
from ..module_utils._workflows.handover.task import hand_over_objects

OPTIONS = {
    "username": {"type": "str", "required": True},
    "successor": {"type": "str", "required": True},
    "kinds": {"type": "list", "elements": "str", "choices": list(MOVABLE)},
    "waive": {"type": "list", "elements": "str", "choices": [TAG_TARGETS], "default": []},
}


def work(run: Run, options: Options) -> Result:
    return hand_over_objects(run, options["username"], options["successor"], options["kinds"], options["waive"])


MODULE = Module(OPTIONS, work)


def main() -> None:
    MODULE.run(AnsibleModule)


if __name__ == "__main__":
    main()
