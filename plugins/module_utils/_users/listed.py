# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Plan a list that says who should have access, so that a stale or a damaged one does no harm."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from .._api.roles import BASIC, is_plainly_lower, may_lower
from .._api.user_records import User
from .._directory import Directory
from .._errors import InputError, RefusedError
from .._names import fold, join_truncated
from .._plan.gate import Gate
from .._plan.outcome import Outcome
from .._plan.rules import break_glass, guessed_administrator, own_account
from .batch import apply_all
from .causes import with_causes
from .current import PlanInput
from .deletions import Deletions
from .desired import DesiredUser
from .entries import check_defaults, gather_with_defaults, plan_entries
from .list_origin import ListOrigin, origin_of
from .list_plan import ListPlan, ListRules
from .loans import end_due_loans, loans_of, mind_loans, ordinary_role
from .marking import empty_marks
from .newcomers import Newcomers
from .plan import UserPlan, plan_user
from .receipts import Receipts
from .renames import FormerNames, Lookalikes, read_renames, with_tenable_names
from .sparing import is_identity_exposures, is_spared, protection, warn_of_idle_patterns
from .upkeep import sweep_marks
from .values import BOOLEAN, TEXT, is_blank, list_of
from .views import change_of, warnings_of


def plan_list(gate: Gate, receipts: Receipts, entries: Any, rules: ListRules) -> ListPlan:
    """Raises for an invalid entry. The gate has still to check the plan as a whole."""
    run, directory, origin = gate.run, gate.directory, origin_of(entries)
    if (rules.prune or rules.managed_groups) and not entries:
        verb, loss = ("prune", "disable everyone") if rules.prune else ("sync", "empty the managed groups")
        raise RefusedError(f"Refusing to {verb} with an empty list of users: it would {loss}. Check the list.")
    if rules.prune and origin.partial:
        raise RefusedError(
            f"Refusing to prune with one page of several: it would disable everyone on the others. {origin.partial}"
        )
    check_defaults(directory, rules.defaults)
    warn_of_idle_patterns(run, rules.protected, directory.users)
    listed = _Planner(gate, receipts, rules, origin).plan(entries)
    if listed.left_but_enabled:
        run.warn(
            f"Has left, but stays enabled: {join_truncated(user.username for user in listed.left_but_enabled)}. The "
            "row that says so is skipped, or dropped by only. Let the row through, set prune, or offboard them."
        )
    return listed


def apply_list(gate: Gate, receipts: Receipts, listed: ListPlan, concurrency: int) -> Outcome[UserPlan]:
    """In check mode it writes nothing, and returns what would happen."""
    leftovers = [plan for plan in listed.plans if plan.is_pending and not plan.requests]
    outcome = apply_all(gate, receipts, listed.due + leftovers, concurrency, gate.run.progress.advance)
    gate.run.warn_all(warnings_of(outcome.done, but_not={note for plan in listed.plans for note in plan.notes}))
    sweep_marks(gate, listed.empty_marks)
    outcome.failed.update(listed.failed)
    return outcome


