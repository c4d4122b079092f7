# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""When a leaver's grace period starts. In doubt it starts later."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime, timedelta

from ..._api.activity import Event, is_creation
from ..._api.user_records import User
from ..._times import from_iso
from ..._users.marks import Mark
from .evidence import Document


def disabled_since(user: User, earlier: Document, changes: Sequence[Event], now: datetime) -> datetime:
    """``earlier`` is what the evidence or the marks say. ``changes`` are the account's logged ones, newest first."""
    if user.enabled:
        return now
    if earlier:
        seen = {event["id"] for event in earlier.get("audit", {}).get("activity") or ()}
        # A change that the evidence has not seen may be an enable and a second disable between two runs.
        unseen = (event.received for event in changes if event.id not in seen and event.received)
        since = max([from_iso(earlier["disabled_at"]), *unseen])
    else:
        since = logged_disable(changes) or now
    # A later use shows that the account was enabled again, and nothing shows when it was next disabled.
    is_used = user.last_activity and user.last_activity.replace(microsecond=0) > since
    return now if is_used else min(since, now)


def logged_disable(changes: Sequence[Event]) -> datetime | None:
    """If the latest change is a disable by name. The log may not show a disable at all, so an update proves nothing."""
    latest = next((event for event in changes if not is_creation(event)), None)
    return latest.received if latest and "disable" in (latest.action or "") else None


def end_of_grace(since: datetime, marks: Sequence[Mark], days: int) -> datetime:
    """A mark has only the day, so the period counts from the end of that. Without a period, nothing is waited for."""
    return max([since, *(mark.end for mark in marks if mark.end and days)]) + timedelta(days=days)
