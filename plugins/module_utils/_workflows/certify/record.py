# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""certification.json: what was decided for each account, and whether the tenant bears that out."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

from ..._errors import StorageError
from ..._files import read_document
from ..._names import fold, join_truncated
from ..._times import to_iso
from ..review.access import Accesses
from ..review.rounds import NEXT_ROUND, RECORD, Round, Row
from ..review.snapshot import Account, Snapshot
from .decisions import KEEP, REVOKE, Decision, Step

KIND, VERSION = "certification", 1
FILES = {"html": "certification.html", "json": "certification.json"}
NOT_AUTHENTICATED = (
    "A reviewer's name comes from the sheet and is not authenticated: whoever could edit the file could have made "
    "the decision. The SHA-256 of each sheet identifies the file that was read."
)
STATUSES = ("undone", "not_applied", "open", "confirmed", "ended")
UNFINISHED = STATUSES[:3]
_STEP_KEYS = {"uuid", "words", "sheet", "applied_at", "confirmed_at"}

Entry = dict[str, Any]
# Every step that was ever taken in this round, by its row's reference and its key.
Applied = dict[tuple[str, str], Entry]


def read_earlier(folder: str, issued: Round) -> tuple[dict[str, Any], Applied]:
    path = os.path.join(folder, FILES["json"])
    stored = read_document(path, KIND, VERSION)
    if stored is None:
        return {}, {}
    try:
        applied = {(entry["reference"], entry["step"]): dict(entry) for entry in stored["applied"]}
        if not all(entry.keys() >= _STEP_KEYS for entry in applied.values()):
            raise KeyError
        if (stored["tenant"]["id"], stored["round"]) != (issued.tenant, issued.begun_at):
            raise StorageError(f"{path} is the proof of another round, and is never replaced. Move it away.")
        if not all(reference in issued.rows for reference, _key in applied):
            raise StorageError(f"{path} has rows that {RECORD} lacks. Restore the latest {RECORD}. {NEXT_ROUND}")
    except (KeyError, TypeError):
        raise StorageError(f"{path} is damaged: a field is missing or wrong. Restore it. {NEXT_ROUND}") from None
    return stored, applied


class Tenant:
    """The accounts as one reading found them."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot, self.accesses = snapshot, Accesses(snapshot)
        self.accounts = {account.user.uuid: account for account in snapshot.accounts}

    def bears_out(self, uuid: str, step: Step) -> bool:
        account = self.accounts.get(uuid)
        if account is None or step == KEEP:
            return True
        if step.role:
            return self.accesses.rank(account.user.role).is_within(self.accesses.rank(step.role))
        return not account.user.enabled if step == REVOKE else all(g.uuid != step.group_uuid for g in account.groups)


def note_steps(applied: Applied, decision: Decision, tenant: Tenant, made: Mapping[str, str], sha256: object) -> None:
    """``made`` has the time at which this run changed each account."""
    row, now = decision.row, to_iso(tenant.snapshot.taken)
    for step in decision.steps:
        holds = tenant.bears_out(row.uuid, step)
        if holds or row.uuid in made:
            first = {"reference": row.reference, "step": step.key, "words": step.words, "uuid": row.uuid}
            first.update(username=row.username, reviewer=row.reviewer, applied_at=made.get(row.uuid) or str(now))
            source = {"sheet": decision.file, "sha256": sha256, "confirmed_at": None}
            entry = applied.setdefault((row.reference, step.key), {**first, **source})
            entry["confirmed_at"] = entry["confirmed_at"] or (now if holds else None)


def judge_accounts(
    tenant: Tenant, issued: Round, decisions: Mapping[str, Decision], applied: Applied, obstacles: Mapping[str, str]
) -> list[Entry]:
    """``obstacles`` say, by UUID, why a decision has not been applied."""
    current = issued.current_rows()
    enabled = [account.user.uuid for account in tenant.snapshot.accounts if account.user.enabled]
    entries = []
    for uuid in {*current, *decisions, *enabled}:
        account, decision = tenant.accounts.get(uuid), decisions.get(uuid)
        row: Row | None = decision.row if decision and decision.steps else current.get(uuid)
        steps = decision.steps if decision else ()
        taken = [applied.get((row.reference, step.key), {}) for step in steps if row]
        missing = [one for step, one in zip(steps, taken) if not tenant.bears_out(uuid, step)]
        is_enabled = bool(account and account.user.enabled)
        gains = tenant.accesses.of(account).gained_since(issued.accesses[row.access]) if account and row else []
        if undone := [one["words"] for one in missing if one.get("confirmed_at")]:
            status, why = "undone", f"Undone since it was applied: {'; '.join(undone)}."
        elif missing:
            status, why = "not_applied", obstacles.get(uuid, "Tenable does not show the change yet.")
        elif not steps:
            status, why = ("open", "No decision." if row else "On no sheet.") if is_enabled else ("ended", "")
        elif gains and is_enabled:
            status, why = "open", f"Gained since the sheet was made: {join_truncated(gains)}."
        else:
            status, why = "confirmed", ""
        is_whole = bool(taken) and all(taken)
        entries.append(
            {
                "uuid": uuid,
                "username": account.user.username if account else (row or decisions[uuid].row).username,
                "reviewer": row and row.reviewer,
                "decision": (decision and decision.words) or None,
                "by_default": bool(decision and steps and decision.file is None),
                "comment": (decision and decision.comment) or None,
                "sheet": decision and decision.file,
                "applied_at": max(one["applied_at"] for one in taken) if is_whole else None,
                "read_back": _read_back(account),
                "status": status,
                "why": why or None,
                "open_with": current.get(uuid, row).reviewer if row and status in UNFINISHED else None,
            }
        )
    return sorted(entries, key=lambda entry: (fold(entry["username"]), entry["uuid"]))


def _read_back(account: Account | None) -> Entry:
    if account is None:
        return {"state": "deleted", "role": None, "groups": []}
    state = "enabled" if account.user.enabled else "disabled"
    return {"state": state, "role": account.user.role.name, "groups": [group.name for group in account.groups]}
