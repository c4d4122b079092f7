# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""When a leaver's grace period starts. In doubt it starts later."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime

from ..._api.activity import Event, is_creation
from ..._api.user_records import User
from ..._times import from_iso
from .evidence import Document


def disabled_since(user: User, earlier: Document, changes: Sequence[Event], is_kept: bool, now: datetime) -> datetime:
    """``changes`` are the account's logged changes, newest first. ``is_kept`` says if evidence outlasts this run."""
    if user.enabled:
        return now
    last_use = user.last_activity and user.last_activity.replace(microsecond=0)
    if earlier:
        seen = {event["id"] for event in earlier["audit"].get("activity") or ()}
        # A change that the evidence has not seen may be an enable and a second disable between two runs.
        unseen = (event.received for event in changes if event.id not in seen and event.received)
        since = max([from_iso(earlier["disabled_at"]), *unseen])
    else:
        # The log may not show a disable at all, so a plain update is relied on only where nothing better can be had.
        latest = next((event for event in changes if not is_creation(event)), None)
        is_proof = latest and (not is_kept or "disable" in (latest.action or ""))
        since = (latest and is_proof and latest.received) or now
    if last_use and last_use > since:
        # The account was enabled after that, and nothing shows until when.
        since = now if is_kept else last_use
    return min(since, now)
