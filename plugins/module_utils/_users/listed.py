# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Plan a list that says who should have access, so that a stale or a damaged one does no harm."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from .._api.roles import ADMINISTRATOR, BASIC, Role
from .._api.user_records import User
from .._directory import Directory
from .._errors import AuthenticationError, InputError, RefusedError, TenableError
from .._names import fold, some
from .._run import Run
from .batch import BatchOutcome, apply_all, phase
from .current import Case
from .deletions import Deletion, Deletions
from .desired import DesiredUser
from .entries import check_defaults, gather_with_defaults, plan_entries
from .list_origin import ListOrigin, origin_of
from .plan import UserPlan, may_lower, plan_user
from .receipts import Receipts
from .renames import FormerNames, read_renames, with_tenable_names
from .sparing import is_identity_exposures, protection, warn_of_idle_patterns

_WAY_BACK = "give the entry enabled: true and set reenable"


@dataclass(frozen=True)
class ListRules:
    defaults: DesiredUser = field(default_factory=lambda: DesiredUser(""))
    groups_mode: str = "add"
    prune: bool = False
    reenable: bool = False
    protected: Sequence[str] = ()
    renamed: Mapping[str, Any] = field(default_factory=dict)
    managed_groups: Sequence[str] = ()


@dataclass
class ListPlan:
    origin: ListOrigin
    protected: Sequence[str] = ()
    # One for each entry, and one for each unlisted account that loses something.
    plans: list[UserPlan] = field(default_factory=list)
    # What each entry asks for, by the username of its plan. An unlisted account is not in here.
    wishes: dict[str, DesiredUser] = field(default_factory=dict)
    # Unlisted accounts that pruning leaves enabled.
    spared: list[User] = field(default_factory=list)
    # Unlisted accounts that keep a role which rules give, for want of pruning.
    unruled: list[User] = field(default_factory=list)
    # Unlisted accounts that stay enabled for want of pruning, though a dropped row says that the person has left.
    unended: list[User] = field(default_factory=list)
    # The listed people who are given nothing, because they were disabled or deleted.
    held_back: list[str] = field(default_factory=list)
    # Those whose earlier account was deleted, whether held back or created again.
    deletions: dict[str, Deletion] = field(default_factory=dict)
    # The people for whom nothing is done, and for whom the task fails once the others are done.
    failed: dict[str, TenableError] = field(default_factory=dict)

    @cached_property
    def due(self) -> list[UserPlan]:
        """The plans that change something, in the order of work."""
        changing = (plan for plan in self.plans if plan.requests)
        return sorted(changing, key=lambda plan: (phase(plan), fold(plan.username)))


def plan_list(run: Run, directory: Directory, receipts: Receipts, entries: Any, rules: ListRules) -> ListPlan:
    """Raises for an invalid entry. The guards come afterwards: see ``check_list``."""
    origin = origin_of(entries)
    if (rules.prune or rules.managed_groups) and not entries:
        verb, loss = ("prune", "disable everyone") if rules.prune else ("sync", "empty the managed groups")
        raise RefusedError(f"Refusing to {verb} with an empty list of users: it would {loss}. Check the list.")
    if rules.prune and origin.partial:
        raise RefusedError(
            f"Refusing to prune with one page of several: it would disable everyone on the others. {origin.partial}"
        )
    check_defaults(directory, rules.defaults)
    warn_of_idle_patterns(run, rules.protected, directory.users)
    listed = _Planner(run, directory, receipts, rules, origin).plan(entries)
    if listed.unended:
        run.warn(
            f"Has left, but stays enabled: {some(user.username for user in listed.unended)}. The row that says so is "
            "skipped, or dropped by only. Let the row through, set prune, or offboard them."
        )
    return listed


def apply_list(run: Run, directory: Directory, receipts: Receipts, listed: ListPlan, concurrency: int) -> BatchOutcome:
    """In check mode it writes nothing, and returns what would happen."""
    leftovers = [plan for plan in listed.plans if plan.is_pending and not plan.requests]
    outcome = apply_all(directory, receipts, listed.due + leftovers, concurrency, run.progress.advance)
    outcome.failed.update(listed.failed)
    return outcome


