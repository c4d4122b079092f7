# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Ending access, which waits for nothing that it does not need."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from ..._api.user_records import User
from ..._api.users import set_enabled
from ..._errors import AuthenticationError, TenableError
from ..._plan import rules
from ..._plan.change import Change
from ..._plan.gate import Gate
from ..._times import utc_now
from ..._users.plan import plan_disable
from ..._users.views import change_of
from .leavers import Leaver

EXEMPT: dict[rules.Rule, str] = {
    rules.stopped_scans: "The audit names them, and no disable waits for that list.",
    rules.safe_deletion: "The audit judges each deletion, by the same code and on what it has already read.",
    rules.deletion_losses: "The audit warns of them.",
}


def disable_of(leaver: Leaver, user: User) -> Change:
    return change_of(replace(plan_disable(user), cause=(leaver.cause,)))


class Disabler:
    def __init__(self, gate: Gate) -> None:
        self._gate = gate
        self._disabled: set[str] = set()

    def disable(self, leavers: Iterable[Leaver]) -> None:
        for leaver in leavers:
            if leaver.user and not leaver.is_tried:
                leaver.is_tried = True
                self._disable(leaver, leaver.user)

    def refusal(self, user: User) -> str | None:
        directory = self._gate.directory
        try:
            _ = directory.own_user
        except AuthenticationError:
            raise
        except TenableError:
            # Tenable itself refuses a self-disable, so not knowing is no reason to leave a leaver active.
            directory.own_user = None
        try:
            return self._gate.refusal(change_of(plan_disable(user)))
        except AuthenticationError:
            raise
        except TenableError as error:
            return error.msg

    def _disable(self, leaver: Leaver, user: User) -> None:
        if not user.enabled or user.uuid in self._disabled:
            leaver.is_disabled = True
            return
        refusal = self.refusal(user)
        if refusal:
            leaver.block(refusal)
            return
        with leaver.step("The account may still be enabled."):
            self._gate.write(disable_of(leaver, user), partial(set_enabled, self._gate.run.client, user, False))
            self._disabled.add(user.uuid)
            leaver.is_disabled, leaver.disabled_at = True, utc_now()
            leaver.changes["enabled"] = (True, False)
