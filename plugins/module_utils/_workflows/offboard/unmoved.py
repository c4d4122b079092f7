# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What a handover has left with a leaver. It fails every run until it has moved, or its loss is waived."""

from __future__ import annotations

import os
from collections.abc import Collection, Sequence

from ..._api.ownership import Ownership
from ..._api.user_records import User
from ..._directory import Directory
from ..._names import join_truncated
from ..._run import Run
from ..._users.deletion import STRANDED
from ..handover.earlier import check_earlier_runs
from ..handover.kinds import MOVABLE, UNMOVED_SCANS
from ..handover.outcome import IN_TRASH, label
from ..handover.saved import Copies
from .evidence import Document
from .leavers import Leaver
from .rules import OffboardingRules

FAILED = "The handover is not complete."


def copies_of(run: Run, directory: Directory, rules: OffboardingRules) -> Copies:
    return Copies(run, directory.tenant_id, os.path.join(rules.evidence_dir, "handover"))


def check_earlier_moves(
    run: Run, directory: Directory, rules: OffboardingRules, leaver: Leaver, user: User, ownership: Ownership
) -> None:
    """A handover makes this check itself, before it moves anything."""
    if leaver.handover is None:
        with leaver.step(FAILED):
            check_earlier_runs(run, directory, ownership, user, copies_of(run, directory, rules))


def unmoved_objects(
    leaver: Leaver, user: User, ownership: Ownership, earlier: Document, is_asked: bool
) -> list[Document]:
    """With hand_over, the tenant itself shows them. The evidence carries them on to a run without it."""
    known = {(entry["kind"], entry["id"]): entry for entry in earlier.get("unmoved") or ()}
    if leaver.handover:
        left = leaver.handover.left
    else:
        owned = ((kind, item) for kind, items in ownership.of(user).items() for item in items)
        left = [{"kind": kind, "id": item.id, "name": item.name} for kind, item in owned]
    # Only its owner sees that a scan is in the trash, so that has to be remembered from before the disable.
    has_looked = leaver.handover is not None and leaver.handover.refusal is None
    unmoved = [entry for entry in known.values() if entry["kind"] not in ownership.objects]
    for entry in left:
        before = known.get((entry["kind"], entry["id"]))
        if entry["kind"] in MOVABLE and (is_asked or before):
            in_trash = entry.get("reason") == IN_TRASH or bool(before and before["in_trash"] and not has_looked)
            unmoved.append({"kind": entry["kind"], "id": entry["id"], "name": entry["name"], "in_trash": in_trash})
    return unmoved


def unmoved_refusal(leaver: Leaver, user: User, unmoved: Sequence[Document], waive: Collection[str]) -> str | None:
    owed = [entry for entry in unmoved if not entry["in_trash"] and STRANDED.get(entry["kind"]) not in waive]
    if not owed or UNMOVED_SCANS in waive:
        return None
    keys = {(entry["kind"], entry["id"]) for entry in owed}
    left = [
        entry for entry in (leaver.handover.left if leaver.handover else ()) if (entry["kind"], entry["id"]) in keys
    ]
    causes = list(dict.fromkeys(f"{entry['reason']} {entry['next_step']} " for entry in left))[:3]
    names = join_truncated(label(entry["kind"], entry["name"]) for entry in owed)
    return (
        f"The handover is unfinished, as {user.username} still owns the {names}. "
        f"{''.join(causes)}A disabled user's scans do not run, and a deletion destroys the "
        "credentials embedded in them. To move them, enable the account and run again at once with hand_over, or "
        f"change their owner by hand. To accept the loss, add {UNMOVED_SCANS} to waive."
    )
