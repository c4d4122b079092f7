# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Tell that an item of a loop is a roster's row. Ansible evaluates a loop in the worker that then runs its items."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ansible.module_utils.parsing.convert_bool import boolean

# The entries that this process has read, by username.
ROWS: dict[str, Mapping[str, Any]] = {}


def is_row(options: Mapping[str, Any], variables: Mapping[str, Any]) -> bool:
    """Not if the task enables someone whose row does not, since that is the decision of the task's author."""
    row = ROWS.get(str(options.get("username"))) if "ansible_loop_var" in variables else None
    return row is not None and (bool(row.get("enabled")) or not boolean(options.get("enabled"), strict=False))
