# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""End a leaver's API keys once. Tenable does not show that it was done, so the evidence or a mark remembers it."""

from __future__ import annotations

from functools import partial

from ..._api.user_records import User
from ..._plan.change import Change, differences
from ..._plan.gate import Gate
from ..._times import to_iso, utc_now
from ..._users.marking import put_mark, remove_mark
from ..._users.marks import REVOKED, Mark
from ..._users.revocation import revoke_keys
from .evidence import EvidenceFolder
from .leavers import Leaver

_FIELD = "keys_revoked_at"


def revoke_once(gate: Gate, folder: EvidenceFolder, is_kept: bool, leaver: Leaver, user: User) -> None:
    """For an account that is disabled, and has not been deleted."""

    def remember(moment: str | None) -> None:
        if leaver.evidence:
            leaver.evidence = folder.update(user.username, user.uuid, lambda old: {**old, _FIELD: moment})

    def write_mark(before: list[str], after: list[str], send: partial[None]) -> None:
        fields = differences({"marks": before}, {"marks": after})
        gate.write(Change("user", user.username, "update", user.uuid, fields, [leaver.cause]), send)
        was, now = leaver.changes.get("marks", ([], []))
        leaver.changes["marks"] = ([*was, *before], [*now, *after])

    if leaver.may_be_another:
        leaver.reasons.append("The API keys were not revoked, as this may not be the leaver's account.")
        return
    with leaver.step("The account is disabled, but its API keys are not known to be revoked."):
        mark = next((each for each in gate.directory.marks_of(user) if each.kind == REVOKED), None)
        is_recorded = bool(leaver.evidence and leaver.evidence.document.get(_FIELD))
        if (mark or is_recorded) and not (user.enabled or leaver.comeback):
            return
        # It may have had new keys since. If their revocation fails, the next run must not take it for done.
        if is_recorded:
            remember(None)
        if mark:
            write_mark([mark.name], [], partial(remove_mark, gate.run.client, mark, user))
        revoke_keys(gate, user, leaver.cause)
        leaver.changes["keys"] = ("any", "revoked")
        leaver.reasons.append("Its API keys are revoked.")
        remember(to_iso(utc_now()))
        if not is_kept:
            write_mark([], [Mark(REVOKED).name], partial(put_mark, gate.directory, Mark(REVOKED), user))
