# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The page's table of leavers."""

from __future__ import annotations

from typing import Any

from ..._names import count
from .graph import Graph
from .markup import Html, badge, join, minute, names, notice, table, tag

_VERDICTS = {
    "yes": Html("Yes"),
    "no": badge("No", "high"),
    "unknown": badge("Unknown", "medium"),
    "not_due": Html("Not due yet"),
}
_SOURCES = {
    "journal": "journal",
    "evidence": "evidence of the offboarding",
    "log": "activity log, which shows the deletion",
    "mark": "mark of the day on which offboarding began",
    "review": "only that a review found it so",
    None: "",
}


def leaver_table(graph: Graph) -> Html:
    period = count(graph["leaver_hours"], "hour")
    rows = [
        (
            names([row["name"]]),
            row["state"].capitalize(),
            minute(row["last_day"]) or "unknown",
            _ending(row),
            _SOURCES[row["known_from"]],
            _VERDICTS[row["in_time"]],
        )
        for row in graph["leavers"]
    ]
    headings = ("User", "Account", "Last day", "Access ended", "Known from", f"Within {period}")
    about = (
        f"Access must end within {period} of the end of the last day, in UTC. Yes and No are given only where the "
        "records prove them. The earlier of two times is the last at which the account is known to have had access."
    )
    listing = table("leavers", headings, rows, "No leaver has or had an account.")
    return join([tag("p", about, class_="muted"), *map(notice, graph["leaver_gaps"]), listing])


def _ending(row: dict[str, Any]) -> Html:
    start, end, lead = (minute(row[key]) for key in ("not_before", "not_after", "last_logged_change"))
    if not end:
        return Html("It has not ended")
    words = end if start == end else f"between {start} and {end}" if start else f"unknown, but by {end}"
    if lead > end:
        return join([words, tag("small", f"The log has a later change, at {lead}, and does not say what it was.")])
    return join([words, tag("small", f"The log's last change, at {lead}, may be the disable.") if lead else ""])
