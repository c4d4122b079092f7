# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Disable everyone, then audit each, then delete where that is asked for and safe."""

from __future__ import annotations

from typing import Any

from ..._directory import Directory
from ..._errors import AuthenticationError, InputError
from ..._names import did_you_mean, join_truncated
from ..._plan.gate import Gate
from ..._run import Run
from ..._users.marking import empty_marks
from ..._users.sparing import warn_of_idle_patterns
from ..._users.upkeep import sweep_marks
from .audit import Auditor
from .audited import approved_audits, read_audits
from .closing import AuditAndDelete
from .disabling import EXEMPT, Disabler
from .entries import Entry, partial_notes, read_entries
from .evidence import EvidenceFolder
from .handing_over import HandingOver
from .leavers import Leaver, by_account, leaving
from .left_marks import LeftMarks
from .limit import check_limit, warn_of_many
from .matching import Matcher
from .outcome import conclude
from .revoking import revoke_once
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
    check_limit(gate, folder, marks, matcher, auditor, rules, leavers)
    succession = Succession.find(directory, rules.successor)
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
        closing = AuditAndDelete(gate, folder, marks, rules, succession, leaving(leavers))
        _audit_and_delete(closing, auditor, succession, leavers)
        # Afterwards, or the logged change would start a grace period anew that this run is about to end.
        for user, (first, *_others) in by_account(leavers) if rules.revoke_keys else ():
            if first.is_disabled and first.status != "deleted":
                revoke_once(gate, folder, rules.evidence_kept, first, user)
        sweep_marks(gate, empty_marks(directory, leaving([each for each in leavers if each.status == "deleted"])))
    except AuthenticationError as error:
        stopped_by = error
    warn_of_idle_patterns(run, rules.protected, directory.users)
    _suggest_spellings(directory, leavers, rules.missing_ok)
    warn_of_many(gate)
    if rules.active_rows == "skip":
        _warn_of_contradictions(run, active)
    return conclude(gate, leavers, active, rules, stopped_by)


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


def _audit_and_delete(closing: AuditAndDelete, auditor: Auditor, succession: Succession, leavers: list[Leaver]) -> None:
    for leaver in leavers:
        closing.update_other_evidence(leaver)
    for user, entries in by_account(leavers):
        due = [leaver for leaver in entries if leaver.is_disabled]
        if not due:
            continue
        first, *others = due
        moved = [item for leaver in entries if leaver.handover for item in leaver.handover.moved]
        closing.close(first, user, auditor.audit(user, succession.user, moved), others)
        for other in others:
            other.status, other.evidence = other.status or first.status, first.evidence
            other.reasons.append(f"The same account as {first.entry.label}.")


def _suggest_spellings(directory: Directory, leavers: list[Leaver], missing_ok: bool) -> None:
    """A feed from HR names hundreds who never had an account, and nobody reads suggestions for those."""
    missing = [leaver for leaver in leavers if leaver.status == "not_found" and not leaver.matched_by]
    if not missing_ok or len(missing) <= _MAX_SUGGESTED:
        for leaver in missing[:_MAX_SUGGESTED]:
            if not leaver.entry.is_uuid:
                leaver.reasons[0] += did_you_mean(leaver.entry.label, (user.username for user in directory.users))
