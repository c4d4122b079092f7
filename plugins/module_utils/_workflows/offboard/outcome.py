# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""How an offboarding ended, for playbooks and for people."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ..._api.user_records import User
from ..._errors import TenableError
from ..._names import count, fold, join_truncated
from ..._plan.gate import Gate
from ..._times import to_iso
from ..._users.deletion import KIND_NAMES, embedded_warning
from ..handover.kinds import MOVABLE
from .audit import Audit, after_deletion
from .entries import Entry
from .leavers import Leaver
from .rules import OffboardingRules

_STATUSES = ("disabled", "waiting", "blocked", "deleted", "not_found")


def conclude(
    gate: Gate,
    leavers: Sequence[Leaver],
    active: Sequence[Entry],
    rules: OffboardingRules,
    stopped_by: TenableError | None,
) -> dict[str, Any]:
    """The task's result. Raises it as a failure if anyone is blocked or missing."""
    for leaver in leavers:
        # Keys are revoked last, when everyone has a status already.
        may_have_keys = rules.revoke_keys and leaver.status in ("disabled", "waiting")
        if stopped_by and (leaver.status is None or may_have_keys):
            state = "is disabled" if leaver.is_disabled else "may still be enabled"
            keys = " Its API keys are not known to be revoked." if rules.revoke_keys else ""
            leaver.fail(f"The run stopped, and the account {state}.{keys}", stopped_by)
    is_skipping = rules.active_rows == "skip"
    refused = [] if is_skipping else [_refused(entry) for entry in active]
    about_active = [_about_active(active, is_skipping)] if active else []
    statuses = Counter(leaver.status for leaver in (*leavers, *refused))
    changed = [leaver for leaver in leavers if leaver.changes]
    diff = {
        side: {leaver.entry.label: {key: pair[index] for key, pair in leaver.changes.items()} for leaver in changed}
        for index, side in enumerate(("before", "after"))
    }
    diff["before"].update((change.name, {}) for change in gate.done if change.kind == "mark")
    result = {
        "changed": bool(changed or gate.done),
        "tenant": gate.directory.tenant_id,
        "users": [_person(leaver) for leaver in (*leavers, *refused)],
        "summary": {
            **{status: statuses[status] for status in _STATUSES},
            **({"skipped": len(active)} if is_skipping else {}),
        },
        "summary_text": [line for leaver in leavers for line in _describe(leaver, rules, gate.run.check_mode)]
        + about_active
        or ["Nobody to offboard."],
        "diff": diff,
    }
    unfinished = [leaver for leaver in leavers if _is_unfinished(leaver, rules.missing_ok)]
    if not unfinished and not refused:
        return result
    lines = [f"Offboarding is not finished for {len(unfinished) + len(refused)} of {len(leavers) + len(refused)}:"]
    lines += [f"- {leaver.entry.label} ({leaver.status}): {' '.join(leaver.reasons)}" for leaver in unfinished]
    lines += about_active if refused else []
    if any(leaver.status == "not_found" and not leaver.names_nobody for leaver in unfinished):
        lines.append("A typo leaves a leaver active. If the list may hold people without an account, set missing_ok.")
    cause = next((leaver.error for leaver in unfinished if leaver.error), TenableError(""))
    raise TenableError("\n".join(lines), cause.status, cause.request_id, **result)


def _refused(entry: Entry) -> Leaver:
    return Leaver(entry, status="blocked", reasons=[f"Left alone by active_rows, as {entry.why_active}."])


def _about_active(active: Sequence[Entry], is_skipping: bool) -> str:
    rows = f"{count(len(active), 'row')} in which the person is active or the last day is still to come"
    if is_skipping:
        return f"Skipped {rows}."
    return (
        f"Nothing was done for {rows}: {join_truncated(entry.label for entry in active)}. If the list holds all staff, "
        "set active_rows to skip. If everyone on it has left, set active_rows to offboard."
    )


