# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Someone whom a list names and who has no account may have had one, or have one under another name."""

from __future__ import annotations

from collections.abc import Container, Sequence
from dataclasses import replace

from .._api.user_records import User
from .._errors import AuthenticationError, RefusedError, TenableError
from .._names import fold, join_truncated
from .deletions import Deletions
from .list_plan import ListPlan
from .plan import UserPlan
from .renames import FormerNames, Lookalikes


class Newcomers:
    """``left`` and ``renamed_to`` are folded names: of those who have left, and of those that renamed leads to."""

    def __init__(
        self,
        listed: ListPlan,
        former: FormerNames,
        alike: Lookalikes,
        deletions: Deletions,
        left: Container[str],
        renamed_to: Container[str],
        prune: bool,
    ) -> None:
        self._listed, self._former, self._alike, self._deletions = listed, former, alike, deletions
        self._left, self._renamed_to, self._prune = left, renamed_to, prune

    def plan(self, plan: UserPlan, may_return: bool) -> UserPlan:
        desired, listed = self._listed.desired_by_username[plan.username], self._listed
        nothing = UserPlan(plan.username, None, None)
        # A leaver's address often goes to a colleague as an alias.
        aliases = (alias for alias in desired.provenance.aliases if fold(alias) not in self._left)
        accounts = self._former.of(desired.username, desired.email, *aliases)
        active = [user for user in accounts if user.enabled] or (self._alike.of(plan.after) if plan.after else [])
        if not plan.creates:
            if active and not desired.provenance.may_create and not self._prune:
                problem = "Has left, and has no account of this name, but may still have access."
                listed.failed[plan.username] = RefusedError(f"{problem} {_renaming_advice(plan.username, active)}")
            return plan
        if active and self._prune:
            listed.seemingly_renamed.update(user.uuid for user in active)
            problem = "Looks renamed, so no account was created and none disabled."
            listed.failed[plan.username] = RefusedError(f"{problem} {_renaming_advice(plan.username, active)}")
            return nothing
        try:
            deletion = self._deletions.of_leaver(desired.username, desired.email)
        except AuthenticationError:
            raise
        except TenableError as error:
            listed.failed[plan.username] = error.reworded(f"Not created. {error.msg}")
            return nothing
        if deletion:
            listed.deletions[plan.username] = deletion
        if active and not deletion:
            return replace(plan, notes=(*plan.notes, f"Gets a new account. {_renaming_advice(plan.username, active)}"))
        if (deletion or accounts) and not may_return:
            listed.held_back.append(plan.username)
            past = deletion or f"the disabled account {accounts[0].username} has the same email"
            way_back = f"onboard them, or set reenable: [{plan.username}]"
            note = f"Listed but not created, because {past}. For a rehire, {way_back}."
            return replace(nothing, notes=(note,))
        if fold(plan.username) in self._renamed_to:
            problem = "renamed leads to this username, which no account has. Correct it, or remove it from renamed."
            listed.failed[plan.username] = RefusedError(problem)
            return nothing
        return plan


def _renaming_advice(name: str, accounts: Sequence[User]) -> str:
    others = sorted(user.username for user in accounts)
    return (
        f"{join_truncated(others)} is not listed, and is alike in email, alias or other details. If that is the same "
        f"person, set renamed to {{{name}: {others[0]}}}. If not, list that account, protect it or offboard it."
    )
