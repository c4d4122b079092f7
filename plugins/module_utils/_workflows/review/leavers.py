# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""When each leaver's access ended, as far as the records prove it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any

from ..._api.activity import EventFilter, latest_deletions, list_events
from ..._errors import AuthenticationError, StorageError, TenableError
from ..._names import fold
from ..._plan.journal import read_journal
from ..._run import Run
from ..._times import from_iso, to_iso
from ..._users.marks import LEFT
from ..offboard.evidence import EvidenceFolder
from .graph import Graph
from .snapshot import Account, Snapshot
from .staff import Person, Staff, end_of

# Of two that give the same time, the first is named.
_SOURCES = ("journal", "evidence", "log", "mark", "review")
_MOST_EVENTS = 9_999
_VERDICTS = ("no", "unknown", "not_due", "yes")


@dataclass
class _Trace:
    """What is known of one account, which may have been deleted."""

    username: str
    email: str | None = None
    last_day: str | None = None
    was_offboarded: bool = False
    # The moments at which it had access, and those by which it had lost it, each with its source.
    had_access: list[str] = field(default_factory=list)
    had_none: list[tuple[str, str]] = field(default_factory=list)

    def note(self, not_before: str | None, not_after: str | None, source: str) -> None:
        with suppress(ValueError):
            self.had_access += [_spelled(not_before)] if not_before else []
            self.had_none += [(_spelled(not_after), source)] if not_after else []

    @property
    def last_seen(self) -> str:
        return max((*self.had_access, *(moment for moment, _source in self.had_none)), default="")

    def bounds(self) -> tuple[str | None, str, str]:
        """The last moment with access, and the first one after that without it, with its source."""
        start = max(self.had_access, default=None)
        ends = [end for end in self.had_none if end[0] >= (start or "")] or [max(self.had_none)]
        return (start, *min(ends, key=lambda end: (end[0], _SOURCES.index(end[1]))))


def find_leavers(
    run: Run, snapshot: Snapshot, staff: Staff, evidence_dir: str | None, hours: int, earlier: Graph | None
) -> dict[str, Any]:
    """The members of review.json that tell of leavers."""
    traces = {one.user.uuid: _Trace(one.user.username, one.user.email) for one in snapshot.accounts}
    accounts = {account.user.uuid: account for account in snapshot.accounts}
    gaps: list[str] = []
    _add_evidence(traces, evidence_dir, snapshot.tenant_id, gaps)
    _add_journal(traces, run.journal.path, snapshot.tenant_id, gaps)
    _add_review(traces, earlier or {})
    for uuid, mark in ((uuid, mark) for uuid, one in accounts.items() for mark in one.marks if mark.kind == LEFT):
        traces[uuid].was_offboarded = True
        traces[uuid].note(None, to_iso(mark.end), "mark")
    changed: dict[str | None, datetime | None] = {}
    try:
        for event in latest_deletions(run.client).values():
            trace = traces.setdefault(str(event.target.id), _Trace(str(event.target.name)))
            trace.note(None, to_iso(event.received), "log")
        if any(staff.leaver_of(account) and not account.user.enabled for account in snapshot.accounts):
            events = list_events(run.client, EventFilter(action="user.update"), _MOST_EVENTS)[0]
            changed = {event.target.id: event.received for event in reversed(events) if not event.is_failure}
    except AuthenticationError:
        raise
    except TenableError as error:
        gaps.append(f"The activity log could not be read, so deleted leavers may be missing. {error.msg}")
    run.warn_all(gaps)

    by_age = sorted(traces, key=lambda uuid: (uuid in accounts, traces[uuid].last_seen))
    latest = {fold(traces[uuid].username): uuid for uuid in by_age}

    def owner_of_deleted(uuid: str) -> Person | None:
        """A row of the roster is about its person's latest account, and says nothing of an earlier one."""
        username = fold(traces[uuid].username)
        person = staff.named(username) or staff.named(traces[uuid].email)
        return person if person and latest.get(person.addresses[0], latest[username]) == uuid else None

    def rows() -> Iterator[dict[str, Any]]:
        for uuid, trace in traces.items():
            account = accounts.get(uuid)
            person = staff.of(account) if account else owner_of_deleted(uuid)
            has_left = bool(person and person.has_left)
            # Someone who is on the staff list again, in the same account, is no leaver.
            if has_left or (trace.was_offboarded and not (person and account and account.user.enabled)):
                last_day = (person.last_day if person and has_left else None) or trace.last_day
                row = {"id": f"user:{uuid}", "name": trace.username, "email": trace.email, "last_day": last_day}
                yield {**row, **_judged(trace, account, last_day, hours, snapshot.taken, to_iso(changed.get(uuid)))}

    found = sorted(rows(), key=lambda row: (_VERDICTS.index(row["in_time"]), fold(row["name"]), row["id"]))
    return {"leaver_hours": hours, "leaver_gaps": [gap.partition(". ")[0] + "." for gap in gaps], "leavers": found}


