# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The permissions of a file: what their names stand for, and the order in which to write them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from heapq import heappop, heappush
from itertools import islice
from typing import Any

from ..._access.grants import EVERYONE, GrantIndex, identities, identity, is_named_for_tag_owner, overlapping
from ..._access.permission_options import DesiredPermission, Finder, group_finder, resolve, tag_finder, user_finder
from ..._access.permissions import PermissionPlan, plan_permission
from ..._access.plans import stand_in
from ..._access.tags import TagPlan
from ..._api.permissions import Permission, Reference
from ..._api.user_records import User
from ..._names import NameIndex, fold, join_truncated
from ..._users.list_plan import ListPlan
from .document import Entry, TenantFile
from .inventory import Inventory
from .people import People


class Grants:
    """Plans the permissions of a file, once everything that they can name is planned."""

    def __init__(
        self, file: TenantFile, inventory: Inventory, people: People, users: ListPlan | None, tags: list[TagPlan]
    ) -> None:
        self._file, self._inventory, self._people = file, inventory, people
        desired_by_username = users.desired_by_username if users else {}
        # Not those whose access has expired, who have left as well.
        listed = {name for name in desired_by_username if desired_by_username[name].provenance.may_create} - set(
            users.held_back if users else ()
        )
        disabled = [user.username for user in inventory.directory.users if not user.enabled]
        disabled += [plan.username for plan in users.due if plan.disables] if users else []
        self._held_back = {fold(username) for username in disabled if username not in listed}
        self._unsure = set(map(fold, users.failed)) if users else set()
        new_users = [plan.after for plan in users.plans if plan.creates and plan.after] if users else []
        everyone = [
            *inventory.directory.users,
            *(replace(new, uuid=stand_in("user", new.username)) for new in new_users),
        ]
        self._accounts = {fold(user.username) for user in everyone}
        new_tags = [replace(p.after, uuid=stand_in("tag", p.name)) for p in tags if p.after and p.before is None]
        self._finders: dict[str, Finder] = {
            "tags": tag_finder([*inventory.tags, *new_tags]),
            "users": user_finder(everyone),
            "groups": group_finder(
                [*inventory.directory.groups, *(m.group for m in inventory.directory.marks if m.group)]
            ),
        }

    def plan(self) -> list[PermissionPlan]:
        existing = NameIndex("permission", self._inventory.permissions, lambda permission: permission.name)
        plans: list[PermissionPlan] = []
        for entry in sorted(self._file.entries("permissions"), key=lambda entry: fold(entry.name)):
            with self._file.checking(entry):
                plans += self._plan_entry(entry, existing.find(entry.name))
        return plans

    def _plan_entry(self, entry: Entry, before: Permission | None) -> list[PermissionPlan]:
        if before is None and is_named_for_tag_owner(entry.name):
            self._file.unmanaged_drift.append(
                f"The permission {entry.name!r} is skipped: the tenant lacks it, and only Tenable can make it, with a "
                "new tag. If this run makes that tag, run again. Otherwise rename the entry, or take it out."
            )
            return []
        held = (*before.subjects, *before.objects) if before else ()
        answers: list[Reference | None] = []

        def look_up(option: str, names: list[str]) -> list[Reference]:
            start = len(answers)
            for number, name in enumerate(names):
                with self._file.checking(entry, option, number):
                    answers.append(self._find(option, name, held))
            return [*filter(None, answers[start:]), *self._unnamable(option, held, entry)]

        lists: dict[str, Any] = {key: list(entry.values.get(key, ())) for key in ("actions", "tags", "users", "groups")}
        scopes = {key: entry.values.get(key, False) for key in ("all_assets", "all_tags")}
        desired = DesiredPermission(
            entry.name, "present", **lists, **scopes, all_users=entry.values.get("all_users"), subjects_mode="exact"
        )
        change = resolve(desired, look_up, before.actions if before else ())
        change = replace(change, all_users=bool(change.all_users))
        if len(answers) < sum(len(lists[key]) for key in self._finders):
            return []
        unsure = [name for name in lists["users"] if fold(self._people.username(name)) in self._unsure]
        if unsure:
            # Or someone who only looks renamed would lose the permission under their old name.
            self._people.notes.append(
                f"The permission {entry.name!r} waits until {join_truncated(unsure)} is put right."
            )
            return [PermissionPlan(before, before)] if before else []
        if None in answers and not (change.users or change.groups or change.all_users):
            note = f"The permission {entry.name!r} names only people who have left, so it is skipped."
            if before and before.subjects:
                self._file.unmanaged_drift.append(
                    f"{note} Those who have it now keep it. Correct the entry, or prune it."
                )
                return [PermissionPlan(before, before)]
            self._people.notes.append(note)
            return []
        return [plan_permission(before, entry.name, change, ())]

    def _find(self, option: str, name: str, held: Sequence[Reference]) -> Reference | None:
        """None for someone who has left, and who gains nothing."""
        if option != "users":
            found = self._finders[option](name)
            self._people.refuse_doomed(option[:-1], found.name, found.uuid)
            return found
        username = self._people.username(name)
        if not self._people.is_known(name) or fold(username) not in self._accounts:
            return None
        found = self._finders[option](username)
        if fold(username) in self._held_back and found.uuid not in identities(held):
            self._people.notes.append(f"{username} is disabled or about to be, and is not added to any permission.")
            return None
        return found

    def _unnamable(self, option: str, held: Sequence[Reference], entry: Entry) -> list[Reference]:
        """What the permission has and no export names: deleted things, and the group that stands for everyone."""
        kind = {"tags": "Tag", "users": "User", "groups": "UserGroup"}[option]
        is_for_all = entry.values.get("all_users", False)
        return [
            reference
            for reference in held
            if reference.type == kind
            and (is_for_all if EVERYONE in identities([reference]) else not self._inventory.name_of(reference))
        ]


