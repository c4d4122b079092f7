#!/usr/bin/python
# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: tenable_export
short_description: Write a Tenable tenant's users and access as one YAML file
description:
  - Writes the users, groups, custom roles, permissions and the tags that those use, as the file that
    M(accessops.tenable.tenable_apply) reads. It never writes to Tenable.
  - If the tenant limits its API to some addresses, the file has them as C(api_allow_list).
  - The file has names and no UUIDs, is sorted, leaves defaults out and holds no secret. The same tenant gives the same
    bytes, so the task reports a change only when the file differs.
  - If any part of the tenant cannot be read, the task fails and keeps the old file.
version_added: 1.1.0
author: AccessOps contributors (!UNKNOWN)
extends_documentation_fragment:
  - accessops.tenable.tenable
  - accessops.tenable.tenable.writes
options:
  file:
    description:
      - The file to write, with mode 0600. An earlier tenant file is replaced in one step, and any other is refused.
      - Its users keep C(expires), C(elevated_role), C(elevated_until), C(mfa_required) and C(two_factor), which takes
        PyYAML to read. A warning names what is dropped, such as comments.
    type: path
    default: tenant.yml
  users:
    description:
      - Usernames or shell-style patterns, such as V(svc-*), for the only users that the file covers. V([]) covers none.
      - The file records them as C(user_scope), and M(accessops.tenable.tenable_apply) leaves everyone else alone.
      - Left out, the earlier file's scope is kept. V(*) covers everyone again.
    type: list
    elements: str
    version_added: 1.2.0
notes:
  - It leaves out All Users, the built-in roles, marks, and the accounts and groups of Tenable Identity Exposure. So it
    does Tenable's read-only permissions, those of a tag's owner unless they grant V(CanView) or V(CanScan), those that
    name nobody or nothing, and tags that no exported permission uses. Pruning never removes any of these.
  - During a loan it writes the ordinary role. It writes C(saml_permitted) only for users who have no password login or
    have that key already, because for the others it takes a request each.
seealso:
  - module: accessops.tenable.tenable_apply
"""

EXAMPLES = r"""
- name: Write the tenant as a file
  accessops.tenable.tenable_export:
    file: exported.yml
"""

RETURN = r"""
file:
  description: The path of the file.
  returned: success
  type: str
summary:
  description: How many entries the file has under each of C(tags), C(roles), C(groups), C(users) and C(permissions).
  returned: success
  type: dict
summary_text:
  description: What was written and what was left out, as sentences.
  returned: success
  type: list
  elements: str
"""

from ansible.module_utils.basic import AnsibleModule

from ..module_utils._module import Module, Options, Result
from ..module_utils._run import Run
from ..module_utils._workflows.tenant_file.export import export_tenant

OPTIONS = {"file": {"type": "path", "default": "tenant.yml"}, "users": {"type": "list", "elements": "str"}}


def work(run: Run, options: Options) -> Result:
    return export_tenant(run, options["file"], options["users"])


MODULE = Module(OPTIONS, work)


def main() -> None:
    MODULE.run(AnsibleModule)


if __name__ == "__main__":
    main()
