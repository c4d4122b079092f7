#!/usr/bin/python
# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: tenable_audit_event_info
short_description: Read Tenable's activity log
description:
  - Returns the events that match every option given, newest first. Tenable keeps three years of them.
  - Session tokens and other secrets in an event's fields are masked.
version_added: 1.0.0
author: AccessOps contributors (!UNKNOWN)
extends_documentation_fragment:
  - accessops.tenable.tenable
  - accessops.tenable.tenable.reads
options:
  actor:
    description: Only what this user did. A username, or a UUID, which also works for a deleted user.
    type: str
  target:
    description: Only what was done to this user or object. A username or a UUID.
    type: str
  action:
    description: Only this action, such as V(user.create). V(user.delete) also finds V(users.delete).
    type: str
  since:
    description:
      - Only events from this moment on. A date, an ISO 8601 time, or an age such as V(30m), V(12h), V(7d) or V(2w).
      - A time without an offset is UTC.
    type: str
  until:
    description: Only events up to this moment, written like O(since). A date includes the whole of that day.
    type: str
  limit:
    description: The most events to return, or V(0) for all.
    type: int
    default: 1000
"""

EXAMPLES = r"""
- name: Find the accounts created in the last 30 days
  accessops.tenable.tenable_audit_event_info:
    action: user.create
    since: 30d
  register: creations

- name: Read the last 20 things that one user did
  accessops.tenable.tenable_audit_event_info:
    actor: lena.fischer@example.com
    limit: 20
  register: activity
"""

RETURN = r"""
events:
  description: The matching events, newest first. Most values can be null.
  returned: success
  type: list
  elements: dict
  contains:
    id: {description: The event's identifier., type: str}
    action: {description: What happened., type: str, sample: user.create}
    crud: {description: "V(c), V(r), V(u) or V(d). Tenable gives V(c) to some updates too.", type: str}
    is_failure: {description: Whether the action failed., type: bool}
    is_anonymous: {description: Whether nobody was logged in., type: bool}
    received: {description: When it happened in ISO 8601 UTC., type: str}
    description: {description: Tenable's own words., type: str}
    actor: {description: The C(id) and C(name) of who did it., type: dict}
    target: {description: The C(id) and C(name) and C(type) of what it was done to., type: dict}
    fields: {description: Details as pairs of C(key) and C(value)., type: list, elements: dict}
truncated:
  description: Whether more events match than O(limit) allowed.
  returned: success
  type: bool
"""

from ansible.module_utils.basic import AnsibleModule

from ..module_utils._module import Module, Options, Result
from ..module_utils._run import Run
from ..module_utils._workflows.info import find_events

OPTIONS = {
    **{name: {"type": "str"} for name in ("actor", "target", "action", "since", "until")},
    "limit": {"type": "int", "default": 1000},
}


def work(run: Run, options: Options) -> Result:
    return find_events(run, options)


MODULE = Module(OPTIONS, work)


def main() -> None:
    MODULE.run(AnsibleModule)


if __name__ == "__main__":
    main()
