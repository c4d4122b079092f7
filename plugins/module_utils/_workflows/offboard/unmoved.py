# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What a handover has left with a leaver. It fails every run until it has moved, or its loss is waived."""

from __future__ import annotations

import os
from collections.abc import Collection, Sequence

from ..._api.ownership import Ownership
from ..._api.scans import is_denial, read_trash
from ..._api.user_records import User
from ..._directory import Directory
from ..._errors import TenableError
from ..._http.client import Client
from ..._names import join_truncated
from ..._run import Run
from ..._users.deletion import STRANDED
from ..handover.kinds import MOVABLE, UNMOVED_SCANS
from ..handover.outcome import IN_TRASH, label
from ..handover.saved import Copies
from .evidence import Document
from .leavers import Leaver
from .rules import OffboardingRules

FAILED = "The handover is not complete."


def copies_of(run: Run, directory: Directory, rules: OffboardingRules) -> Copies:
    return Copies(run, directory.tenant_id, os.path.join(rules.evidence_dir, "handover"))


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


def are_scans_stuck(client: Client, user: User, unmoved: Sequence[Document], waive: Collection[str]) -> bool:
    """Whether a handover must leave scans with this disabled account, as Tenable refuses to act as it."""
    if any(MOVABLE[entry["kind"]].is_scan for entry in owed(unmoved, waive)):
        try:
            read_trash(client, user.username)
        except TenableError as error:
            return is_denial(error)
    return False


def owed(unmoved: Sequence[Document], waive: Collection[str]) -> list[Document]:
    """Those that still have to move."""
    if UNMOVED_SCANS in waive:
        return []
    return [entry for entry in unmoved if not entry["in_trash"] and STRANDED.get(entry["kind"]) not in waive]


def unmoved_refusal(leaver: Leaver, user: User, unmoved: Sequence[Document], waive: Collection[str]) -> str | None:
    names = {(entry["kind"], entry["id"]): label(entry["kind"], entry["name"]) for entry in owed(unmoved, waive)}
    if not names:
        return None
    left = [item for item in (leaver.handover.left if leaver.handover else ()) if (item["kind"], item["id"]) in names]
    causes = list(dict.fromkeys(f"{item['reason']} {item['next_step']} " for item in left))[:3]
    return (
        f"The handover is unfinished, as {user.username} still owns the {join_truncated(names.values())}. "
        f"{''.join(causes)}A disabled user's scans do not run, and a deletion destroys the "
        "credentials embedded in them. To move them, enable the account and run again at once with hand_over and its "
        f"UUID, {user.uuid}, or change their owner by hand. To accept the loss, add {UNMOVED_SCANS} to waive."
    )
