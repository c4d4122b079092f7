#!/usr/bin/python
# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: tenable_offboard
short_description: Disable, audit and delete Tenable users
description:
  - The work of the C(accessops.tenable.tenable_offboard) role. First disables everyone on the list. Then writes an
    evidence file for each. Then, only if asked, deletes those for whom that is safe.
  - The task fails at its end if anyone is V(blocked), or V(not_found) without O(missing_ok).
version_added: 1.0.0
author: AccessOps contributors (!UNKNOWN)
extends_documentation_fragment:
  - accessops.tenable.tenable
  - accessops.tenable.tenable.writes
options:
  users:
    description:
      - The leavers. Give each as a username, an email address, a UUID, C(Name <address>), or a dictionary with a
        C(username), such as the roster lookup returns. Anything else fails the task, after the others are disabled.
      - An address that several accounts have blocks that entry. An account that only uses the API never matches by
        email, and a match by email alone is not deleted in the run that makes it.
      - An entry that once meant another account, such as that of someone who was deleted and rehired, disables the
        account that it finds now. That account is deleted only when it is listed by UUID or approved in O(audited).
      - The same holds for an account that was created after the row's last day, for one that another row calls active,
        and for one that was enabled or used since it was offboarded. A row with a later last day than that offboarding
        and the last use is a second departure, and is not held.
    type: list
    elements: raw
    required: true
  active_rows:
    description:
      - What to do with a row that says that the person is active, or whose last day is still to come. In a roster with
        a status or a date of leaving, every row that does not say that the person has left is such a row.
      - A last day that has passed overrules an active status. An entry that is only a name is always a leaver, and so
        is a user as M(accessops.tenable.tenable_user_info) returns it.
    type: str
    choices:
      fail: Do nothing to the account, offboard the others, and then fail.
      skip: Leave the row out, so that a list of all staff can be the input.
      offboard: Treat it as a leaver's, for a list of leavers whose status lags.
    default: fail
    version_added: 1.2.0
  max_removals:
    description:
      - Change nothing if this run would disable or delete more accounts than this. Accounts that are disabled and
        still in their grace period, or whose deletion is blocked, do not count.
      - A count, or a percentage of the enabled accounts such as V(5%).
      - Without it there is no limit, and a run that disables more than ten accounts and a third of the tenant warns.
    type: raw
    version_added: 1.2.0
  evidence_dir:
    description: Where the evidence files are kept. A later run adds to a file and never empties it.
    type: path
    required: true
  evidence_kept:
    description:
      - Whether O(evidence_dir) outlasts the run. Set it to V(false) where each run starts on a new disk, as on AWX
        without a volume.
      - With V(false), each leaver joins the group C(accessops left DAY) before the disable, and the grace period counts
        from the end of that UTC day. An account that is disabled and has no such mark gets one, and its period starts
        then. The activity log and a later use can only make the period longer.
      - A marked account that is found enabled or used has come back, and gets a second mark that holds its deletion as
        described for O(users). If a mark cannot be written, the account is disabled and not deleted.
    type: bool
    default: true
    version_added: 1.1.0
  delete:
    description: Delete the accounts after O(grace_days), which is permanent.
    type: bool
    default: false
  successor:
    description:
      - The enabled user who takes over the scans, results, templates and target groups of a deleted user.
      - A successor who does not exist blocks the deletions. Everyone is still disabled.
    type: str
  revoke_keys:
    description:
      - End the API keys of each leaver who is not deleted at once, so that they stay dead if the account is enabled
        again. The keys that take their place are shown to nobody. An account that may be someone else's keeps its keys.
      - It is done once, and again only if the account came back. The evidence remembers it, or without
        O(evidence_kept) the group C(accessops keys revoked). As a change of the account, it restarts a grace period.
    type: bool
    default: false
    version_added: 1.2.0
  hand_over:
    description:
      - Move each leaver's scans, web app scans, web app templates and shared collections to O(successor) just before
        the disable, which would stop them. See M(accessops.tenable.tenable_user_objects) for how they move.
      - Leavers who own none of these are disabled first. Every leaver is disabled, whatever becomes of the handover.
      - A leaver who keeps any of them, outside the trash, is V(blocked) on every run until they have moved or O(waive)
        has V(unmoved_scans). While the evidence is kept, that holds for a later run without this option too.
      - Tenable may refuse to move the scans of an account that is already disabled, and none is enabled for this. It
        then hides their trash too, so without O(evidence_kept) a scan in it blocks until it is deleted or waived.
    type: bool
    default: false
    version_added: 1.1.0
  hand_over_seconds:
    description:
      - The longest that a disable waits for the handovers of a run, all together. At the default O(rate_limit), two
        minutes move about 125 scans.
      - Check mode shows what would be left when the time runs out. A run for which the rate limit leaves too little
        time warns before it moves anything, and names a value that is enough.
    type: int
    default: 120
    version_added: 1.2.0
  grace_days:
    description:
      - Days between the disable and the deletion. For an account that is already disabled and has no evidence, they
        count from now, but see O(evidence_kept).
      - The period restarts whenever the account is found enabled, changed or used.
    type: int
    default: 0
  waive:
    description:
      - The risks to accept, as for M(accessops.tenable.tenable_user). V(unreadable) covers any part of the audit.
      - V(unmoved_scans) accepts that what O(hand_over) left behind stays stopped, and that a deletion destroys the
        credentials embedded in it. V(tag_targets) is as for M(accessops.tenable.tenable_user_objects).
    type: list
    elements: str
    choices: [no_successor, web_app_scans, unreadable, unmoved_scans, tag_targets]
    default: []
  missing_ok:
    description: Do not fail for people who have no account, or for an empty list. For HR feeds.
    type: bool
    default: false
  protected:
    description:
      - Shell-style patterns, such as V(svc-*), for usernames that never match by email, in any letter case.
      - Such an account is still disabled if it is listed by its username. Deleting it takes its UUID or O(audited).
    type: list
    elements: str
    default: []
    version_added: 1.1.0
  audited:
    description:
      - The result of an earlier run whose deletions someone has approved, or the role's report of that run, or either
        of them as JSON. Each entry then means the account that was audited in this tenant, by its UUID.
      - Nothing is changed if an entry has no audit there, or if an audited account has been enabled since.
    type: raw
    version_added: 1.1.0
  require_audit:
    description: Fail if O(audited) is blank, so that a lost approval cannot pass for none being needed.
    type: bool
    default: false
    version_added: 1.1.0
