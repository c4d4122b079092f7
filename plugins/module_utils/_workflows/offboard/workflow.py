# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Disable everyone, then audit each, then delete where that is asked for and safe."""

from __future__ import annotations

from typing import Any

from ..._directory import Directory
from ..._errors import AuthenticationError, InputError
from ..._names import did_you_mean, join_truncated
from ..._plan.gate import Gate, refused
from ..._plan.limits import allowance
from ..._plan.rules import many_removals, max_removals
from ..._run import Run
from ..._users.marking import empty_marks
from ..._users.plan import UserPlan, plan_disable
from ..._users.sparing import warn_of_idle_patterns
from ..._users.upkeep import sweep_marks
from ..._users.views import changes_of
from .audit import Auditor
from .audited import approved_audits, read_audits
from .closing import AuditAndDelete
from .disabling import EXEMPT, Disabler
from .entries import Entry, partial_notes, read_entries
from .evidence import EvidenceFolder
from .handing_over import HandingOver
from .leavers import Leaver, by_account, leaving
from .left_marks import LeftMarks
from .matching import Matcher
from .outcome import conclude
from .rules import OffboardingRules, Succession

# Each suggestion compares the entry with every username.
_MAX_SUGGESTED = 5


def offboard(run: Run, users: Any, rules: OffboardingRules) -> dict[str, Any]:
    entries = read_entries(users)
    if not entries and not rules.missing_ok:
        raise InputError("users is empty. Name at least one person to offboard.")
    if not 0 <= rules.grace_days <= 36500:
        raise InputError(f"grace_days must be from 0 to 36500, not {rules.grace_days}.")
    active = [entry for entry in entries if entry.why_active and rules.active_rows != "offboard"]
    entries = [entry for entry in entries if not entry.why_active or rules.active_rows == "offboard"]
    audits = read_audits(rules.audited, rules.require_audit)
    directory = Directory(run.client)
    gate = Gate(run, directory, EXEMPT)
    folder = EvidenceFolder(rules.evidence_dir, directory.tenant_id, run.check_mode)
    run.warn_all(folder.damaged)
    run.warn_all(f"{note} Leavers on its other pages stay enabled." for note in partial_notes(users))
    marks = LeftMarks(gate, rules.evidence_kept)
    matcher = Matcher(directory, folder, marks, rules.protected, active)
    approved = None if audits is None else approved_audits(audits, entries, directory.tenant_id, matcher.by_uuid)
    leavers = [Leaver(entry) for entry in entries]
    for leaver in leavers:
        if approved is None:
            matcher.by_name(leaver)
        else:
            matcher.by_approval(leaver, approved[leaver.entry])

    disabler, auditor = Disabler(gate, marks), Auditor(directory)
    succession = Succession.find(directory, rules.successor)
    closing = AuditAndDelete(gate, folder, marks, auditor, rules, succession, leavers)
    _check_limit(gate, matcher, disabler, closing, leavers)
    if succession.problem:
        run.warn(f"{succession.problem} Until that is corrected, nobody is deleted.")
    stopped_by = None
    try:
        if rules.hand_over:
            HandingOver(run, directory, auditor, rules, succession, leavers).disable_all(matcher, disabler)
        else:
            disabler.disable(leavers)
            for leaver in leavers:
                matcher.by_history(leaver)
            disabler.disable(leavers)
        _report_other_accounts(run, matcher, leavers)
        if matcher.log_failure:
            auditor.gaps["activity"] = matcher.log_failure
        closing.close_all()
        sweep_marks(gate, empty_marks(directory, leaving([each for each in leavers if each.status == "deleted"])))
    except AuthenticationError as error:
        stopped_by = error
    warn_of_idle_patterns(run, rules.protected, directory.users)
    _suggest_spellings(directory, leavers, rules.missing_ok)
    run.warn_all(many_removals(gate.look_at(gate.done)))
    if rules.active_rows == "skip":
        _warn_of_contradictions(run, active)
    return conclude(gate, leavers, active, rules, stopped_by)


def _check_limit(
    gate: Gate, matcher: Matcher, disabler: Disabler, closing: AuditAndDelete, leavers: list[Leaver]
) -> None:
    """A daily list names many who only wait or are blocked. Those do not count, or they would hold up every disable."""
    limit, enabled = gate.run.limits.max_removals, sum(user.enabled for user in gate.directory.users)
    if limit is None or len(leavers) <= allowance("max_removals", limit, enabled):
        # A list that is within the limit anyway need not keep its disables waiting for the reads below.
        return
    for leaver in leavers:
        matcher.by_history(leaver)
    removals = [
        plan_disable(user) if user.enabled else UserPlan(user.username, user, None)
        for user, (leaver, *_others) in by_account(leavers)
        if (user.enabled or closing.would_delete(leaver, user)) and not disabler.refusal(user)
    ]
    reasons = gate.refusals(gate.look_at(changes_of(removals)), [max_removals])
    if reasons:
        raise refused(reasons)


def _warn_of_contradictions(run: Run, skipped: list[Entry]) -> None:
    unclear = [f"{entry.label} ({entry.why_active})" for entry in skipped if entry.is_contradictory]
    if unclear:
        run.warn(f"Skipped by active_rows, though the row may be a leaver's: {join_truncated(unclear)}.")


def _report_other_accounts(run: Run, matcher: Matcher, leavers: list[Leaver]) -> None:
    listed = leaving(leavers)
    for leaver in leavers:
        others = matcher.sharing_email(leaver)
        leaver.shares_email_with = sorted(user.username for user in others)
        left_enabled = sorted(user.username for user in others if user.enabled and user.uuid not in listed)
        if left_enabled:
            run.warn(f"{leaver.entry.label}: still enabled with the same email: {', '.join(left_enabled)}.")
        earlier_matches = [user.username for user in leaver.earlier_matches if user.enabled and user.uuid not in listed]
        if earlier_matches:
            leaver.block(
                f"An earlier run took this entry to mean {join_truncated(earlier_matches)}, which is enabled again and "
                "was left alone. If it is the leaver's, list it too. If not, correct its email."
            )


def _suggest_spellings(directory: Directory, leavers: list[Leaver], missing_ok: bool) -> None:
    """A feed from HR names hundreds who never had an account, and nobody reads suggestions for those."""
    missing = [leaver for leaver in leavers if leaver.status == "not_found" and not leaver.matched_by]
    if not missing_ok or len(missing) <= _MAX_SUGGESTED:
        for leaver in missing[:_MAX_SUGGESTED]:
            if not leaver.entry.is_uuid:
                leaver.reasons[0] += did_you_mean(leaver.entry.label, (user.username for user in directory.users))
