#!/usr/bin/python
# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: tenable_verify
short_description: Check a Tenable tenant against what this collection assumes
description:
  - The work of the C(accessops.tenable.tenable_verify) role. Checks the connection, the key and its role, which routes
    answer, and which reading of the API the tenant follows. That writes nothing.
  - With O(username), it also creates that account, changes it, and deletes it, to settle what only a write can show.
    It deletes the account after a failure or a signal too, and never one that it did not make.
  - It never logs in with a password, never makes the account an administrator, and changes no other account and no
    role. It makes one group, to try a mark, and deletes it.
  - It warns if no administrator can log in without single sign-on.
  - The account is never given a custom role whose privileges mention users, roles, permissions or keys. Its passwords
    and keys are random, and are neither shown nor kept. After a signal, the clean-up may outlast C(ansible-playbook).
version_added: 1.0.0
author: AccessOps contributors (!UNKNOWN)
extends_documentation_fragment:
  - accessops.tenable.tenable
attributes:
  diff_mode:
    description: Shows what it changed, or in check mode would change, when run in diff mode.
    support: N/A
    details: The tenant ends as it began, apart from its activity log.
options:
  username:
    description:
      - A username that nobody has, in a domain approved for the tenant. One that exists is refused.
      - It is offered twice more, once in another letter case, to see it refused. A tenant that accepts it has a second
        account until the task deletes both.
      - Tenable may send mail to this address and to its C(+verify) sub-address.
    type: str
  sms_phone:
    description:
      - A phone of your own that Tenable has never verified, such as V(+12025550143). It may get a text message.
      - Without it, SMS two-factor is not tried.
    type: str
  hand_over:
    description:
      - With O(username), also try what M(accessops.tenable.tenable_user_objects) does. The task creates a scan with no
        schedule, hands it to the account and back, and deletes it. The scan is never launched, and no other is touched.
      - This adds the findings C(impersonation), C(lower_role_hands_over) and C(impersonate_disabled). For them the
        account is a Scan Manager, and then a Scan Operator.
    type: bool
    default: false
    version_added: 1.1.0
  show_findings:
    description: Also put RV(dialect) and each of RV(findings), the open questions about the API, in RV(summary_text).
    type: bool
    default: false
    version_added: 1.2.0
"""

EXAMPLES = r"""
- name: Check the connection, the key and its role
  accessops.tenable.tenable_verify:

- name: Also take a spare account through its life
  accessops.tenable.tenable_verify:
    username: ansible-verify@example.com
  register: verification

- name: Show whether usernames are case-sensitive
  ansible.builtin.debug:
    var: verification.findings.username_case
"""

RETURN = r"""
checks:
  description: The connection, the key, its role, then each step of the account's life. One that fails, fails the task.
  returned: unless an option is wrong
  type: list
  elements: dict
  contains:
    name: {description: What was checked., type: str}
    passed: {description: Whether it worked., type: bool}
    detail: {description: What was seen., type: str}
tenant:
  description: The tenant's UUID, which is the value to give to O(tenant). Null if Tenable did not name it.
  returned: with RV(checks)
  type: str
  version_added: 1.1.0
routes:
  description: By route, C(answers), and for one that does not, C(status) and C(detail). That does not fail the task.
  returned: with RV(checks)
  type: dict
dialect:
  description: The reading that the findings agree with. One of V(vendor), V(summary), V(mixed) and V(unknown).
  returned: with RV(checks)
  type: str
findings:
  description:
    - By name, each open question about the API, with C(question), C(status), C(answer), C(detail) and C(dialect).
    - The status is V(observed) or V(not_settled). For the latter, the answer is null and the detail says why.
  returned: with RV(checks)
  type: dict
created:
  description: The C(username), C(id) and C(uuid) of each account that the task made.
  returned: with RV(checks)
  type: list
  elements: dict
left_behind:
  description:
    - The C(username), C(uuid) and C(detail) of each account that is, or may be, still there.
    - For the scan of O(hand_over), C(username) holds its name.
  returned: with RV(checks)
  type: list
  elements: dict
summary_text:
  description: The outcome as lines for a person to read. The first says whether the keys are ready for use.
  returned: with RV(checks)
  type: list
  elements: str
"""

from ansible.module_utils.basic import AnsibleModule

from ..module_utils._module import Module, Options, Result
from ..module_utils._run import Run
from ..module_utils._workflows.verify.workflow import verify

OPTIONS = {
    "username": {"type": "str"},
    "sms_phone": {"type": "str"},
    "hand_over": {"type": "bool", "default": False},
    "show_findings": {"type": "bool", "default": False},
}


def work(run: Run, options: Options) -> Result:
    username, sms_phone = ((options[name] or "").strip() for name in ("username", "sms_phone"))
    return verify(run, username, sms_phone, options["hand_over"], options["show_findings"])


MODULE = Module(OPTIONS, work)


def main() -> None:
    MODULE.run(AnsibleModule)


if __name__ == "__main__":
    main()
