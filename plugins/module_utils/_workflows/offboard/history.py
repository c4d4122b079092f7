# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What the activity log shows of a leaver. Sign-ins with API keys can be so many that they hide everything else."""

from __future__ import annotations

from dataclasses import dataclass

from ..._api.activity import (
    ACCOUNT_CHANGES,
    Event,
    EventFilter,
    is_account_change,
    is_change,
    list_events,
    newest_first,
)
from ..._api.user_records import User
from ..._http.client import Client

# For what was done to the account, and again for what it did: how many events are read, and how many are kept.
_READ, _KEPT_CHANGES, _KEPT_OTHERS = 5000, 200, 50


@dataclass(frozen=True)
class History:
    kept: list[Event]
    is_cut: bool
    # Newest first. Any of them may be the disable.
    account_changes: list[Event]


def read_history(client: Client, user: User) -> History:
    done_to, has_more_to = list_events(client, EventFilter(target_uuid=user.uuid), _READ)
    done_by, has_more_by = list_events(client, EventFilter(actor_uuid=user.uuid), _READ)
    if has_more_to:
        read = {event.id for event in done_to}
        for action in ACCOUNT_CHANGES:
            older = list_events(client, EventFilter(target_uuid=user.uuid, action=action), _KEPT_CHANGES)[0]
            done_to += [event for event in older if event.id not in read]
    kept = newest_first([*_worth_keeping(done_to), *_worth_keeping(done_by)])
    is_cut = has_more_to or has_more_by or len(kept) < len({event.id for event in (*done_to, *done_by)})
    return History(kept, is_cut, newest_first(filter(is_account_change, done_to)))


def _worth_keeping(events: list[Event]) -> list[Event]:
    changes = [event for event in events if is_change(event)]
    return changes[:_KEPT_CHANGES] + [event for event in events if not is_change(event)][:_KEPT_OTHERS]