def _is_unfinished(leaver: Leaver, missing_ok: bool) -> bool:
    if leaver.status == "not_found":
        return leaver.names_nobody or not (missing_ok or leaver.matched_by == "audit")
    return leaver.status == "blocked"


def _person(leaver: Leaver) -> dict[str, Any]:
    account = leaver.user or leaver.evidence
    return {
        "entry": leaver.entry.label,
        "username": account.username if account else leaver.entry.label,
        "uuid": account.uuid if account else None,
        "status": leaver.status,
        "reasons": leaver.reasons,
        "blockers": leaver.blockers,
        "successor_gets": [
            {"kind": kind, "id": item.id, "name": item.name}
            for kind, items in (leaver.audit.inherited if leaver.audit else {}).items()
            for item in items
        ],
        "moved": leaver.handover.moved if leaver.handover else [],
        "left": leaver.handover.left if leaver.handover else [],
        "matched_by": leaver.matched_by,
        "shares_email_with": leaver.shares_email_with,
        "deletable_from": to_iso(leaver.deletable_from),
        "evidence_file": leaver.evidence.path if leaver.evidence else None,
        "evidence": leaver.evidence.versioned() if leaver.evidence else None,
    }


def _describe(leaver: Leaver, rules: OffboardingRules, check_mode: bool) -> list[str]:
    is_named = leaver.user is None or fold(leaver.user.username) == fold(leaver.entry.label)
    known_as = f" (the account {leaver.user.username})" if leaver.user and not is_named else ""
    status = f"would be {leaver.status}" if check_mode and leaver.changes else leaver.status
    still = ", and disabled" if leaver.is_disabled and leaver.status in ("blocked", "waiting") else ""
    details = list(leaver.reasons)
    if leaver.shares_email_with:
        details.append(f"other accounts with the same email: {join_truncated(leaver.shares_email_with)}")
    if leaver.handover:
        # What never moves before a deletion is named below, with what the successor gets then.
        details += replace(leaver.handover, left=[i for i in leaver.handover.left if i["kind"] in MOVABLE]).lines()
    if leaver.audit and leaver.user:
        details += _at_stake(leaver.user, leaver.audit, leaver.status == "deleted", rules.successor)
    if leaver.evidence and not check_mode:
        details.append(f"evidence in {leaver.evidence.path if rules.evidence_kept else 'the result of this run'}")
    return [f"{leaver.entry.label}{known_as}: {status}{still}", *(f"  {detail}" for detail in details)]


def _at_stake(user: User, audit: Audit, is_deleted: bool, successor: str | None) -> Iterator[str]:
    owned = {kind: items for kind, items in audit.ownership.of(user).items() if items}
    if owned:
        amounts = ", ".join(count(len(items), *KIND_NAMES[kind]) for kind, items in owned.items())
        yield f"{'owned' if is_deleted else 'owns'} {amounts}"
    if audit.inherited and (successor or not is_deleted):
        gift = "; ".join(
            f"{count(len(items), *KIND_NAMES[kind])} ({join_truncated(str(item.name) for item in items)})"
            for kind, items in audit.inherited.items()
        )
        if is_deleted:
            yield f"successor: {successor}, who gets {gift}"
        else:
            yield f"at a deletion, {successor or 'a successor'} would get {gift}"
    findings = after_deletion(audit.findings) if is_deleted and successor else audit.findings
    if findings["stopped_scans"]:
        yield f"scheduled scans that stop: {join_truncated(str(scan['name']) for scan in findings['stopped_scans'])}"
    if audit.embedded and is_deleted:
        yield f"scans that lose their embedded credentials: {join_truncated(audit.embedded)}"
    elif audit.embedded:
        yield embedded_warning(user, audit.embedded)
    hidden = [str(scan["name"]) for scan in findings["embedded_credentials"] if scan["types"] is None]
    if hidden:
        yield f"Tenable does not show whether these scans have embedded credentials: {join_truncated(hidden)}"
