# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
name: role_result
short_description: Turn a registered task into the result of one of this collection's roles
description:
  - The roles let their main task fail quietly, so that they can publish a report and print a summary first. This
    filter restores the failure from C(module_failed), and drops the keys that belong to Ansible.
version_added: 1.0.0
author: AccessOps contributors (!UNKNOWN)
options:
  _input:
    description: What the task registered.
    type: dict
    required: true
"""

EXAMPLES = r"""
- name: Keep the outcome of a task
  ansible.builtin.set_fact:
    outcome: "{{ {'module_failed': true, 'msg': 'It failed.'} | accessops.tenable.role_result }}"
"""

RETURN = r"""
_value:
  description: The module's own return values, always with C(changed), C(failed) and C(summary_text).
  type: dict
"""

from collections.abc import Callable
from typing import Any

from ..plugin_utils._roles.result import role_result


class FilterModule:
    def filters(self) -> dict[str, Callable[..., Any]]:
        return {"role_result": role_result}
