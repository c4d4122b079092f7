# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What the tenant remembers of a leaver where no disk does: a mark for each day on which an offboarding began.

An account with several marks came back between them, and nobody has confirmed since that it is to go. One more
mark says that its keys were revoked, and each new offboarding takes that one off.
"""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial

from ..._api.activity import EventFilter, is_account_change, is_creation, list_events
from ..._api.user_records import User
from ..._errors import RejectedError, TenableError, attempt
from ..._names import fold
from ..._plan.change import Change, differences
from ..._plan.gate import Gate
from ..._times import to_iso, utc_now
from ..._users.marking import put_mark, remove_mark
from ..._users.marks import LEFT, REVOKED, Mark
from .evidence import Document, ended_between
from .leavers import Leaver

_DAY = timedelta(days=1)


class LeftMarks:
    def __init__(self, gate: Gate, is_evidence_kept: bool) -> None:
        self._gate, self._directory, self._is_kept = gate, gate.directory, is_evidence_kept
        # By UUID: the marks as they are now, the oldest first, and when each earlier offboarding disabled the account.
        self._marks: dict[str, list[Mark]] = {}
        self._done_at: dict[str, list[datetime]] = {}
        self.failures: dict[str, TenableError] = {}

    def of(self, user: User) -> list[Mark]:
        """The dated marks."""
        return [mark for mark in self._held(user) if mark.kind == LEFT]

    def show_revocation(self, user: User) -> bool:
        return Mark(REVOKED) in self._held(user)

    def recall(self, user: User, evidence: Document) -> Document:
        """The evidence, or what the marks can say in its place, with any return that only they show."""
        self._held(user)
        times, used = self._done_at[user.uuid], user.last_activity
        if not times:
            return evidence
        past = evidence or {"disabled_at": to_iso(times[-1]), "requested_as": [fold(user.username)], "account": {}}
        known = past.get("earlier_offboardings") or []
        returns = [
            {
                "disabled_at": to_iso(left),
                "access_ended": ended_between(None, to_iso(left), None),
                "last_day": None,
                "came_back": {
                    "found_at": to_iso(again),
                    "was_enabled": True,
                    "last_used": to_iso(used) if used and used > left else None,
                    "confirmed_at": None,
                },
            }
            for left, again in zip(times, times[1:])
        ]
        return {**past, "earlier_offboardings": known + returns[len(known) :]}

    def before_disable(self, leaver: Leaver, user: User) -> None:
        """In an outage each mark would delay a disable, so after one failure they are left to ``write_if_missing``."""
        if all(isinstance(error, RejectedError) for error in self.failures.values()):
            self._change(leaver, user, [*self.of(user), Mark.left(utc_now())])

    def write_if_missing(self, leaver: Leaver, user: User) -> None:
        """For an account that is disabled, when its return has been weighed."""
        wanted, now = list(self.of(user)), utc_now()
        if user.enabled or leaver.comeback or not wanted:
            wanted.append(Mark.left(now))
        if leaver.confirms_comeback:
            wanted = wanted[-1:]
        elif leaver.comeback and len(set(wanted)) == 1:
            # Only a second mark shows a return, and today's is the one that it has. So it gets tomorrow's.
            wanted.append(Mark.left(now + _DAY))
        if self.show_revocation(user) and not (user.enabled or leaver.comeback):
            wanted.append(Mark(REVOKED))
        self._change(leaver, user, wanted)

    def note_revocation(self, leaver: Leaver, user: User) -> None:
        self._change(leaver, user, [*self.of(user), Mark(REVOKED)])
        if user.uuid in self.failures:
            raise self.failures[user.uuid]

    def _held(self, user: User) -> list[Mark]:
        if user.uuid not in self._marks:
            self._marks[user.uuid], self._done_at[user.uuid] = [], []
            self._attempt(user, partial(self._read, user))
        return self._marks[user.uuid]

    def _read(self, user: User) -> None:
        ours = (mark for mark in self._directory.marks_of(user) if mark.kind in (LEFT, REVOKED))
        marks = sorted(ours, key=lambda mark: mark.name)
        now, ends = utc_now(), [mark.end for mark in marks if mark.end]
        times = [min(end, now) for end in ends]
        self._marks[user.uuid], self._done_at[user.uuid] = marks, times
        if user.enabled and ends and ends[-1] - _DAY <= now < ends[-1]:
            # If nothing was done to the account today, the run that marked it was cut off before the disable.
            events = list_events(self._directory.client, EventFilter(target_uuid=user.uuid), 5000)[0]
            changes = (event.received for event in events if is_account_change(event) and not is_creation(event))
            times[-1:] = sorted(moment for moment in changes if moment and moment >= ends[-1] - _DAY)[:1]

    def _change(self, leaver: Leaver, user: User, wanted: list[Mark]) -> None:
        held, wanted = self._held(user), list(dict.fromkeys(wanted))
        if set(held) == set(wanted) or user.uuid in self.failures or (self._is_kept and not held):
            return
        before, after = ([mark.name for mark in marks] for marks in (held, wanted))
        fields = differences({"marks": before}, {"marks": after})

        def send() -> None:
            for mark in set(wanted) - set(held):
                put_mark(self._directory, mark, user)
            for mark in set(held) - set(wanted):
                remove_mark(self._directory.client, mark, user)

        def write() -> None:
            self._gate.write(Change("user", user.username, "update", user.uuid, fields, [leaver.cause]), send)
            self._marks[user.uuid] = wanted
            leaver.changes["marks"] = (leaver.changes.get("marks", [before])[0], after)

        self._attempt(user, write)

    def _attempt(self, user: User, step: Callable[[], None]) -> None:
        error = attempt(step)
        # A run that keeps evidence does not depend on marks, and its audit reports that the groups could not be read.
        if error and (not self._is_kept or self._marks[user.uuid]):
            self.failures[user.uuid] = error
