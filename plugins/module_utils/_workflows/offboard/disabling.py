# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Ending access, which waits for nothing that it does not need."""

from __future__ import annotations

from collections.abc import Iterable

from ..._api.user_records import User
from ..._api.users import set_enabled
from ..._directory import Directory
from ..._errors import AuthenticationError, TenableError
from ..._run import Run
from ..._times import utc_now
from ..._users.guards import last_administrator_refusal, own_account_refusal
from ..._users.plan import UserPlan, plan_disable
from .leavers import Leaver


class Disabler:
    def __init__(self, run: Run, directory: Directory) -> None:
        self._run, self._directory = run, directory
        self._disabled: dict[str, UserPlan] = {}

    def disable(self, leavers: Iterable[Leaver]) -> None:
        for leaver in leavers:
            if leaver.user and not leaver.is_tried:
                leaver.is_tried = True
                self._disable(leaver, leaver.user)

    def refusal(self, user: User) -> str | None:
        plan = plan_disable(user)
        return own_account_refusal(plan, self._own_uuid()) or last_administrator_refusal(
            [*self._disabled.values(), plan] if plan.removes_administrator else [], self._directory.users
        )

    def _disable(self, leaver: Leaver, user: User) -> None:
        if not user.enabled or user.uuid in self._disabled:
            leaver.is_disabled = True
            return
        refusal = self.refusal(user)
        if refusal:
            leaver.block(refusal)
            return
        with leaver.step("The account may still be enabled."):
            if not self._run.check_mode:
                set_enabled(self._run.client, user, False)
            self._disabled[user.uuid] = plan_disable(user)
            leaver.is_disabled, leaver.disabled_at = True, utc_now()
            leaver.changes["enabled"] = (True, False)

    def _own_uuid(self) -> str | None:
        try:
            return self._directory.own_uuid
        except AuthenticationError:
            raise
        except TenableError:
            # Tenable itself refuses a self-disable, so not knowing is no reason to leave a leaver active.
            self._directory.own_uuid = None
            return None
