# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What the activity log shows that an account did, in its own name or in someone else's."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from typing import Any

from ..._api.activity import Event, EventFilter, Party, is_account_change, is_change, list_events, newest_first
from ..._api.user_records import User
from ..._directory import Directory
from ..._http.client import Client
from ..._names import fold
from ..._times import to_iso
from ..._users.views import event_view

_ABOUT_ACCESS = re.compile(r"group|role|permission|access|security", re.I)
_SIGN_IN = re.compile(r"authenticate|login|session\.create", re.I)
# Every change is kept whole, and this many of the latest other events.
_KEPT_OTHERS = 200


def impersonated_changes(client: Client, since: datetime) -> list[Event]:
    """Every change to an account that was made in someone else's name."""
    lists = (list_events(client, EventFilter(since=since, action=a), None)[0] for a in ("user.create", "user.update"))
    return [event for events in lists for event in events if event.field("X-Impersonator")]


def investigate(
    directory: Directory, user: User, since: datetime, impersonated: Callable[[], list[Event]]
) -> dict[str, Any]:
    def read(**wanted: Any) -> list[Event]:
        # Without a limit, since no filter leaves out the key events that would use one up.
        return list_events(directory.client, EventFilter(since=since, **wanted), None)[0]

    own, done_to = read(actor_uuid=user.uuid), read(target_uuid=user.uuid)
    visits = [event for event in own if "impersonation" in (event.action or "") and not event.is_failure]
    # What it did in someone's name is logged under that name, and the log may lack the start of the visit.
    others = [read(actor_uuid=uuid) for uuid in sorted({event.target.id for event in visits if event.target.id})]
    others.append(impersonated())
    disguised = [event for events in others for event in events if user.uuid in event.field("X-Impersonator")]
    # The log may name no actor for a sign-in.
    did = newest_first([*own, *disguised, *(event for event in done_to if _SIGN_IN.search(event.action or ""))])
    changes = [event for event in did if is_change(event)]
    touched = [(event.target, event.action, event) for event in changes if is_account_change(event)]
    touched += [(event.target, "impersonation", event) for event in visits]
    touched += [(event.actor, "impersonation", event) for event in disguised]
    things = [(event.target, event.action, event) for event in changes if not is_account_change(event)]
    of_access = [bool(_ABOUT_ACCESS.search(f"{party.type} {action}")) for party, action, _event in things]
    everything = newest_first([*did, *done_to])
    kept = [*filter(is_change, everything), *[event for event in everything if not is_change(event)][:_KEPT_OTHERS]]
    return {
        "accounts": [{**entry, **_today(directory, entry)} for entry in _by_target(touched)],
        "access_changes": _by_target(thing for thing, is_access in zip(things, of_access) if is_access),
        "other_changes": _by_target(thing for thing, is_access in zip(things, of_access) if not is_access),
        "sources": _by_source(did),
        "activity": [event_view(event) for event in newest_first(kept)],
    }


def _span(events: Sequence[Event]) -> dict[str, Any]:
    times = [event.received for event in events if event.received]
    return {"first": to_iso(min(times, default=None)), "last": to_iso(max(times, default=None))}


def _by_target(deeds: Iterable[tuple[Party, str | None, Event]]) -> list[dict[str, Any]]:
    groups: dict[str | None, list[tuple[Party, str | None, Event]]] = {}
    for deed in deeds:
        groups.setdefault(deed[0].id or deed[0].name, []).append(deed)
    return [
        {
            "uuid": group[0][0].id,
            "name": next((party.name for party, _action, _event in group if party.name), None),
            "actions": sorted({action or "unknown" for _party, action, _event in group}),
            **_span([event for _party, _action, event in group]),
        }
        for group in groups.values()
    ]


def _today(directory: Directory, entry: dict[str, Any]) -> dict[str, Any]:
    """By UUID where the log has one, since a username can have passed to another account."""
    named = (user for user in directory.users if fold(user.username) == fold(entry["name"] or ""))
    user = directory.accounts.get(entry["uuid"]) if entry["uuid"] else next(named, None)
    if user is None:
        return {"role": None, "state": "absent" if entry["uuid"] or entry["name"] else "unknown"}
    state = "enabled" if user.enabled else "disabled"
    return {"uuid": user.uuid, "name": user.username, "role": user.role.name, "state": state}


def _by_source(events: Sequence[Event]) -> list[dict[str, Any]]:
    groups: dict[str | None, list[Event]] = {}
    for event in events:
        if event.source or _SIGN_IN.search(event.action or ""):
            groups.setdefault(event.source, []).append(event)
    sources = []
    for address, group in groups.items():
        kinds = [_kind(event) for event in group]
        counts = {kind: kinds.count(kind) for kind in ("sign_ins", "key_uses", "in_session", "failures")}
        sources.append({"address": address, **counts, **_span(group)})
    return sources


def _kind(event: Event) -> str:
    if event.is_failure:
        return "failures"
    if event.is_by_key:
        return "key_uses"
    return "sign_ins" if _SIGN_IN.search(event.action or "") else "in_session"