def in_order(
    plans: list[PermissionPlan], existing: list[Permission], administrators: Sequence[User]
) -> tuple[list[PermissionPlan], list[str], GrantIndex]:
    """Tenable refuses an overlap, so access that moves between permissions leaves one before it joins the other.

    The next plan is always the first that no waiting one is in the way of. Where permissions trade access there is
    none, so those in the way of the first are narrowed until their own turn.
    Returns the plans, the warnings of overlaps that no order avoids, and the permissions that there are in the end.
    """
    state, waiting = GrantIndex(existing), dict(enumerate(plans))
    keys = [plan.before.uuid if plan.before else stand_in("permission", plan.name) for plan in plans]
    numbers = {key: number for number, key in enumerate(keys)}
    goals = GrantIndex(replace(plan.after, uuid=key) for key, plan in zip(keys, plans) if plan.after)
    blockers = [{numbers[o.uuid] for o in state.overlapping(plan.after) if o.uuid in numbers} for plan in plans]
    free, by_number = [number for number in waiting if not blockers[number]], iter(range(len(plans)))

    def change(number: int, becomes: Permission | None) -> None:
        """Frees the plans that only this permission held up."""
        was = state.by_uuid.get(keys[number])
        state.remove(keys[number])
        if becomes:
            state.put(becomes)
        still = goals.overlapping(becomes) if number in waiting else []
        for other in (numbers[goal.uuid] for goal in goals.overlapping(was) if goal not in still):
            if other in waiting and number in blockers[other]:
                blockers[other].remove(number)
                if not blockers[other]:
                    heappush(free, other)

    ordered, overlap_warnings = [], []
    while waiting:
        number = heappop(free) if free else next(each for each in by_number if each in waiting)
        plan, first = waiting.pop(number), []
        for later in sorted(blockers[number]):
            before, after = plans[later].before, plans[later].after
            if before and after and _is_in_the_way(state.by_uuid[before.uuid], plan):
                for narrowed in _narrowed(before, after, administrators, (state, goals)):
                    first.append(narrowed)
                    change(later, narrowed)
        twins = state.overlapping(plan.after)
        # One that was narrowed must know it, or it would take that for a colleague's edit and keep it.
        own = state.by_uuid.get(keys[number])
        others = [own, *twins] if own and own != plan.before else twins or existing
        ordered.append(replace(plan, others=others, first=first))
        overlap_warnings += plan.overlap_warnings(twins)
        change(number, goals.by_uuid.get(keys[number]))
    return ordered, overlap_warnings, state


def _is_in_the_way(other: Permission, plan: PermissionPlan) -> bool:
    """An overlap that is there already is one that Tenable accepts."""
    was, will_be = (bool(side and overlapping(side, [other])) for side in (plan.before, plan.after))
    return will_be and not was


def _narrowed(
    before: Permission, after: Permission, administrators: Sequence[User], taken: Sequence[GrantIndex]
) -> list[Permission]:
    """What it grants both before and after. Failing that it names an administrator, who has all access anyway."""
    kept = identities((*after.subjects, *after.objects))
    common = replace(
        before,
        actions=tuple(action for action in before.actions if action in after.actions),
        objects=tuple(entry for entry in before.objects if identity(entry) in kept),
        subjects=tuple(entry for entry in before.subjects if identity(entry) in kept),
    )
    if common.actions and common.objects and common.subjects:
        return [common]
    idle = (replace(before, subjects=(Reference("User", user.uuid, user.username),)) for user in administrators)
    return list(islice((grant for grant in idle if not any(each.overlapping(grant) for each in taken)), 1))
