# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""certification.html."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from typing import Any

from ..._times import from_iso
from ..review.markup import Html, badge, document, headline, join, minute, muted, names, notice, table, tag
from ..review.report import UNREADABLE
from ..review.snapshot import SECTIONS
from .record import NOT_AUTHENTICATED, STATUSES, UNFINISHED, Entry

_LABELS = dict(zip(STATUSES, ("Undone since", "Not applied", "Open", "Confirmed", "Ended anyway")))
_SEVERITIES = dict(zip(STATUSES, ("high", "high", "medium", "low", "info")))


def render_page(record: Mapping[str, Any], style: str, fingerprint: str) -> bytes:
    accounts = record["accounts"]
    words = {"keep": "Kept", "revoke": "Revoked", None: _LABELS["ended"]}
    tally = Counter(
        "Still open" if entry["status"] in UNFINISHED else words.get(entry["decision"], "Lessened")
        for entry in accounts
    )
    tiles = ("Kept", "Lessened", "Revoked", _LABELS["ended"], "Still open")
    numbers = {"Accounts": len(accounts), **{label: tally[label] for label in tiles}}
    waiting = sorted(
        (entry for entry in accounts if entry["status"] in UNFINISHED),
        key=lambda entry: (STATUSES.index(entry["status"]), entry["open_with"] or ""),
    )
    still_open = [
        (names([entry["username"]]), _status(entry), entry["open_with"] or muted("nobody: review again"), entry["why"])
        for entry in waiting
    ]
    standing = {(entry["uuid"], entry["reviewer"]): (entry["decision"] or "") + "; " for entry in accounts}
    withdrawn = [
        (
            names([step["username"]]),
            step["reviewer"] if step["sheet"] else muted("nobody"),
            step["words"],
            minute(step["applied_at"]),
        )
        for step in record["applied"]
        if f"{step['words']}; " not in standing.get((step["uuid"], step["reviewer"]), "")
    ]
    sheets = [(names([one["file"]]), one["reviewer"] or muted("nobody"), one["sha256"]) for one in record["sheets"]]
    headings = ("User", "Reviewer", "Decision", "Comment", "Applied", "Read back", "Status")
    open_table = table("open accounts", ("User", "Status", "With", "Why"), still_open, "There are no open accounts.")
    sheet_table = table("sheets", ("File", "Reviewer", "SHA-256"), sheets, "There are no sheets.")
    sections = {
        "open": ("Still open", open_table),
        "decisions": ("Decisions", table("decisions", headings, list(map(_row, accounts)), "There are no decisions.")),
        "earlier": ("Applied earlier", table("earlier decisions", (*headings[:3], "Applied"), withdrawn)),
        "sheets": ("Sheets", join([notice(NOT_AUTHENTICATED), sheet_table])),
    }
    if not withdrawn:
        del sections["earlier"]
    facts = {
        "State": "Complete" if record["complete"] else "Not complete",
        "Round begun": f"{minute(record['round'])} UTC",
        "Read back": f"{minute(record['generated_at'])} UTC",
        "Tenant": record["tenant"]["id"],
        "Address": record["tenant"]["url"],
        **({"Ticket": record["ticket"]} if record["ticket"] else {}),
    }
    gaps = (notice(f"{SECTIONS[part]} {UNREADABLE}, so gains there are not seen.") for part in record["unreadable"])
    footer = (
        "Times are in UTC. Applied is when a run first made the change, or found that none was needed. Ended anyway "
        "means that the account was disabled or deleted with no decision."
    )
    top, moment = join([*gaps, headline(numbers)]), from_iso(record["generated_at"])
    return document("Access certification", moment, facts, top, sections, footer, {"style": style}, fingerprint)


def _row(entry: Entry) -> tuple[object, ...]:
    found = entry["read_back"]
    held = tag("small", names(filter(None, (found["role"], *found["groups"]))))
    return (
        names([entry["username"]]),
        entry["reviewer"] or muted("nobody"),
        join([entry["decision"] or muted("none"), tag("small", "as nobody decided") if entry["by_default"] else ""]),
        tag("div", entry["comment"] or "", dir="auto", class_="comment"),
        minute(entry["applied_at"]),
        join([found["state"].capitalize(), held]),
        _status(entry),
    )


def _status(entry: Entry) -> Html:
    return badge(_LABELS[entry["status"]], _SEVERITIES[entry["status"]])
