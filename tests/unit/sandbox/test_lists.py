"""The activity log and the other paged lists."""

from __future__ import annotations

from datetime import datetime, timedelta, timezone
from urllib.parse import quote

import pytest

from tests.unit.sandbox.api import EVENTS

START = datetime.now(timezone.utc).replace(microsecond=0) - timedelta(days=100)
DAY_2 = quote((START + timedelta(days=2)).isoformat())


@pytest.fixture
def days(box, api, ada):
    """Logs one event a day, out of order, and gives the days that a query returns."""
    for day in (*range(59, -1, -1), -1500):
        box.tenant.add_event(f"day.{day}", target=ada if day == 7 else None, received=START + timedelta(days=day))
    return lambda query: [int(event["action"][4:]) for event in api.get(f"{EVENTS}?{query}")["events"]]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("", list(range(50))),
        ("sort=received:desc&limit=2", [59, 58]),
        ("offset=58", [58, 59]),
        ("next=58", [58, 59]),
        (f"f=date.lt:{DAY_2}", [0, 1]),
        (f"f=date.gte:{DAY_2}&f=date.lte:{DAY_2}", [2]),
        ("f=action.eq:day.3&f=action.eq:day.5&ft=or", [3, 5]),
    ],
    ids=["default", "newest", "offset", "token", "before", "and", "or"],
)
def test_event_queries(days, query, expected):
    assert days(query) == expected


def test_events_by_target(days, ada):
    assert days(f"f=target_id.eq:{ada.uuid}") == [7]


@pytest.mark.parametrize("query", ["limit=10001", "limit=x", "sort=action:asc", "f=date.gt:soon", "f=x.eq:1", "ft=not"])
def test_bad_event_queries(api, query):
    assert api.status("GET", f"{EVENTS}?{query}") == 400


def test_writes_are_logged_whether_they_succeed_or_not(api, ada):
    api("PUT", f"/users/{ada.id}", {"permissions": 1})
    api("DELETE", f"/users/{ada.id}")
    events = api.get(EVENTS)["events"]
    assert [(event["action"], event["is_failure"]) for event in events] == [
        ("user.update", True),
        ("user.delete", False),
    ]
    assert (events[1]["actor"]["name"], events[1]["target"]["id"]) == ("admin@example.com", ada.uuid)


@pytest.mark.parametrize(
    ("kind", "method", "path", "key", "default", "most"),
    [
        ("credential", "GET", "/credentials", "credentials", 50, 300),
        ("was_config", "POST", "/was/v2/configs/search", "items", 10, 200),
    ],
)
def test_page_sizes(box, api, ada, kind, method, path, key, default, most):
    for number in range(most + 1):
        getattr(box.tenant, f"add_{kind}")(ada, str(number))
    sizes = [len(api.json(method, path + query, {})[key]) for query in ("", f"?limit={most}", f"?offset={most}")]
    assert sizes == [default, most, 1]
    assert api.status(method, f"{path}?limit={most + 1}", {}) == 400
    assert box.writes == []


def test_web_scanning_without_a_licence(box, api):
    box.tenant.was_licensed = False
    assert api.status("POST", "/was/v2/configs/search", {}) == 403
