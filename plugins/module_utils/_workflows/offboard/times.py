# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The times in the evidence that an auditor asks for: the last day, when access ended, and earlier offboardings."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime

from ..._api.activity import Event, is_creation
from ..._api.user_records import User
from ..._times import to_iso
from .evidence import Document, Evidence, ended_between
from .grace import logged_disable
from .leavers import Leaver


def with_times(
    document: Document,
    earlier: Document,
    user: User,
    entries: Sequence[Leaver],
    changes: Sequence[Event],
    now: datetime,
) -> Document:
    """``entries`` all mean this account, and the first speaks for them. ``changes`` are newest first."""
    leaver, document = entries[0], dict(document)
    offboardings = list(earlier.get("earlier_offboardings") or ())
    if earlier and leaver.comeback:
        ended = {"access_ended": Evidence("", earlier).access_ended, "last_day": document.pop("last_day", None)}
        offboardings.append({"disabled_at": earlier["disabled_at"], **ended, "came_back": leaver.comeback})
    if leaver.confirms_comeback:
        offboardings = [_confirmed(offboarding, now) for offboarding in offboardings]
    if offboardings:
        document["earlier_offboardings"] = offboardings
    if "audit" not in earlier or leaver.comeback:
        document["access_ended"] = _access_ended(user, entries, changes, document["disabled_at"])
    days = [each.entry.last_day.until for each in entries if each.entry.last_day and each.may_pin]
    return {**document, "last_day": days[0]} if days else document


def _confirmed(offboarding: Document, now: datetime) -> Document:
    comeback = offboarding["came_back"]
    return {**offboarding, "came_back": {**comeback, "confirmed_at": comeback["confirmed_at"] or to_iso(now)}}


def _access_ended(user: User, entries: Sequence[Leaver], changes: Sequence[Event], not_after: str) -> Document:
    moment = next((to_iso(each.disabled_at) for each in entries if each.disabled_at), None)
    if moment:
        return {"known": "by_run", "not_before": moment, "not_after": moment, "last_logged_change": None}
    used = user.last_activity
    latest = next((event.received for event in changes if event.received and not is_creation(event)), None)
    logged = None if latest and used and used > latest else latest
    if logged and logged == logged_disable(changes):
        return ended_between(to_iso(logged), to_iso(logged), to_iso(logged))
    return ended_between(to_iso(used), not_after, to_iso(logged))
