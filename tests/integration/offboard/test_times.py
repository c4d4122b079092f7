"""What the evidence says of when access ended."""

from __future__ import annotations

from datetime import datetime

import pytest

from tests.support.leavers import ago, evidence_of

ADA = "ada@example.com"


def days_since(text):
    return text and (ago(0) - datetime.fromisoformat(text.replace("Z", "+00:00"))).days


@pytest.mark.parametrize(
    ("enabled", "used", "action", "expected"),
    [
        (True, 70, None, ("by_run", 0, 0, None)),
        (False, 70, "user.update", ("between", 70, 0, 60)),
        (False, 70, "user.disable", ("between", 60, 60, 60)),
        (False, 50, "user.disable", ("between", 50, 0, None)),
        (False, None, None, ("unknown", None, 0, None)),
    ],
)
def test_it_says_when_access_ended_and_how_that_is_known(offboard, company, enabled, used, action, expected):
    ada = company.add_user(ADA, enabled=enabled, last_login=used and ago(used), created=ago(300))
    if action:
        company.add_event(action, company.admin, ada, ago(60))

    ended = evidence_of(offboard(ADA))["access_ended"]

    times = (days_since(ended[key]) for key in ("not_before", "not_after", "last_logged_change"))
    assert (ended["known"], *times) == expected
    company.add_event("user.update", company.admin, ada)
    assert evidence_of(offboard(ADA))["access_ended"] == ended


def test_a_second_offboarding_keeps_the_first(offboard, company, days_pass):
    ada, days = company.add_user(ADA), [str(ago(days).date()) for days in (101, 1)]
    first = evidence_of(offboard({"username": ADA, "expires": days[0]}))
    days_pass(100)
    ada.enabled, ada.last_login = True, ago(3)

    for _run in range(2):
        second = evidence_of(offboard({"username": ADA, "expires": days[1]}))

    (earlier,) = second["earlier_offboardings"]
    assert [earlier["last_day"], second["last_day"]] == days
    assert (days_since(earlier["disabled_at"]), days_since(second["disabled_at"])) == (100, 0)
    assert (earlier["access_ended"], days_since(earlier["came_back"]["last_used"])) == (first["access_ended"], 3)
