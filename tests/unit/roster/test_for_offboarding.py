"""What a row's source tells offboarding, where enabled and expires do not."""

from __future__ import annotations

import pytest


@pytest.mark.parametrize(
    ("headers", "cells", "source"),
    [
        ("name", "Ada", {}),
        ("enabled", "true", {}),
        ("termination date", "", {"active": True}),
        ("suspended", "no", {}),
        ("status,termination date", "Terminated,2020-03-31", {"create": False, "last_day": "2020-03-31"}),
        ("status,termination date", "Terminated,", {"create": False}),
        ("status,termination date,hire date", "Terminated,2015-03-31,2018-01-01", {"create": False}),
        (
            "status,expires,termination date",
            "Terminated,2999-01-01,2020-03-31",
            {"create": False, "last_day": "2020-03-31"},
        ),
    ],
)
def test_the_source_says_who_is_active_and_when_the_others_left(read, headers, cells, source):
    assert read(f"username,{headers}\nada@example.com,{cells}\n").sources == [source]