class _Planner:
    def __init__(
        self, run: Run, directory: Directory, receipts: Receipts, rules: ListRules, origin: ListOrigin
    ) -> None:
        self._directory, self._receipts, self._rules = directory, receipts, rules
        self._listed = ListPlan(origin, rules.protected)
        self._deletions = Deletions(run, directory.tenant_id)
        self._renames = read_renames(rules.renamed)
        self._spare, self._left = (
            names | {fold(self._renames.get(name, name)) for name in names} for names in (origin.spare, origin.left)
        )
        self._is_protected = protection(rules.protected)
        self._rule_roles = [directory.role(name) for name in origin.rule_roles]
        named = (directory.groups.require(name) for name in (*rules.managed_groups, *origin.managed_groups))
        self._managed = {group.uuid for group in named if not group.is_all_users}
        flapping = [
            name for name in rules.defaults.groups or () if directory.groups.require(name).uuid in self._managed
        ]
        if flapping:
            raise InputError(
                f"defaults gives new users {some(flapping)}, which the next run would take away again, as rules or "
                "managed_groups keep it exact. Give the group by a rule, or in the entries."
            )

    def plan(self, entries: Any) -> ListPlan:
        listed = self._listed
        plans = plan_entries(with_tenable_names(entries, self._renames), self._plan_entry)
        named = {plan.before.uuid for plan in plans if plan.before}
        unlisted = {user.uuid: user for user in self._directory.users if user.uuid not in named}
        if not all(plan.before for plan in plans):
            former = FormerNames(user for user in unlisted.values() if not self._is_kept(user))
            plans = [plan if plan.before else self._plan_newcomer(plan, former, unlisted) for plan in plans]
        listed.plans = plans
        if self._left and not self._rules.prune:
            leavers = (user for user in unlisted.values() if user.enabled and _is_among(user, self._left))
            listed.unended = [user for user in leavers if not self._is_kept(user)]
        if not listed.origin.partial:
            listed.plans += filter(None, (self._plan_unlisted(user) for user in unlisted.values() if user.enabled))
        return listed

    def _plan_entry(self, desired: DesiredUser) -> UserPlan:
        if desired.terms.later_role:
            # A mistake in it would otherwise show on the day when it keeps an administrator in office.
            self._directory.role(desired.terms.later_role)
        case = gather_with_defaults(self._directory, self._receipts, desired, self._rules.defaults)
        user = case.user
        if desired.state != "absent":
            case = self._with_groups(self._without_lapsed_role(case))
        if user is None or desired.state == "absent":
            plan = plan_user(case)
        elif not desired.terms.may_create and desired.enabled is False:
            plan = _losses_only(case, user)
        elif not user.enabled and case.desired.enabled is not False and not self._may_return(desired):
            # A stale export from the directory must not undo an offboarding.
            note = f"Listed but disabled, and stays disabled and gains nothing. To enable, {_WAY_BACK}."
            plan = _losses_only(replace(case, notes=(*case.notes, note)), user)
            self._listed.held_back.append(plan.username)
        else:
            plan = plan_user(case)
        self._listed.wishes[plan.username] = desired
        return plan

    def _may_return(self, desired: DesiredUser) -> bool:
        return bool(desired.enabled and self._rules.reenable)

    def _without_lapsed_role(self, case: Case) -> Case:
        """A role that rules give goes when none gives it any more. Any other was given by hand."""
        if case.role or not case.user or not self._has_rule_role(case.user):
            return case
        fallback = self._directory.role(self._rules.defaults.role or str(BASIC))
        if not may_lower(case.user.role, fallback):
            return case
        return replace(case, role=self._directory.with_uuid(fallback) if case.user.role.level is None else fallback)

    def _has_rule_role(self, user: User) -> bool:
        return any(role.same_as(user.role) for role in self._rule_roles)

    def _with_groups(self, case: Case) -> Case:
        mode = case.desired.groups_mode
        if self._managed and (mode or self._rules.groups_mode) != "remove" and mode != "exact":
            held = tuple(self._directory.groups_of(case.user)) if case.user else ()
            wanted = (*(case.groups or ()), *(group for group in held if group.uuid not in self._managed))
            return replace(case, desired=replace(case.desired, groups_mode="exact"), groups=wanted, current_groups=held)
        if case.groups is not None and mode is None:
            return replace(case, desired=replace(case.desired, groups_mode=self._rules.groups_mode))
        return case

    def _plan_newcomer(self, plan: UserPlan, former: FormerNames, unlisted: dict[str, User]) -> UserPlan:
        """Someone without an account may have had one, or have one under another name. That one leaves ``unlisted``."""
        desired, listed = self._listed.wishes[plan.username], self._listed
        nothing = UserPlan(plan.username, None, None)
        accounts = former.of(desired.username, desired.email)
        active = [user for user in accounts if user.enabled]
        if not plan.creates:
            if active and not desired.terms.may_create and not self._rules.prune:
                problem = "Has left, and has no account of this name, but may still have access."
                listed.failed[plan.username] = RefusedError(f"{problem} {_renaming_advice(plan.username, active)}")
            return plan
        if active and self._rules.prune:
            for user in active:
                unlisted.pop(user.uuid, None)
            problem = "Looks renamed, so no account was created and none disabled."
            listed.failed[plan.username] = RefusedError(f"{problem} {_renaming_advice(plan.username, active)}")
            return nothing
        if active:
            return replace(plan, notes=(*plan.notes, f"Gets a new account. {_renaming_advice(plan.username, active)}"))
        try:
            deletion = self._deletions.of_leaver(desired.username, desired.email)
        except AuthenticationError:
            raise
        except TenableError as error:
            listed.failed[plan.username] = error
            return nothing
        if deletion:
            listed.deletions[plan.username] = deletion
        if (deletion or accounts) and not self._may_return(desired):
            listed.held_back.append(plan.username)
            past = deletion or f"the disabled account {accounts[0].username} has the same email"
            note = f"Listed but not created, because {past}. For a rehire, onboard them, or {_WAY_BACK}."
            return replace(nothing, notes=(note,))
        if fold(plan.username) in map(fold, self._renames.values()):
            problem = "renamed leads to this username, which no account has. Correct it, or remove it from renamed."
            listed.failed[plan.username] = RefusedError(problem)
            return nothing
        return plan

    def _is_kept(self, user: User) -> bool:
        is_skipped = _is_among(user, self._spare)
        return is_skipped or self._is_protected(user.username) or is_identity_exposures(self._directory, user)

    def _plan_unlisted(self, user: User) -> UserPlan | None:
        prune = self._rules.prune
        if not (prune or self._managed or self._rule_roles):
            return None
        if user.undeletable or self._is_kept(user) or user.uuid == self._directory.own_uuid:
            self._listed.spared += [user] if prune else []
            return None
        if not prune and self._has_rule_role(user):
            self._listed.unruled.append(user)
        case = Case(DesiredUser(user.username, enabled=False if prune else None, groups_mode="add"), user)
        plan = plan_user(self._with_groups(case))
        return plan if plan.requests else None


def _is_among(user: User, names: set[str]) -> bool:
    return fold(user.username) in names or fold(user.email or "") in names


def _losses_only(case: Case, user: User) -> UserPlan:
    """For someone who has left. Any other change would also start the grace period of their offboarding anew."""
    desired = DesiredUser(user.username, enabled=False, groups_mode=case.desired.groups_mode)
    role = case.role if case.role and _is_plainly_lower(case.role, user.role) else None
    plan = plan_user(Case(desired, user, role, case.groups, case.current_groups, notes=case.notes))
    return replace(plan, join=())


def _is_plainly_lower(new: Role, old: Role) -> bool:
    if old.level is None or new.level is None:
        return old.level == ADMINISTRATOR or (new.level is not None and new.level <= BASIC)
    return new.level < old.level


def _renaming_advice(name: str, accounts: Sequence[User]) -> str:
    others = sorted(user.username for user in accounts)
    return (
        f"{some(others)} is not listed and has the same email. If that is the same person, set renamed to "
        f"{{{name}: {others[0]}}}. If not, list that account, protect it or offboard it."
    )
