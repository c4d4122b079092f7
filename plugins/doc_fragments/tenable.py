# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Documentation that the modules share."""

from __future__ import annotations


class ModuleDocFragment:
    DOCUMENTATION = r"""
options:
  access_key:
    description:
      - The access key of an Administrator. Required, here or in the environment.
      - Falls back to E(TENABLE_ACCESS_KEY), then E(TIO_ACCESS_KEY).
    type: str
  secret_key:
    description:
      - The secret key that goes with O(access_key). Required, here or in the environment.
      - Falls back to E(TENABLE_SECRET_KEY), then E(TIO_SECRET_KEY).
    type: str
  url:
    description:
      - The address of Tenable Vulnerability Management. Plain HTTP is accepted for loopback only.
      - Falls back to E(TENABLE_URL), then E(TIO_URL).
    type: str
    default: https://cloud.tenable.com
  validate_certs:
    description: Whether to verify the server's certificate. Falls back to E(TENABLE_VALIDATE_CERTS).
    type: bool
    default: true
  ca_path:
    description: A PEM file of the CA certificates to trust. Falls back to E(TENABLE_CA_PATH).
    type: path
  timeout:
    description: Seconds to wait for a connection or a reply. Falls back to E(TENABLE_TIMEOUT).
    type: float
    default: 30
  max_wait:
    description:
      - The most seconds that one request spends waiting to be retried. Pacing by O(rate_limit) does not count. A task
        waits as long, but at least 120 seconds, for another that changes the same thing.
      - Falls back to E(TENABLE_MAX_WAIT).
    type: float
    default: 300
  rate_limit:
    description:
      - Requests a minute for this key, shared by all forks and playbooks on this machine. V(0) turns pacing off.
      - They share it in a private folder under E(TMPDIR), which holds no key. Falls back to E(TENABLE_RATE_LIMIT).
    type: int
    default: 200
  tenant:
    description:
      - The UUID of the tenant that the task is for. With the keys of any other tenant, it fails before any change.
      - The playbook C(accessops.tenable.verify) prints the value. Falls back to E(TENABLE_TENANT).
    type: str
    version_added: 1.1.0
  state_dir:
    description:
      - Where to keep receipts for what Tenable does not let us read back, which are passwords and required MFA,
        and markers for accounts whose creation is not finished.
      - Falls back to E(TENABLE_STATE_DIR), then to C(accessops.tenable) in the user's XDG state folder.
      - A receipt cannot see a change made elsewhere. On AWX the folder must outlast the job.
      - Every module accepts it, so that it can stand in the group's C(module_defaults).
    type: path
  journal:
    description:
      - A file that gets one line of JSON for each change that is made or tried, with its cause and its outcome.
      - The task fails before its first write if the file cannot be opened. Check mode writes no line.
      - Falls back to E(TENABLE_JOURNAL).
    type: path
    version_added: 1.2.0
  ticket:
    description:
      - Free text, such as the number of a change request, for the journal, evidence and plan files.
      - Falls back to E(TENABLE_TICKET).
    type: str
    version_added: 1.2.0
  for_role:
    description:
      - For the main task of a role, such as a copy of one of this collection's. It is the start of the names of the
        role's variables, for example V(tenable_offboard). Leave it out in a playbook.
      - The options are then read as a survey's answers. A blank one is not given, a list or a dictionary may be text,
        and a relative path starts at the working directory. A misspelled variable of the role fails the task.
      - The connection variables then win over C(module_defaults), and the result is published as C(NAME_report).
    type: str
    version_added: 1.1.0
requirements:
  - Python >= 3.9
  - requests >= 2.25
attributes:
  action_group:
    description: Use C(group/accessops.tenable.all) in C(module_defaults) to set defaults for this module.
    support: full
    membership:
      - accessops.tenable.all
  check_mode:
    description: Can run in check mode, and predict its changes without making any.
    support: full
notes:
  - A failure returns C(status) and C(request_id) beside C(msg). Its C(changed) is true if anything was written first.
  - A failure also returns C(module_failed), which stays true whatever C(failed_when) decides.
  - With O(journal), and in a role, a task also returns the journal's new entries as C(journal).
  - A connection option that is not given falls back to a variable, such as C(tenable_url) for O(url), and only then to
    the environment.
  - On a local connection the module runs inside Ansible's worker where that makes no difference. Set
    E(TENABLE_IN_PROCESS) to V(false) to give it a process of its own.
"""

    WRITES = r"""
options: {}
attributes:
  diff_mode:
    description: Shows what it changed, or in check mode would change, when run in diff mode.
    support: full
"""

    READS = r"""
options: {}
attributes:
  diff_mode:
    description: Shows what it changed, or in check mode would change, when run in diff mode.
    support: N/A
    details: This module changes nothing.
"""

    PLANS = r"""
options:
  max_removals:
    description:
      - Refuse a plan with more removals than this. An account is one if it is disabled, deleted or demoted, or is
        left with no way to sign in or with a disabled role. So is each tag, role, group or permission that is deleted.
      - A count for all kinds together, or a percentage such as V(5%), which holds for each kind by itself. For
        accounts it is of the enabled ones.
      - Custom roles have no rank. Leaving one for anything but Administrator counts as a demotion, and so does
        entering one from above Basic. The end of a loan is no removal.
    type: raw
    default: 10
  max_new_administrators:
    description:
      - Refuse a plan that makes more administrators than this. There is no limit by default.
      - The holder of a custom role with C(ACCESS_CONTROL.MANAGE) counts as one.
    type: int
    version_added: 1.1.0
  max_lost_memberships:
    description:
      - Refuse a plan that takes more memberships of groups than this. There is no limit by default.
      - A count, or a percentage of all memberships such as V(5%).
    type: raw
    version_added: 1.2.0
  expected_plan:
    description: Apply the plan only if its C(plan_id) is this one. A plan without changes passes for any.
    type: str
  require_plan:
    description: Fail if O(expected_plan) is blank. Check mode, which makes the plan to approve, only warns.
    type: bool
    default: false
    version_added: 1.1.0
  plan_file:
    description:
      - Where to write the plan as Markdown, for a pull request or a ticket.
      - It is written in check mode too, and when the plan is refused. Writing it does not count as a change.
    type: path
    version_added: 1.1.0
"""
