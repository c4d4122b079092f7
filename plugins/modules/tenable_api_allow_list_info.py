#!/usr/bin/python
# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: tenable_api_allow_list_info
short_description: List the addresses from which Tenable's API can be used
description:
  - Returns the tenant's list of allowed addresses, and warns if it limits only one of IPv4 and IPv6.
version_added: 1.2.0
author: AccessOps contributors (!UNKNOWN)
extends_documentation_fragment:
  - accessops.tenable.tenable
  - accessops.tenable.tenable.reads
seealso:
  - module: accessops.tenable.tenable_api_allow_list
"""

EXAMPLES = r"""
- name: Read the allow list
  accessops.tenable.tenable_api_allow_list_info:
  register: allowed
"""

RETURN = r"""
addresses:
  description: The addresses, ranges and networks. A family with no entry is open to everyone.
  returned: success
  type: list
  elements: str
"""

from ansible.module_utils.basic import AnsibleModule

from ..module_utils._access.allow_list import describe_allow_list
from ..module_utils._module import Module, Options, Result
from ..module_utils._run import Run


def work(run: Run, _options: Options) -> Result:
    return describe_allow_list(run)


MODULE = Module({}, work)


def main() -> None:
    MODULE.run(AnsibleModule)


if __name__ == "__main__":
    main()
