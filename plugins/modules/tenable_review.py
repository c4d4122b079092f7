#!/usr/bin/python
# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: tenable_review
short_description: Write an access review of a Tenable tenant
description:
  - The work of the C(accessops.tenable.tenable_review) role. Writes C(review.html) for people, C(users.csv) for
    spreadsheets and C(review.json) for identity-graph tools, and shows what changed since the review before.
  - Changes nothing in the tenant without O(disable_dormant).
  - Reports a change when it writes the files or disables someone. A second run on the same day, in UTC, that finds
    the same tenant leaves the files alone. Check mode writes no file.
version_added: 1.0.0
author: AccessOps contributors (!UNKNOWN)
extends_documentation_fragment:
  - accessops.tenable.tenable
  - accessops.tenable.tenable.writes
options:
  dir:
    description:
      - The folder for the files, which replace the earlier ones.
      - The review that they were compared with is kept as C(earlier/review.json), for further runs on that day.
      - An earlier review that is damaged, of another tenant or from a newer release is moved to a subfolder.
    type: path
    required: true
  dormant_days:
    description: An account is dormant after this many days with no login and no API use.
    type: int
    default: 90
  disable_dormant:
    description:
      - Disable the dormant accounts, and the never-used ones that the activity log shows to be older than
        O(dormant_days).
      - Spares the key's own account, undeletable ones, those that Tenable Identity Exposure makes for itself, and
        those that the log shows were created or changed within O(dormant_days).
      - If a guard refuses or a disable fails, the task writes the review and then fails.
    type: bool
    default: false
  protected:
    description:
      - Shell-style patterns, such as V(svc-*), for usernames that O(disable_dormant) spares and that need not be in
        O(roster), in any case.
    type: list
    elements: str
    default: []
  max_removals:
    description:
      - Disable nobody if more accounts than this are due.
      - A count, or a percentage of the enabled accounts such as V(5%).
    type: raw
    default: 10
  roster:
    description:
      - The staff list to compare with, as a file on the controller that P(accessops.tenable.roster#lookup) reads.
        One page of several is refused.
      - A manager is taken from a column such as C(manager) or C(supervisor email), as an address, a distinguished name
        or an employee ID.
    type: str
    version_added: 1.2.0
  roster_options:
    description:
      - "The lookup's options for O(roster). Its C(columns) may also name the header of C(manager) and C(employee_id),
        as in C({columns: {manager: Line lead}})."
    type: dict
    version_added: 1.2.0
  leaver_hours:
    description: How soon after the end of the last day, in UTC, a leaver's access must have ended.
    type: int
    default: 24
    version_added: 1.2.0
  evidence_dir:
    description: The evidence of M(accessops.tenable.tenable_offboard), which is read for the times of leavers.
    type: path
    version_added: 1.2.0
  reviewer:
    description:
      - The address of whoever reviews the accounts that have no manager in O(roster), or one who has left. Giving it
        writes a sheet for each reviewer into C(decisions), and the record of them, C(sheets.json).
      - This reviewer's own account goes to their manager, or else on C(second-reviewer.csv).
      - A sheet that has been changed is left alone. New accounts, and those that have gained access since, then go on
        a further sheet, such as C(REVIEWER.2.csv).
    type: str
    version_added: 1.2.0
  staff:
    description: The people in O(roster). The action plugin always sets this, so leave it out.
    type: list
    elements: dict
    version_added: 1.2.0
  page_assets:
    description: The page's style sheet and script. The action plugin always sets this, so leave it out.
    type: dict
"""

EXAMPLES = r"""
- name: Write this quarter's access review
  accessops.tenable.tenable_review:
    dir: "{{ playbook_dir }}/tenable-review"

- name: Also disable people who have been away for a year
  accessops.tenable.tenable_review:
    dir: "{{ playbook_dir }}/tenable-review"
    dormant_days: 365
    disable_dormant: true
    protected: [svc-*]
    max_removals: 5
"""

RETURN = r"""
files:
  description:
    - The paths of the files, under the keys C(html), C(csv) and C(json).
    - The JSON has the C(format) V(accessops.tenable.review), in C(version) 1, with C(generated_at), C(tenant),
      C(dormant_days), the C(unreadable) sections, the rows of the tables C(disabling) and C(leavers), C(findings),
      C(nodes) and C(edges). A finding has C(id), C(severity), C(title), C(count), and in C(gap) why that may be too
      low.
    - A node has C(type), C(name) and an C(id) such as C(user:UUID), or C(role:NUMBER) for a built-in role. A V(user)
      also has C(full_name), C(email), C(account_type), C(enabled), C(locked), C(password_permitted), C(saml_permitted),
      C(api_permitted), C(second_factor_on_record), C(marks), C(created), C(last_login), C(last_api_access),
      C(ran_this_review), C(scheduled_scans) and C(findings). A V(group) has C(managed_by_saml). A V(role) has
      C(custom), C(enabled) and C(privileges). A V(permission) has C(actions), C(objects) and C(subjects). Null means
      unknown, not set or never.
    - An edge has C(source), C(target) and a C(type) of V(has_role), V(member_of) or V(has_permission). The last starts
      at a user, a group or the Administrator role.
    - Nodes and edges are sorted, one on each line, so reviews of an unchanged tenant differ only in C(generated_at)
      until an account becomes dormant. For that reason the key's own account has no C(last_api_access).
  returned: once the tenant has been read
  type: dict
summary:
  description: How many C(users) there are, how many are C(enabled) and C(disabled), and how many were C(spared).
  returned: with RV(files)
  type: dict
findings:
  description: How many accounts have each finding. Null where that could not be told.
  returned: with RV(files)
  type: dict
  sample: {dormant: 2, never_used: 2, disabled_with_scheduled_scans: null}
unreadable:
  description: The sections that could not be read, and that the review therefore lacks.
  returned: with RV(files)
  type: list
  elements: str
  sample: [permissions, activity_log]
changes:
  description: How many users, groups, roles and permissions differ from the earlier review. Null without one.
  returned: with RV(files)
  type: dict
  sample: {since: "2026-09-30T08:00:00Z", added: 2, removed: 1, changed: 4, not_compared: []}
sheets:
  description: The reviewer of each sheet, by the sheet's path.
  returned: with RV(files)
  type: dict
  version_added: 1.2.0
set_aside:
  description: The subfolder to which an unusable earlier review was moved, or null.
  returned: with RV(files)
  type: str
disabled:
  description: The usernames that this run disabled, or in check mode would disable.
  returned: with RV(files)
  type: list
  elements: str
failures:
  description: The C(username), C(msg), C(status) and C(request_id) of each account that could not be disabled.
  returned: with RV(files)
  type: list
  elements: dict
summary_text:
  description: The outcome as lines for a person to read.
  returned: with RV(files)
  type: list
  elements: str
"""

from typing import Any

from ansible.module_utils.basic import AnsibleModule

from ..module_utils._module import Module, Options, Result
from ..module_utils._run import Run
from ..module_utils._workflows.review.workflow import ReviewRules, review

RULES: dict[str, dict[str, Any]] = {
    "dir": {"type": "path", "required": True},
    "dormant_days": {"type": "int", "default": 90},
    "disable_dormant": {"type": "bool", "default": False},
    "protected": {"type": "list", "elements": "str", "default": []},
    "staff": {"type": "list", "elements": "dict"},
    "leaver_hours": {"type": "int", "default": 24},
    "evidence_dir": {"type": "path"},
    "reviewer": {"type": "str"},
}


def work(run: Run, options: Options) -> Result:
    return review(run, ReviewRules(**{name: options[name] for name in RULES}), options["page_assets"] or {})


MODULE = Module(
    {
        **RULES,
        "max_removals": {"type": "raw", "default": 10},
        "roster": {"type": "str"},
        "roster_options": {"type": "dict"},
        "page_assets": {"type": "dict"},
    },
    work,
    withheld=("page_assets", "staff"),
)


def main() -> None:
    MODULE.run(AnsibleModule)


if __name__ == "__main__":
    main()
