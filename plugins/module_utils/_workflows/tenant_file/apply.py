# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Carry out the plan of a file. What fails holds up only what depends on it, and every deletion."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from ..._access.groups import GroupState
from ..._access.permissions import PermissionPlan, plan_permission
from ..._access.plans import Plan, is_stand_in, stand_in
from ..._api.groups import Group
from ..._api.permissions import Reference
from ..._errors import AuthenticationError, TenableError, UnreachableError
from ..._locks import lock_on_name
from ..._plan.gate import Gate
from ..._plan.outcome import Outcome
from ..._users.apply import prepare_storage
from ..._users.list_plan import ListPlan
from ..._users.listed import apply_list
from ..._users.plan import UserPlan, plan_disable
from ..._users.receipts import Receipts
from .plan import Step, TenantPlan


class Applier:
    def __init__(self, gate: Gate, receipts: Receipts) -> None:
        self._gate, self._run, self._receipts = gate, gate.run, receipts
        self._outcome: Outcome[None] = Outcome(has_kinds=True)
        # What each stand-in has become.
        self._uuids: dict[str | None, str] = {}
        self._groups: dict[str, Group] = {}
        # Things that are still as they were, and so may give more than the file says.
        self._unfinished: set[str | None] = set()

    def apply(self, plan: TenantPlan, concurrency: int) -> Outcome[None]:
        prepare_storage(plan.users.due, self._receipts)
        self._take(plan.foundations)
        self._apply_users(plan.users, concurrency)
        self._take(plan.permissions)
        self._take(plan.deletions)
        self._take(plan.settings)
        return self._outcome

    def _take(self, steps: Iterable[Step]) -> None:
        outcome, is_cut_off = self._outcome, False
        for step, change in steps:
            ready = self._bound_permission(step) if isinstance(step, PermissionPlan) else step
            # What replaces the thing may be what failed.
            is_held = step.action == "delete" and bool(outcome.failed)
            if step.before:
                self._unfinished.add(step.view(step.before).get("uuid", step.name))
            if ready is None or is_held or is_cut_off:
                outcome.not_attempted.append(f"{step.kind} {step.name}")
                continue
            try:
                with lock_on_name(self._run, step.kind, step.name):
                    self._record(step, ready.write(self._gate, change))
            except TenableError as error:
                outcome.failed[f"{step.kind} {step.name}"] = error
                # Each of the rest would only wait out max_wait, ahead of the leavers.
                is_cut_off = isinstance(error, (AuthenticationError, UnreachableError)) or error.status == 429

    def _record(self, step: Plan[Any], done: Plan[Any]) -> None:
        if done.after is not None:
            # In check mode a new thing gets no UUID, and stays its own stand-in.
            name = stand_in(step.kind, step.name)
            uuid = self._uuids[name] = done.view(done.after).get("uuid") or name
            self._unfinished.discard(uuid)
        if isinstance(done.after, GroupState):
            self._groups[stand_in(step.kind, step.name)] = done.after.group

    def _is_ready(self, uuids: Iterable[str | None]) -> bool:
        return all(uuid in self._uuids if is_stand_in(uuid) else uuid not in self._unfinished for uuid in uuids)

    def _apply_users(self, listed: ListPlan, concurrency: int) -> None:
        outcome = self._outcome
        plans = [bound for plan in listed.plans for bound in self._bound_user(plan)]
        batch = apply_list(self._gate, self._receipts, replace(listed, plans=plans), concurrency)
        outcome.failed.update((f"user {username}", error) for username, error in sorted(batch.failed.items()))
        outcome.not_attempted += [f"user {username}" for username in batch.not_attempted]
        made = ((stand_in("user", plan.username), plan.after) for plan in batch.done if plan.after)
        self._uuids.update((name, user.uuid or name) for name, user in made)

    def _bound_user(self, plan: UserPlan) -> list[UserPlan]:
        role = plan.assign_role
        if not self._is_ready([*(group.uuid for group in plan.join), *([role.uuid] if role else [])]):
            self._outcome.not_attempted.append(f"user {plan.username}")
            # Access ends whatever else has failed.
            return [replace(plan_disable(plan.before), cause=plan.cause)] if plan.before and plan.disables else []
        if role and plan.after and is_stand_in(role.uuid):
            role = replace(role, uuid=self._uuids[role.uuid])
            plan = replace(plan, assign_role=role, after=replace(plan.after, role=role))
        return [replace(plan, join=tuple(self._groups.get(group.uuid, group) for group in plan.join))]

    def _bound_permission(self, plan: PermissionPlan) -> PermissionPlan | None:
        change = plan.change
        if change is None:
            return plan
        lists = {"tags": change.tags or (), "users": change.users or (), "groups": change.groups or ()}
        if not self._is_ready(entry.uuid for entries in lists.values() for entry in entries):
            return None
        bound: dict[str, Any] = {option: self._bound(entries) for option, entries in lists.items()}
        return replace(plan_permission(plan.before, plan.name, replace(change, **bound), plan.others), first=plan.first)

    def _bound(self, entries: Sequence[Reference]) -> list[Reference]:
        return [replace(entry, uuid=self._uuids.get(entry.uuid, entry.uuid)) for entry in entries]