class _Planner:
    def __init__(self, gate: Gate, receipts: Receipts, rules: ListRules, origin: ListOrigin) -> None:
        directory = gate.directory
        self._gate, self._directory, self._receipts, self._rules = gate, directory, receipts, rules
        self._listed = ListPlan(origin)
        self._renames = read_renames(rules.renamed)
        self._spare, self._left = (
            names | {fold(self._renames.get(name, name)) for name in names} for names in (origin.spare, origin.left)
        )
        self._returning = _read_reenable(rules.reenable, self._renames)
        self._is_protected = protection(rules.protected)
        self._rule_roles = [directory.role(name) for name in origin.rule_roles]
        named = (directory.groups.require(name) for name in (*rules.managed_groups, *origin.managed_groups))
        self._managed = {group.uuid for group in named if not group.is_all_users}
        flapping = [
            name for name in rules.defaults.groups or () if directory.groups.require(name).uuid in self._managed
        ]
        if flapping:
            raise InputError(
                f"defaults gives new users {join_truncated(flapping)}, which the next run would take away again, as "
                "rules or managed_groups keep it exact. Give the group by a rule, or in the entries."
            )

    def plan(self, entries: Any) -> ListPlan:
        listed = self._listed
        plans = plan_entries(with_tenable_names(entries, self._renames), self._plan_entry)
        named = {plan.before.uuid for plan in plans if plan.before}
        unlisted = {user.uuid: user for user in self._directory.users if user.uuid not in named}
        if not all(plan.before for plan in plans):
            plans = self._with_newcomers(plans, unlisted.values())
        listed.plans = plans
        if self._left and not self._rules.prune:
            leavers = (user for user in unlisted.values() if user.enabled and _is_among(user, self._left))
            listed.left_but_enabled = [user for user in leavers if not self._is_kept(user)]
        listed.plans += filter(None, map(self._plan_unlisted, unlisted.values()))
        listed.plans = [self._finished(plan) if plan.requests else plan for plan in listed.plans]
        listed.leavers = [plan.before for plan in listed.due if plan.before and plan.disables and self._has_left(plan)]
        if listed.origin.has_rules:
            listed.administrators_without_rule = [
                plan.username for plan in listed.plans if self._is_administrator_without_rule(plan)
            ]
        self._warn_of_namesakes()
        listed.empty_marks = empty_marks(self._directory)
        unused = (
            set() if isinstance(self._returning, bool) else self._returning - set(map(fold, listed.desired_by_username))
        )
        if unused:
            self._gate.run.warn(
                f"reenable names {join_truncated(sorted(unused))}, but no entry does. Check the spelling."
            )
        return listed

    def _with_newcomers(self, plans: list[UserPlan], unlisted: Collection[User]) -> list[UserPlan]:
        newcomers = Newcomers(
            self._listed,
            FormerNames(user for user in unlisted if not self._is_kept(user)),
            Lookalikes(self._directory.client, filter(self._may_be_lookalike, unlisted)),
            Deletions(self._gate.run, self._directory.tenant_id),
            self._left,
            set(map(fold, self._renames.values())),
            self._rules.prune,
        )
        desired = self._listed.desired_by_username
        return [
            plan if plan.before else newcomers.plan(plan, self._may_return(desired[plan.username])) for plan in plans
        ]

    def _has_left(self, plan: UserPlan) -> bool:
        desired = self._listed.desired_by_username.get(plan.username)
        if desired is None:
            return fold(plan.username) in self._left
        return desired.enabled is False and bool(desired.provenance.because or not desired.provenance.may_create)

    def _is_administrator_without_rule(self, plan: UserPlan) -> bool:
        desired, user = self._listed.desired_by_username.get(plan.username), plan.after
        has_no_rule = desired and desired.role is None and not plan.loan
        return bool(has_no_rule and user and user.enabled and self._directory.manages_access(user.role))

    def _warn_of_namesakes(self) -> None:
        due, desired_by_username = self._listed.due, self._listed.desired_by_username
        pruned = (plan.before for plan in due if plan.disables and plan.username not in desired_by_username)
        usernames = {fold(user.name): user.username for user in pruned if user and user.name}
        for plan in (plan for plan in due if plan.creates):
            old = usernames.get(fold(desired_by_username[plan.username].name or ""))
            if old:
                self._gate.run.warn(
                    f"{plan.username} gets a new account while {old}, which has the same full name, is pruned. If "
                    f"that is one person, set renamed to {{{plan.username}: {old}}}, so that they keep their scans."
                )

    def _finished(self, plan: UserPlan) -> UserPlan:
        listed, desired = self._listed, self._listed.desired_by_username.get(plan.username)
        guessed = plan.guess and self._gate.refusal(change_of(plan), guessed_administrator)
        if guessed:
            listed.failed[plan.username] = RefusedError(guessed)
            if plan.before is None:
                return UserPlan(plan.username, None, None)
            # Holding someone must not keep alive what is due to end.
            ending = PlanInput(DesiredUser(plan.username, enabled=False if plan.disables else None), plan.before)
            plan = plan_user(end_due_loans(self._directory, ending))
        # Nobody asked for the end of a loan in this run, so one that cannot end must not hold up the leavers.
        stuck = plan.loan and plan.loan.is_due and self._gate.refusal(change_of(plan), own_account)
        if stuck:
            listed.failed[plan.username] = RefusedError(f"The loan is due. {stuck}")
            return UserPlan(plan.username, plan.before, plan.before)
        refusal = plan.before and self._gate.refusal(change_of(plan), break_glass)
        if not refusal:
            return with_causes(plan, desired, listed.origin, listed.deletions.get(plan.username))
        listed.break_glass.append(plan.username)
        if desired and (plan.disables or plan.deletes):
            listed.failed[plan.username] = RefusedError(f"Has left, but keeps access. {refusal}")
        note = "A break-glass account, which is left as it is although the list would take something from it."
        return UserPlan(plan.username, plan.before, plan.before, notes=(note,) * bool(desired))

    def _plan_entry(self, desired: DesiredUser) -> UserPlan:
        if not isinstance(self._returning, bool) and fold(desired.username) in self._returning:
            # Many rosters have no column that says enabled, and naming someone says as much.
            desired = replace(desired, enabled=desired.enabled is not False)
        case = gather_with_defaults(self._directory, self._receipts, desired, self._rules.defaults)
        user = case.user
        if desired.state != "absent":
            case = self._with_groups(self._without_lapsed_role(case))
        if desired.state == "absent":
            plan = plan_user(case)
        elif user and not desired.provenance.may_create and desired.enabled is False:
            plan = losses_only(self._directory, case, user)
        elif user and not user.enabled and case.desired.enabled is not False and not self._may_return(desired):
            # A stale export from the directory must not undo an offboarding.
            way_back = f"set reenable: [{user.username}]"
            note = f"Listed but disabled, and stays disabled and gains nothing. To enable, {way_back}."
            plan = losses_only(self._directory, replace(case, notes=(*case.notes, note)), user)
            self._listed.held_back.append(plan.username)
        else:
            plan = plan_user(mind_loans(self._directory, case))
        self._listed.desired_by_username[plan.username] = desired
        if desired.provenance.failure:
            self._listed.failed[plan.username] = RefusedError(desired.provenance.failure)
        return plan

    def _may_return(self, desired: DesiredUser) -> bool:
        returning = self._returning
        return bool(
            desired.enabled and (returning if isinstance(returning, bool) else fold(desired.username) in returning)
        )

    def _without_lapsed_role(self, case: PlanInput) -> PlanInput:
        """A role that rules give goes when none gives it any more. Any other was given by hand."""
        if case.role or not case.user or not self._has_rule_role(case.user):
            return case
        fallback = self._directory.role(self._rules.defaults.role or str(BASIC))
        if not may_lower(ordinary_role(self._directory, case.user), fallback):
            return case
        return replace(case, role=self._directory.with_uuid(fallback) if case.user.role.level is None else fallback)

    def _has_rule_role(self, user: User) -> bool:
        return bool(self._rule_roles) and any(map(ordinary_role(self._directory, user).same_as, self._rule_roles))

    def _with_groups(self, case: PlanInput) -> PlanInput:
        mode = case.desired.groups_mode
        if self._managed and (mode or self._rules.groups_mode) != "remove" and mode != "exact":
            held = tuple(self._directory.groups_of(case.user)) if case.user else ()
            wanted = (*(case.groups or ()), *(group for group in held if group.uuid not in self._managed))
            return replace(case, desired=replace(case.desired, groups_mode="exact"), groups=wanted, current_groups=held)
        if case.groups is not None and mode is None and self._rules.groups_mode != "add":
            return replace(case, desired=replace(case.desired, groups_mode=self._rules.groups_mode))
        return case

    def _may_be_lookalike(self, user: User) -> bool:
        is_pruned = self._rules.minds_lookalikes and self._rules.prune and user.enabled and not self._is_kept(user)
        return is_pruned and not is_spared(self._directory, user, self._is_protected)

    def _is_kept(self, user: User) -> bool:
        is_skipped = _is_among(user, self._spare) or not self._rules.covers(user.username)
        return is_skipped or self._is_protected(user.username) or is_identity_exposures(self._directory, user)

    def _plan_unlisted(self, user: User) -> UserPlan | None:
        is_judged = self._rules.covers(user.username) and user.uuid not in self._listed.seemingly_renamed
        case = self._unlisted_case(user) if is_judged else None
        if loans_of(self._directory, user):
            case = end_due_loans(self._directory, case or PlanInput(DesiredUser(user.username), user))
        plan = case and plan_user(case)
        return plan if plan and plan.requests else None

    def _unlisted_case(self, user: User) -> PlanInput | None:
        prune, listed = self._rules.prune, self._listed
        if listed.origin.partial or not user.enabled or not (prune or self._managed or self._rule_roles):
            return None
        if _is_among(user, self._spare) or is_spared(self._directory, user, self._is_protected):
            listed.spared += [user] if prune else []
            return None
        if not prune and self._has_rule_role(user):
            listed.keeps_role_without_rule.append(user)
        return self._with_groups(
            PlanInput(DesiredUser(user.username, enabled=False if prune else None, groups_mode="add"), user)
        )


def _read_reenable(value: object, renames: Mapping[str, str]) -> bool | set[str]:
    """True or false for everyone, or the folded usernames."""
    if not isinstance(value, (list, tuple)) and "@" not in str(value):
        return not is_blank(value) and bool(BOOLEAN.read("reenable, unless it is a list of usernames,", value))
    names = value if isinstance(value, (list, tuple)) else re.findall(r"[^\s,;\[\]'\"]+", str(value))
    return {fold(renames.get(fold(name), name)) for name in list_of(TEXT).read("reenable", names)}


def _is_among(user: User, names: set[str]) -> bool:
    return fold(user.username) in names or fold(user.email or "") in names


def losses_only(directory: Directory, case: PlanInput, user: User) -> UserPlan:
    """For someone who has left. Any other change would also start the grace period of their offboarding anew."""
    desired = DesiredUser(user.username, enabled=False, groups_mode=case.desired.groups_mode)
    role = case.role if case.role and is_plainly_lower(case.role, user.role) else None
    plan = plan_user(
        end_due_loans(directory, PlanInput(desired, user, role, case.groups, case.current_groups, notes=case.notes))
    )
    return replace(plan, join=())
