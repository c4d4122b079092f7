# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The gate that every write passes: the rules judge a change, then it is made, and then the journal records it."""

from __future__ import annotations

import threading
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeVar

from .._directory import Directory
from .._errors import AuthenticationError, InputError, RefusedError, TenableError
from .._run import Run
from .change import Change
from .rules import REFUSALS, WARNINGS, Checked, Rule, safe_deletion

T = TypeVar("T")


class Gate:
    """The client refuses any write that does not come from ``write``.

    ``exempt`` has the rules that do not hold for this module, each with the reason.
    """

    def __init__(self, run: Run, directory: Directory | None = None, exempt: Mapping[Rule, str] | None = None) -> None:
        self.run, self._directory, self._exempt = run, directory, exempt or {}
        self.plan_id: str | None = None
        self.warnings: dict[str, None] = {}
        # What has been changed, or in check mode would have been.
        self.done: list[Change] = []
        self._admitted: set[tuple[str, str, str]] = set()
        self._lock = threading.Lock()
        run.journal.prepare(run.check_mode)

    @property
    def directory(self) -> Directory:
        """Read when it is first needed: a key that may manage tags need not be able to list users."""
        self._directory = self._directory or Directory(self.run.client)
        return self._directory

    def look_at(self, changes: Sequence[Change], totals: Mapping[str, int] | None = None) -> Checked:
        return Checked(changes, self.run.limits, lambda: self.directory, bool(self._directory), self.done, totals or {})

    def refusals(self, plan: Checked, rules: Sequence[Rule] = REFUSALS) -> list[str]:
        reasons: list[str] = []
        for rule in rules:
            if rule not in self._exempt and not (reasons and rule is safe_deletion):
                reasons += rule(plan)
        return reasons

    def refusal(self, change: Change, *rules: Rule) -> str | None:
        """For a module that leaves one change out and does the rest."""
        return " ".join(self.refusals(self.look_at([change]), rules or REFUSALS)) or None

    def check(self, changes: Sequence[Change] | Checked) -> None:
        """Admits all of the changes, or raises."""
        plan = changes if isinstance(changes, Checked) else self.look_at(changes)
        if any(effect.deletes or effect.removes_administrator for effect in plan.effects):
            self.run.client.require_fresh_reads()
        reasons = self.refusals(plan)
        if reasons:
            raise refused(reasons, is_untouched=not self.done)
        warnings = [warning for rule in WARNINGS if rule not in self._exempt for warning in rule(plan)]
        warnings = [warning for warning in warnings if warning not in self.warnings]
        self.run.warn_all(warnings)
        self.warnings.update(dict.fromkeys(warnings))
        self._admitted.update((*change.key, change.action) for change in plan.changes)

    def write(self, change: Change, send: Callable[[], T], made: Callable[[T], Change] | None = None) -> T | None:
        """Call ``send``, but not in check mode. A change that ``check`` has not admitted is checked first.

        ``made`` gives the change as it turned out, such as with the UUID of a new thing.
        """
        if (*change.key, change.action) not in self._admitted:
            self.check([change])
        if self.run.check_mode:
            self.done.append(change)
            return None
        journal = self.run.journal
        with self._lock:
            # Read before the write, which may be the end of these keys.
            context = self._context if journal.is_kept else None
        with self.run.client.writes_allowed() as written:
            try:
                result = send()
            except Exception as error:
                if context:
                    journal.add(change, context, error, bool(written))
                raise
        # Someone else may have got there first.
        if written:
            change = made(result) if made else change
            self.done.append(change)
            if context:
                journal.add(change, context, None, True)
        return result

    @cached_property
    def _context(self) -> dict[str, Any]:
        client, me = self.run.client, None
        try:
            me = (self._directory or Directory(client, [])).own_user
        except AuthenticationError:
            raise
        except TenableError as error:
            self.run.warn(f"The journal does not name the key's user. {error.msg}")
        tenant = self._directory.tenant_id if self._directory else client.tenant or (me and me.container_uuid)
        return {"tenant": tenant, "actor": me and me.username, "plan_id": self.plan_id}


def refused(reasons: Sequence[str], is_untouched: bool = True) -> RefusedError:
    if len(reasons) > 1 and is_untouched:
        return RefusedError(InputError.listing(reasons).msg, errors=list(reasons))
    return RefusedError(" ".join([*reasons, *["Nothing was changed."] * is_untouched]), errors=list(reasons))
