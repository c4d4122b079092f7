#!/usr/bin/python
# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: role_summary
short_description: Show the result of one of this collection's roles, and fail if the role did
description:
  - The last task of each role. It prints the outcome, then every line of the plan if there is one. It sends no request.
version_added: 1.2.0
author: AccessOps contributors (!UNKNOWN)
options:
  of:
    description: The name of the variable that holds the result.
    type: str
    required: true
"""

EXAMPLES = r"""
- name: Check the keys
  accessops.tenable.tenable_verify:
  register: verification

- name: Show the outcome
  accessops.tenable.role_summary:
    of: verification
"""

RETURN = r"""
msg:
  description: The lines to read. After a failure it is the reason, and the lines are in C(summary).
  returned: always
  type: raw
"""
