# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The filter accessops.tenable.roster."""

from __future__ import annotations

DOCUMENTATION = r"""
name: roster
short_description: Read a roster of people from a task's result or other data
version_added: 1.2.0
author: AccessOps contributors (!UNKNOWN)
description:
  - Reads data as the P(accessops.tenable.roster#lookup) lookup reads a file, with the same options. O(sheet) and
    O(encoding) have no effect here.
options:
  _input:
    description:
      - What C(community.general.ldap_search), C(microsoft.ad.object_info), C(azure.azcollection.azure_rm_aduser_info)
        or M(ansible.builtin.uri) registered, with or without a loop. Give the whole result, which shows whether the
        task failed and whether there are more pages. A failed or skipped result is refused.
      - Or a list of people, a list of pages or results, or the text of an export. Pages are complete if the last is.
      - Or C(hostvars), or a list of some of its hosts. Each host but C(localhost) is a person, with its variables,
        C(inventory_hostname) and C(group_names) as columns. A host's name that is an address is the username, unless a
        variable gives one or an email.
    type: raw
    required: true
extends_documentation_fragment:
  - accessops.tenable.roster
notes:
  - Text in the data is never evaluated as a template. Ansible itself evaluates what a playbook, an inventory or
    C(-e) defines before any filter sees it, so read a saved export with the lookup, and not with C(include_vars).
"""

EXAMPLES = r"""
- name: Give access to the security team
  accessops.tenable.tenable_users:
    users: "{{ found | accessops.tenable.roster(rules=rules) }}"
  vars:
    rules:
      - when: {department: Security}
        role: standard
    found:  # as ldap_search registers it
      changed: false
      results:
        - {dn: "uid=ada,dc=example,dc=com", mail: ada@example.com, department: Security}
"""

RETURN = r"""
_value:
  description: One dictionary for each person, as the P(accessops.tenable.roster#lookup) lookup returns them.
  type: list
  elements: dict
"""

from collections.abc import Callable
from typing import Any

from ansible.errors import AnsibleFilterError
from jinja2 import pass_context


@pass_context
def roster(context: Any, data: object, **options: Any) -> Any:
    # Ansible loads this file for every task that uses any filter of the collection.
    from ..plugin_utils._roster.ansible_side import entries_of
    from ..plugin_utils._roster.reader import read_data

    entries = entries_of(lambda: [read_data(data, **options)], options, AnsibleFilterError)
    if not hasattr(context, "unsafe"):
        return entries
    # Before 2.19, Ansible evaluates any text that is not marked. It may rebuild the result from its printed form, so
    # the whole expression is marked too, as it is for a lookup.
    from ansible.utils.unsafe_proxy import wrap_var

    context.unsafe = True
    return wrap_var(entries)


class FilterModule:
    def filters(self) -> dict[str, Callable[..., Any]]:
        return {"roster": roster}
