# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Ending access, which waits for nothing that it does not need."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from ..._api.user_records import User
from ..._api.users import set_enabled
from ..._errors import TenableError, attempt
from ..._plan import rules
from ..._plan.gate import Gate
from ..._times import utc_now
from ..._users.plan import UserPlan, plan_disable
from ..._users.views import change_of
from .leavers import Leaver
from .left_marks import LeftMarks

EXEMPT: dict[rules.Rule, str] = {
    rules.stopped_scans: "The audit names them, and no disable waits for that list.",
    rules.safe_deletion: "The audit judges each deletion, by the same code and on what it has already read.",
    rules.deletion_losses: "The audit warns of them.",
}
_ABOUT_ONE_ACCOUNT = [rule for rule in rules.REFUSALS if rule not in rules.LIMITS]


class Disabler:
    def __init__(self, gate: Gate, marks: LeftMarks) -> None:
        self._gate, self._marks = gate, marks
        self._disabled: set[str] = set()

    def disable(self, leavers: Iterable[Leaver]) -> None:
        for leaver in leavers:
            if leaver.user and not leaver.is_tried:
                leaver.is_tried = True
                self._disable(leaver, leaver.user)

    def refusal(self, user: User) -> str | None:
        """Why the account is out of reach. One that is disabled already can be so only as a break-glass account."""
        gate = self._gate
        if user.enabled and isinstance(attempt(lambda: gate.directory.own_user), TenableError):
            # Tenable itself refuses a self-disable, so not knowing is no reason to leave a leaver active.
            gate.directory.own_user = None
        if user.enabled:
            refusal = attempt(partial(gate.refusal, change_of(plan_disable(user)), *_ABOUT_ONE_ACCOUNT))
        else:
            deletion = UserPlan(user.username, user, None, waive=("unreadable",))
            refusal = attempt(partial(gate.refusal, change_of(deletion), rules.break_glass))
        return refusal.msg if isinstance(refusal, TenableError) else refusal

    def _disable(self, leaver: Leaver, user: User) -> None:
        refusal = None if user.uuid in self._disabled else self.refusal(user)
        if refusal:
            leaver.block(refusal)
            return
        if not user.enabled or user.uuid in self._disabled:
            leaver.is_disabled = True
            return
        self._marks.before_disable(leaver, user)
        with leaver.step("The account may still be enabled."):
            change = change_of(replace(plan_disable(user), cause=(leaver.cause,)))
            self._gate.write(change, partial(set_enabled, self._gate.run.client, user, False))
            self._disabled.add(user.uuid)
            leaver.is_disabled, leaver.disabled_at = True, utc_now()
            leaver.changes["enabled"] = (True, False)
