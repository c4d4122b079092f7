# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What a list may do, and what its plan holds."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from .._api.groups import Group
from .._api.user_records import User
from .._errors import TenableError
from .._names import fold, join_truncated
from .._plan.change import Change
from .batch import phase
from .deletions import Deletion
from .desired import DesiredUser
from .list_origin import ListOrigin
from .plan import UserPlan


@dataclass(frozen=True)
class ListRules:
    defaults: DesiredUser = field(default_factory=lambda: DesiredUser(""))
    groups_mode: str = "add"
    prune: bool = False
    # True for every entry that says enabled, or the usernames that it holds for.
    reenable: object = False
    protected: Sequence[str] = ()
    renamed: Mapping[str, Any] = field(default_factory=dict)
    managed_groups: Sequence[str] = ()
    # Whether a username is the list's to speak of. For any other account it only ends a loan that is due.
    covers: Callable[[str], bool] = field(default=lambda _username: True)
    # Whether prune also takes a new entry for a renamed account by its full name or its role.
    minds_lookalikes: bool = False


@dataclass
class ListPlan:
    origin: ListOrigin
    # One for each entry, and one for each unlisted account that loses something.
    plans: list[UserPlan] = field(default_factory=list)
    # What each entry asks for, by the username of its plan. An unlisted account is not in here.
    desired_by_username: dict[str, DesiredUser] = field(default_factory=dict)
    # Unlisted accounts that pruning leaves enabled.
    spared: list[User] = field(default_factory=list)
    # Unlisted accounts that keep a role which rules give, for want of pruning.
    keeps_role_without_rule: list[User] = field(default_factory=list)
    # Listed people who keep an administrator's role that neither a rule nor their entry gives.
    administrators_without_rule: list[str] = field(default_factory=list)
    # The accounts that the plan disables because a row says that the person has left.
    leavers: list[User] = field(default_factory=list)
    # Unlisted accounts that stay enabled for want of pruning, though a dropped row says that the person has left.
    left_but_enabled: list[User] = field(default_factory=list)
    # The UUIDs of the unlisted accounts that prune leaves, because a new entry may be the same person.
    seemingly_renamed: set[str] = field(default_factory=set)
    # The listed people who are given nothing, because they were disabled or deleted.
    held_back: list[str] = field(default_factory=list)
    # Those whose earlier account was deleted, whether held back or created again.
    deletions: dict[str, Deletion] = field(default_factory=dict)
    # The people for whom nothing is done, and for whom the task fails once the others are done.
    failed: dict[str, TenableError] = field(default_factory=dict)
    # The accounts from which the list would have taken something.
    break_glass: list[str] = field(default_factory=list)
    empty_marks: list[tuple[Change, Group]] = field(default_factory=list)

    @property
    def refusals(self) -> list[str]:
        """A directory group that was renamed looks just like one that everybody has left."""
        losers = [plan.username for plan in self.due if loses_by_the_list(plan)]
        if not self.origin.empty_rules:
            losers = [username for username in losers if username not in self.desired_by_username]
        empty = self.origin.empty_rules or self.origin.idle_names
        if not (empty and losers):
            return []
        return [
            f"Refusing to take anything away while a rule matches nobody: {join_truncated(empty)}. If its "
            "directory group was renamed or emptied by mistake, correct the rule or the group. If it is rightly "
            f"empty, give the rule may_be_empty: true. Those who would lose something: {join_truncated(losers)}."
        ]

    @cached_property
    def due(self) -> list[UserPlan]:
        """The plans that change something, in the order of work."""
        changing = (plan for plan in self.plans if plan.requests)
        return sorted(changing, key=lambda plan: (phase(plan), fold(plan.username)))


def loses_by_the_list(plan: UserPlan) -> bool:
    is_due = bool(plan.loan and plan.loan.is_due)
    return bool(plan.disables or plan.deletes or plan.leave or (plan.demotes and not is_due))
