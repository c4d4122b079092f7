# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""An ansible-rulebook event filter that keeps names from running as templates in a playbook."""

from __future__ import annotations

import ast
import re
from typing import Any

DOCUMENTATION = r"""
---
short_description: Keep the text in an event from running as a template
description:
  - Actions such as C(run_playbook) pass the event on as extra variables, which Ansible evaluates as templates.
    Whoever can choose a name in Tenable could then run code in the playbook.
  - This filter puts a space inside each of Jinja's opening marks, also where a text hides one behind Python's escapes.
    Text without such a mark stays as it is.
version_added: 1.0.0
author: AccessOps contributors (!UNKNOWN)
options: {}
"""

EXAMPLES = r"""
- name: Run a playbook for each new user
  hosts: localhost
  sources:
    - accessops.tenable.user_changes:
      filters:
        - accessops.tenable.defuse_templates:
  rules:
    - name: Someone joined
      condition: event.type == "created"
      action:
        run_playbook:
          name: welcome.yml
"""

# A "#jinja2:" header lets a text choose marks of its own.
_OPENING = re.compile(r"\{(?=[{%#])|#(?=jinja2:)")


def main(event: dict[str, Any]) -> dict[str, Any]:
    return {key: _defused(value) for key, value in event.items()}


def _defused(value: Any) -> Any:
    if isinstance(value, dict):
        return main(value)
    if isinstance(value, list):
        return [_defused(item) for item in value]
    return _OPENING.sub(r"\g<0> ", _unescaped(value)) if isinstance(value, str) else value


def _unescaped(text: str) -> str:
    """ansible-rulebook reads what it puts into an action's arguments as a Python literal, where escapes spell marks."""
    try:
        spelled_out = repr(ast.literal_eval(text))
    except (ValueError, SyntaxError, TypeError, MemoryError, RecursionError, OverflowError):
        return text
    return spelled_out if _OPENING.search(spelled_out) else text