def _judged(
    trace: _Trace, account: Account | None, last_day: str | None, hours: int, now: datetime, changed: str | None
) -> dict[str, Any]:
    """``changed`` is the log's last change. The log does not say what changed, so it is never a bound."""
    start = end = source = lead = None
    deadline = (day_end := end_of(last_day)) and day_end + timedelta(hours=hours)
    state = "deleted" if account is None else "enabled" if account.user.enabled else "disabled"
    if state == "enabled":
        verdict = "unknown" if deadline is None else "no" if now > deadline else "not_due"
    else:
        # What an earlier review found proves nothing if the account may have been enabled since.
        trace.had_none = [end for end in trace.had_none if end[1] != "review" or end[0] >= (changed or "")]
        trace.note(to_iso(account.user.last_activity if account else None), to_iso(now), "review")
        start, end, source = trace.bounds()
        is_late = deadline and start and from_iso(start) > deadline
        verdict = "no" if is_late else "yes" if deadline and from_iso(end) <= deadline else "unknown"
        may_be_the_end = source == "review" and (changed or "") > (start or "")
        may_undo_it = verdict == "yes" and changed and deadline and from_iso(changed) > deadline
        lead = changed if may_be_the_end or may_undo_it else None
    times = {"not_before": start, "not_after": end, "known_from": source, "last_logged_change": lead}
    return {"state": state, **times, "in_time": verdict, "offboarded": trace.was_offboarded}


def _add_evidence(traces: dict[str, _Trace], folder: str | None, tenant_id: str, gaps: list[str]) -> None:
    if not folder:
        return
    stored = EvidenceFolder(folder, tenant_id, check_mode=True)
    gaps += [f"A file of evidence could not be used. {problem}" for problem in stored.damaged]
    for evidence in stored:
        trace, document = traces.setdefault(evidence.uuid, _Trace(evidence.username)), evidence.document
        trace.email, trace.last_day = trace.email or document["account"].get("email"), document.get("last_day")
        trace.was_offboarded = True
        trace.note(evidence.access_ended["not_before"], evidence.access_ended["not_after"], "evidence")
        trace.note(None, document["deleted_at"], "evidence")


def _add_journal(traces: dict[str, _Trace], path: str | None, tenant_id: str, gaps: list[str]) -> None:
    try:
        for line in read_journal(path) if path else ():
            if (line.get("tenant"), line.get("kind"), line.get("outcome")) != (tenant_id, "user", "done"):
                continue
            enabled, moment = (line.get("after") or {}).get("enabled"), line.get("time")
            if enabled is not None or line.get("action") == "delete":
                trace = traces.setdefault(str(line.get("uuid")), _Trace(str(line.get("name"))))
                trace.was_offboarded |= line.get("module") == "tenable_offboard"
                was_enabled = (line.get("before") or {}).get("enabled")
                trace.note(moment if enabled or was_enabled else None, None if enabled else moment, "journal")
    except StorageError as error:
        gaps.append(f"The journal could not be read. {error.msg}")


def _add_review(traces: dict[str, _Trace], earlier: Mapping[str, Any]) -> None:
    """Each review narrows the bounds for the next, and remembers the accounts that have gone since."""
    for row in earlier.get("leavers", ()):
        trace = traces.setdefault(row["id"].removeprefix("user:"), _Trace(row["name"]))
        trace.email, trace.last_day = trace.email or row["email"], trace.last_day or row["last_day"]
        trace.was_offboarded |= bool(row["offboarded"])
        trace.note(
            row["not_before"], row["not_after"], row["known_from"] if row["known_from"] in _SOURCES else "review"
        )
    then = earlier and _spelled(earlier["generated_at"])
    for node in (node for node in earlier.get("nodes", ()) if node["type"] == "user"):
        trace = traces.setdefault(node["id"].removeprefix("user:"), _Trace(node["name"]))
        trace.email = trace.email or node.get("email")
        if node.get("enabled"):
            trace.had_access.append(str(then))
        else:
            trace.had_none.append((str(then), "review"))


def _spelled(moment: str) -> str:
    """In the one spelling that sorts as time does."""
    return str(to_iso(from_iso(str(moment))))
