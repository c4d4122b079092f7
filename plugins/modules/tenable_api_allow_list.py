#!/usr/bin/python
# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: tenable_api_allow_list
short_description: Limit the addresses from which Tenable's API can be used
description:
  - Manages the tenant's list of allowed addresses. From anywhere else, no API key works.
  - IPv4 and IPv6 are limited separately, and a family with no entry is open to everyone. So its first entry shuts
    out all other addresses, and removing its last one lets all in. The task warns of both.
  - When it narrows the list, the task names the addresses that used API keys in the last 30 days and lose access. Run
    it in check mode first to see them.
  - Tenable refuses a list that leaves out the caller. An administrator can always correct it in the web interface.
version_added: 1.2.0
author: AccessOps contributors (!UNKNOWN)
extends_documentation_fragment:
  - accessops.tenable.tenable
  - accessops.tenable.tenable.writes
options:
  addresses:
    description:
      - IPv4 and IPv6 addresses, ranges such as V(192.0.2.1-192.0.2.9), and networks such as V(2001:db8::/32).
      - Another spelling, order or division of the same addresses is no change.
    type: list
    elements: str
    required: true
  mode:
    description: Whether to add the addresses, remove them, even from within a wider entry, or allow exactly these.
    type: str
    choices: [add, remove, exact]
    default: add
seealso:
  - module: accessops.tenable.tenable_api_allow_list_info
"""

EXAMPLES = r"""
- name: See who would be shut out if only the office could use the API
  accessops.tenable.tenable_api_allow_list:
    addresses: [192.0.2.0/24, "2001:db8::/32"]
    mode: exact
  check_mode: true
"""

RETURN = r"""
addresses:
  description: The list afterwards, sorted and in the shortest spelling.
  returned: success
  type: list
  elements: str
"""

from ansible.module_utils.basic import AnsibleModule

from ..module_utils._access.allow_list import reconcile_allow_list
from ..module_utils._module import Module, Options, Result
from ..module_utils._run import Run

OPTIONS: dict[str, Options] = {
    "addresses": {"type": "list", "elements": "str", "required": True},
    "mode": {"type": "str", "choices": ["add", "remove", "exact"], "default": "add"},
}


def work(run: Run, options: Options) -> Result:
    return reconcile_allow_list(run, options["addresses"], options["mode"])


MODULE = Module(OPTIONS, work)


def main() -> None:
    MODULE.run(AnsibleModule)


if __name__ == "__main__":
    main()
