"""The activity log."""

from __future__ import annotations

import operator
from collections.abc import Callable
from datetime import datetime, timedelta, timezone
from typing import Any

from ..call import Call, Route
from ..records import Event, now
from ..wire import Refusal, Reply, json_reply
from .listing import iso, text_test

_KEPT = timedelta(days=3 * 365)
_DATE_TESTS = {"date.gt": operator.gt, "date.gte": operator.ge, "date.lt": operator.lt, "date.lte": operator.le}
_TEXT_FIELDS = ("actor_id", "target_id", "action")


def list_events(call: Call) -> Reply:
    order = call.parameter("sort", "received:asc")
    if order not in ("received:asc", "received:desc"):
        raise Refusal(400, '"sort" must be received:asc or received:desc')
    oldest = now() - _KEPT
    events = call.filtered([event for event in call.tenant.events if event.received >= oldest], _parse_filter)
    events.sort(key=lambda event: event.received)
    if order == "received:desc":
        events.reverse()
    # The spec pages by offset and pyTenable by token, so a token is handed out only to a client that sent one.
    by_token = "next" in call.exchange.query
    page, pagination = call.page(events, default=50, most=10000, start="next" if by_token else "offset")
    end = pagination["offset"] + len(page)
    if by_token:
        pagination["next"] = str(end) if end < len(events) else None
    return json_reply({"events": [_record(event) for event in page], "pagination": {**pagination, "count": len(page)}})


def _parse_filter(text: str) -> Callable[[Event], bool]:
    condition, _colon, value = text.partition(":")
    if condition in _DATE_TESTS:
        moment = _parse_date(value)
        return lambda event: bool(_DATE_TESTS[condition](event.received, moment))
    field, _dot, comparison = condition.partition(".")
    # The spec has only `eq`; pyTenable documents `match`.
    if comparison not in ("eq", "match"):
        raise Refusal(400, f"Unknown filter {condition}")
    test = text_test(field, comparison, value, _TEXT_FIELDS)
    return lambda event: test({"actor_id": event.actor.id, "target_id": event.target.id, "action": event.action})


def _parse_date(text: str) -> datetime:
    try:
        moment = datetime.fromisoformat(text.replace("Z", "+00:00"))
    except ValueError:
        raise Refusal(400, f"{text} is not an ISO 8601 date") from None
    return moment if moment.tzinfo else moment.replace(tzinfo=timezone.utc)


def _crud(action: str) -> str:
    # Recorded updates and deletions of a user carry the letter of a creation.
    if action in ("user.update", "user.delete"):
        return "c"
    return {"create": "c", "view": "r", "delete": "d"}.get(action.rpartition(".")[2], "u")


def _record(event: Event) -> dict[str, Any]:
    return {
        "id": event.id,
        "action": event.action,
        "crud": _crud(event.action),
        "is_failure": event.is_failure,
        "received": iso(event.received),
        "description": None,
        "actor": {"id": event.actor.id, "name": event.actor.name},
        "is_anonymous": None if event.actor.id else True,
        "target": {"id": event.target.id, "name": event.target.name, "type": event.target.type},
        "fields": [{"key": key, "value": value} for key, value in event.fields.items()],
    }


ROUTES = [Route("GET", "/audit-log/v1/events", list_events)]