"""

EXAMPLES = r"""
- name: Hand over a leaver's scans and disable her now, and delete her when this runs 30 days on
  accessops.tenable.tenable_offboard:
    users: [lena.fischer@example.com]
    delete: true
    grace_days: 30
    max_removals: 10
    successor: omar.haddad@example.com
    hand_over: true
    evidence_dir: "{{ playbook_dir }}/tenable-evidence"
"""

RETURN = r"""
tenant:
  description: The UUID of the tenant.
  returned: with RV(users)
  type: str
  version_added: 1.1.0
users:
  description: What happened to each entry.
  returned: once the tenant has been read
  type: list
  elements: dict
  contains:
    entry: {description: "The username, address or UUID that was given.", type: str}
    username: {description: The account's username or else the entry., type: str}
    uuid: {description: The account's UUID if it is known., type: str}
    status: {description: "One of V(disabled), V(waiting), V(blocked), V(deleted) and V(not_found).", type: str}
    reasons: {description: Why., type: list, elements: str}
    blockers:
      description: What stands in the way of a deletion, also in a run that asks for none.
      type: list
      elements: str
      version_added: 1.1.0
    successor_gets:
      description: The C(kind), C(id) and C(name) of each object that a deletion gives to a successor.
      type: list
      elements: dict
      version_added: 1.1.0
    moved:
      description: What O(hand_over) moved, as M(accessops.tenable.tenable_user_objects) returns it.
      type: list
      elements: dict
      version_added: 1.1.0
    left:
      description: What O(hand_over) did not move, each with its C(reason) and C(next_step).
      type: list
      elements: dict
      version_added: 1.1.0
    matched_by: {description: "One of V(audit), V(uuid), V(username), V(evidence) and V(email), or null.", type: str}
    shares_email_with: {description: Other accounts with the same address., type: list, elements: str}
    deletable_from: {description: When the grace period ends., type: str}
    evidence_file: {description: The path of the evidence., type: str}
    evidence: {description: The content of that file., type: dict}
summary:
  description: How many entries have each status. With O(active_rows=skip), C(skipped) counts the rows left out.
  returned: with RV(users)
  type: dict
summary_text:
  description: The outcome as lines for a person to read.
  returned: with RV(users)
  type: list
  elements: str
"""

from ansible.module_utils.basic import AnsibleModule

from ..module_utils._module import Module, Options, Result
from ..module_utils._run import Run
from ..module_utils._users.desired import WAIVERS
from ..module_utils._workflows.handover.kinds import TAG_TARGETS, UNMOVED_SCANS
from ..module_utils._workflows.offboard.rules import OffboardingRules
from ..module_utils._workflows.offboard.workflow import offboard

RULES = {
    "evidence_dir": {"type": "path", "required": True},
    "evidence_kept": {"type": "bool", "default": True},
    "delete": {"type": "bool", "default": False},
    "successor": {"type": "str"},
    "revoke_keys": {"type": "bool", "default": False},
    "hand_over": {"type": "bool", "default": False},
    "hand_over_seconds": {"type": "int", "default": 120},
    "grace_days": {"type": "int", "default": 0},
    "waive": {"type": "list", "elements": "str", "choices": [*WAIVERS, UNMOVED_SCANS, TAG_TARGETS], "default": []},
    "missing_ok": {"type": "bool", "default": False},
    "protected": {"type": "list", "elements": "str", "default": []},
    "audited": {"type": "raw"},
    "require_audit": {"type": "bool", "default": False},
    "active_rows": {"type": "str", "choices": ["fail", "skip", "offboard"], "default": "fail"},
}

OPTIONS = {"users": {"type": "list", "elements": "raw", "required": True}, "max_removals": {"type": "raw"}, **RULES}


def work(run: Run, options: Options) -> Result:
    return offboard(run, options["users"], OffboardingRules(**{name: options[name] for name in RULES}))


MODULE = Module(OPTIONS, work, withheld=("users", "audited"))


def main() -> None:
    MODULE.run(AnsibleModule)


if __name__ == "__main__":
    main()
