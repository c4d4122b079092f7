# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The activity log."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from .._errors import BrokenReplyError, RejectedError
from .._http.client import Client
from .._names import fold
from .._redaction import MASK, redact
from .._times import from_wire, to_iso
from .wire import Page, page_of

LARGEST_PAGE = 10_000
USER_DELETED = ("user.delete", "users.delete")
# The changes of an account that are known by name, for a filter. is_account_change knows any other as well.
ACCOUNT_CHANGES = ("user.update", "user.enable", "user.disable", "user.roles.update", "user.2fa_reset")
_SIGN_IN_WORDS = {"authenticate", "impersonation", "session", "login", "logout"}
_PATH = "/audit-log/v1/events"
_SECRET_FIELD = re.compile(r"token|jwt|session|secret|passw(?!ord_?permitted)|cookie|authorization$|key", re.I)


@dataclass(frozen=True)
class Party:
    id: str | None = None
    name: str | None = None
    type: str | None = None


@dataclass(frozen=True)
class Event:
    id: str
    action: str | None
    crud: str | None
    is_failure: bool
    is_anonymous: bool | None
    received: datetime | None
    description: str | None
    actor: Party
    target: Party
    fields: tuple[tuple[str, Any], ...]

    def field(self, name: str) -> str:
        return next((str(value) for key, value in self.fields if value and key.lower() == name.lower()), "")

    @property
    def source(self) -> str | None:
        """The address from which the request came. Those after the first are proxies."""
        return self.field("X-Forwarded-For").partition(",")[0].strip() or None

    @property
    def is_by_key(self) -> bool:
        return self.field("X-Access-Type").lower() == "apikey" or (self.action or "").endswith(".api_keys")


@dataclass(frozen=True)
class EventFilter:
    actor_uuid: str | None = None
    target_uuid: str | None = None
    action: str | None = None
    since: datetime | None = None
    until: datetime | None = None


def is_change(event: Event) -> bool:
    """Whether the event changed something. Sign-ins, reads and failures do not."""
    words = set((event.action or "").lower().split("."))
    return not (event.is_failure or event.crud == "r" or words & {*_SIGN_IN_WORDS, "view", "read"})


def is_creation(event: Event) -> bool:
    """By the action, because Tenable gives updates and deletions the ``crud`` of a creation too."""
    return (event.action or "").lower() in ("user.create", "users.create")


def is_account_change(event: Event) -> bool:
    """Tenable does not document what it logs for a disable or an enable, so every change of a user counts."""
    subject = event.target.type or (event.action or "user").partition(".")[0]
    return is_change(event) and subject.lower() in ("user", "users")


def newest_first(events: Iterable[Event]) -> list[Event]:
    """Each event once."""
    unique = {event.id: event for event in events}.values()
    return sorted(unique, key=lambda event: event.received.timestamp() if event.received else 0, reverse=True)


def parse_event(wire: dict[str, Any]) -> Event:
    def party(key: str) -> Party:
        named = wire.get(key) or {}
        return Party(named.get("id"), named.get("name"), named.get("type"))

    return Event(
        id=str(wire["id"]),
        action=wire.get("action"),
        crud=wire.get("crud"),
        is_failure=bool(wire.get("is_failure")),
        is_anonymous=wire.get("is_anonymous"),
        received=from_wire(wire.get("received")),
        description=wire.get("description") and redact(wire["description"]),
        actor=party("actor"),
        target=party("target"),
        fields=tuple(_field(entry) for entry in wire.get("fields") or ()),
    )


def _field(wire: dict[str, Any]) -> tuple[str, Any]:
    # These have held live session tokens.
    key, value = str(wire.get("key")), wire.get("value")
    if value is None:
        return key, None
    return key, MASK if _SECRET_FIELD.search(key) else redact(str(value))


def parse_event_page(content: Any) -> tuple[Page[Event], str | None]:
    return page_of(content, "events", parse_event), (content.get("pagination") or {}).get("next")


def list_events(client: Client, wanted: EventFilter, limit: int | None) -> tuple[list[Event], bool]:
    """The newest matching events first, and whether ``limit`` left any out."""
    # Tenable spells a deletion both ways, and a filter matches only one.
    actions = USER_DELETED if wanted.action in USER_DELETED else (wanted.action,)
    events = newest_first(event for action in actions for event in _matching(client, _filters(wanted, action), limit))
    return events[:limit], limit is not None and len(events) > limit


def latest_deletions(client: Client) -> dict[str, Event]:
    """The latest logged deletion of each account, by its folded username and by its UUID."""
    events = list_events(client, EventFilter(action=USER_DELETED[0]), None)[0]
    done = [event for event in reversed(events) if not event.is_failure]
    return {fold(str(key)): event for event in done for key in (event.target.name, event.target.id) if key}


def creation_times(client: Client) -> dict[str, datetime]:
    """By folded UUID, never by name: a username can have belonged to an earlier account."""
    events = list_events(client, EventFilter(action="user.create"), None)[0]
    return {
        fold(str(event.target.id)): event.received
        for event in reversed(events)
        if is_creation(event) and event.received and not event.is_failure
    }


def _filters(wanted: EventFilter, action: str | None) -> list[str]:
    conditions = {
        "actor_id.eq": wanted.actor_uuid,
        "target_id.eq": wanted.target_uuid,
        "action.eq": action,
        "date.gte": to_iso(wanted.since),
        "date.lte": to_iso(wanted.until),
    }
    return [f"{condition}:{value}" for condition, value in conditions.items() if value]


def _matching(client: Client, filters: list[str], limit: int | None) -> list[Event]:
    # The spec pages by offset. Tenable's own client pages by a token, the first of which is 0.
    for start in ({}, {"next": "0"}):
        events = _walk_pages(client, filters, limit, start)
        if events is not None:
            return events
    raise BrokenReplyError("The activity log could not be paged to its end. Ask for a shorter period, or run again.")


def _walk_pages(client: Client, filters: list[str], limit: int | None, position: dict[str, Any]) -> list[Event] | None:
    """All events, or at least one more than ``limit``. None if this way of paging leads nowhere."""
    found: dict[str, Event] = {}
    offset = 0
    size = LARGEST_PAGE if limit is None else min(LARGEST_PAGE, limit + 1)
    while True:
        query = {"f": filters, "limit": size, "sort": "received:desc", **position}
        try:
            page, token = client.get(_PATH, parse_event_page, query)
        except RejectedError as error:
            if error.status == 400 and position:
                return None
            raise
        known = len(found)
        found.update((event.id, event) for event in page.records)
        offset += len(page.records)
        if page.records and len(found) == known:
            return None
        is_last = len(page.records) < size and not token if page.total is None else offset >= page.total
        if is_last or (limit is not None and len(found) > limit):
            return list(found.values())
        if not page.records:
            return list(found.values()) if page.total is None else None
        position = {"next": token} if token else {"offset": offset}
