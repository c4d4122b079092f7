# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""One plan for all that a file lists, made by the planners of each kind. Nothing here writes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

from ..._access.grants import GrantIndex, gives_assets, has_valid_name, is_part_of_its_tag
from ..._access.groups import DesiredGroup, GroupPlan, GroupState, plan_group, plan_group_deletion
from ..._access.permissions import plan_permission_deletion
from ..._access.plans import Plan, stand_in
from ..._access.roles import DesiredRole, RolePlan, definition_of, find_role, plan_role, plan_role_deletion
from ..._access.tags import DesiredTag, TagPlan, find_tag, plan_tag, plan_tag_deletion
from ..._api.custom_roles import RoleRecord
from ..._api.groups import Group
from ..._api.permissions import Permission
from ..._api.privileges import Catalogue
from ..._api.tags import Tag, with_rules
from ..._directory import OrdinaryGroups
from ..._errors import InputError, RefusedError
from ..._names import fold
from ..._plan.change import Change
from ..._plan.gate import Gate
from ..._plan.rules import break_glass
from ..._users.list_plan import ListPlan, ListRules
from ..._users.receipts import Receipts
from ..._users.sparing import protection
from .document import SETTINGS, Entry, TenantFile
from .grants import Grants, in_order
from .inventory import Inventory
from .people import People

Thing = TypeVar("Thing", Tag, RoleRecord, Group, Permission)
Step = tuple[Plan[Any], Change]


@dataclass
class TenantPlan:
    """The lists hold only what changes, in the order of work."""

    # Tags, roles and groups, which users and permissions refer to.
    foundations: list[Step]
    users: ListPlan
    permissions: list[Step]
    # Groups, roles and tags, once nothing refers to them.
    deletions: list[Step]
    # Last, since the allow list may shut out a run that reaches Tenable from more than one address.
    settings: list[Step]
    unchanged: int
    # By kind, the names of what the file lacks and prune leaves.
    unlisted: dict[str, list[str]]
    notes: list[str]
    overlap_warnings: list[str]
    unmanaged_drift: list[str]
    refusals: list[str] = field(default_factory=list)


class Planner:
    def __init__(
        self, gate: Gate, file: TenantFile, inventory: Inventory, rules: ListRules, prune: Sequence[str]
    ) -> None:
        self._gate, self._file, self._inventory, self._rules, self._prune = gate, file, inventory, rules, prune
        self._directory = inventory.directory
        self._is_protected = _protection(rules.protected)
        self._unlisted: dict[str, list[str]] = {}
        self._refusals: list[str] = []

    def plan(self, receipts: Receipts) -> TenantPlan:
        inventory = self._inventory
        tags, roles, groups = self._tags(), self._roles(), self._groups()
        self._expect(roles, groups)
        old_roles = self._to_prune("roles", inventory.covered_roles, (plan.before for plan in roles))
        listed_groups = (plan.before.group for plan in groups if plan.before)
        old_groups = self._to_prune("groups", inventory.covered_groups, listed_groups)
        doomed = {thing.uuid for things in (old_roles, old_groups) for thing in things}
        people = People(self._gate, self._file, self._rules_for_users(), doomed)
        users = people.plan(receipts)
        grants = Grants(self._file, inventory, people, users, tags).plan()
        self._file.raise_faults()
        if users is None:
            raise InputError(f"{self._file.name}: the users cannot be planned.")

        old_grants, kept = self._permissions_to_prune([plan.before for plan in grants])
        changing = sorted((plan for plan in grants if plan.action != "none"), key=lambda plan: plan.before is None)
        going = {plan.username for plan in users.due if plan.removes_administrator}
        staying = [
            user for user in self._directory.users if user.is_active_administrator and user.username not in going
        ]
        permissions, overlap_warnings, remaining = in_order(
            [*map(plan_permission_deletion, old_grants), *changing], inventory.permissions, staying
        )
        in_file = {plan.name for plan in grants}
        needing = (
            grant for grant in remaining.by_uuid.values() if grant.name in in_file or not is_part_of_its_tag(grant)
        )
        used = {entry.uuid for grant in needing for entry in grant.objects}
        unused = [tag for tag in inventory.covered_tags if tag.uuid not in used]
        old_tags = self._to_prune("tags", unused, (plan.before for plan in tags))
        deletions: list[Plan[Any]] = [
            *(self._group_deletion(group, remaining) for group in old_groups),
            *self._role_deletions(old_roles, users),
            *(
                plan_tag_deletion(with_rules(inventory.client, tag), remaining.naming(tag.uuid), False)
                for tag in old_tags
            ),
        ]
        self._note_unlisted_users(users)
        foundations: list[Plan[Any]] = [*tags, *roles, *groups]
        settings = [SETTINGS[key].plan(inventory.client, items) for key, items in self._file.settings.items()]
        idle = (plan for plan in users.plans if plan.before and not plan.requests)
        return TenantPlan(
            foundations=self._steps(foundations),
            users=users,
            permissions=self._steps(permissions),
            deletions=self._steps(deletions),
            settings=self._steps(settings),
            unchanged=sum(plan.action == "none" for plan in (*foundations, *grants, *settings))
            + len({plan.username for plan in idle} - set(users.held_back)),
            unlisted=self._unlisted,
            notes=[
                *people.notes,
                *kept,
                *(note for plan in (*foundations, *grants, *deletions, *settings) for note in plan.notes),
            ],
            overlap_warnings=overlap_warnings,
            unmanaged_drift=self._file.unmanaged_drift,
            refusals=self._refusals,
        )

    def _steps(self, plans: Sequence[Plan[Any]]) -> list[Step]:
        """Those that change something, but for any that would take something from a break-glass account."""
        steps = []
        for plan in (plan for plan in plans if plan.action != "none"):
            change = plan.as_change(self._gate)
            refusal = self._gate.refusal(change, break_glass)
            if refusal:
                self._file.unmanaged_drift.append(f"The {plan.kind} {plan.name!r} is left as it is. {refusal}")
            else:
                steps.append((plan, change))
        return steps

    def _rules_for_users(self) -> ListRules:
        """A pattern that protects something other than an account is not the mistake that sync warns of."""
        inventory = self._inventory

        def is_for_others(pattern: str) -> bool:
            matches = _protection([pattern])
            kinds = (inventory.tags, inventory.roles, inventory.groups, inventory.permissions)
            protects_other = any(matches(thing.name) for things in kinds for thing in things)
            return protects_other and not any(matches(user.username) for user in self._directory.users)

        return replace(self._rules, protected=[name for name in self._rules.protected if not is_for_others(name)])

    def _sorted(self, kind: str) -> list[Entry]:
        """So that moving an entry in the file makes no other plan."""
        return sorted(self._file.entries(kind), key=lambda entry: (fold(entry.name), entry.name))

    def _tags(self) -> list[TagPlan]:
        plans, spelled = [], {entry.name for entry in self._file.entries("tags")}
        alike: dict[tuple[str, str], list[Tag]] = {}
        # A tag of each category, whose spelling a new tag takes.
        samples: dict[str, list[Tag]] = {}
        for known in self._inventory.tags:
            alike.setdefault((fold(known.category), fold(known.value)), []).append(known)
            samples.setdefault(fold(known.category), [known])
        for entry in self._sorted("tags"):
            with self._file.checking(entry):
                desired = DesiredTag(**{"description": "", **entry.values})
                category = fold(desired.category)
                found = alike.get((category, fold(desired.value)), ())
                # A tag that another entry spells exactly is that entry's.
                tag = find_tag((tag for tag in found if tag.name == entry.name or tag.name not in spelled), desired)
                if tag and desired.filters is not None:
                    tag = with_rules(self._inventory.client, tag)
                plan = plan_tag(tag, desired, samples.get(category, ()))
                plans.append(plan)
                samples.setdefault(category, [plan.after] if plan.after else [])
        return plans

    def _roles(self) -> list[RolePlan]:
        plans = []
        for entry in self._sorted("roles"):
            with self._file.checking(entry):
                role = find_role(self._inventory.roles, entry.name)
                if role and role.built_in:
                    raise InputError(f"{entry.name!r} is a built-in role, which users can have without listing it.")
                if role and not role.enabled:
                    self._file.keep_if_left_out(entry, "enabled", "false")
                usual = {"state": "present", "description": "", "enabled": role is None or role.enabled}
                desired = DesiredRole(**{**usual, **entry.values})
                is_same = role is not None and role.privileges == set(entry.values["privileges"])
                catalogue = Catalogue({}) if is_same else self._inventory.catalogue
                # Only an Administrator's key gets as far as this.
                plans.append(plan_role(role, desired, catalogue, lambda: True))
        return plans

    def _groups(self) -> list[GroupPlan]:
        """Their members are planned with the users."""
        plans = []
        for entry in self._sorted("groups"):
            with self._file.checking(entry):
                group = self._directory.groups.find(entry.name)
                if group and group.is_all_users:
                    raise InputError(f"{entry.name!r} is built in, and everyone belongs to it. Take the entry out.")
                if group and group.managed_by_saml:
                    self._file.keep_if_left_out(entry, "managed_by_saml", "true")
                desired = DesiredGroup(entry.name, managed_by_saml=entry.values.get("managed_by_saml"))
                plans.append(plan_group(group, desired, lambda _group: {}))
        return plans

    def _expect(self, roles: list[RolePlan], groups: list[GroupPlan]) -> None:
        """From here on, what the plan creates counts as existing. So does a role with a fault of its own."""
        self._directory.roles += [role for plan in roles if plan.before is None and (role := plan.new_role())]
        known = {fold(role.name) for role in self._inventory.roles} | {fold(plan.name) for plan in roles}
        names = [entry.name for entry in self._file.entries("roles") if fold(entry.name) not in known]
        self._directory.roles += [definition_of(RoleRecord(name)) for name in names]
        by_uuid = {group.uuid: group for group in self._inventory.groups}
        for group in (plan.after.group for plan in groups if plan.after):
            planned = group if group.uuid else replace(group, uuid=stand_in("group", group.name), user_count=0)
            by_uuid[planned.uuid] = planned
        self._directory.groups = OrdinaryGroups(by_uuid.values())

    def _to_prune(self, kind: str, things: list[Thing], listed: Iterable[Thing | None]) -> list[Thing]:
        uuids = {thing.uuid for thing in listed if thing}
        unlisted = [thing for thing in things if thing.uuid not in uuids and not self._is_protected(thing.name)]
        unlisted.sort(key=lambda thing: (fold(thing.name), thing.uuid))
        if kind in self._prune:
            return unlisted
        if unlisted and kind in self._file.sections:
            self._unlisted[kind] = [thing.name for thing in unlisted]
        return []

    def _permissions_to_prune(self, listed: list[Permission | None]) -> tuple[list[Permission], list[str]]:
        """Also warns of those that Tenable made, which are spared: nobody could create them again under their names."""
        covered, notes = self._inventory.covered_permissions, list[str]()
        own = [grant for grant in covered if not has_valid_name(grant)] if "permissions" in self._prune else []
        uuids = {grant.uuid for grant in listed if grant}
        for grant in (grant for grant in own if grant.uuid not in uuids and not self._is_protected(grant.name)):
            # Every tenant starts with the default grant. Any other that opens assets is somebody's doing.
            is_drift = gives_assets(grant) and not grant.name.startswith("All Assets [")
            (self._file.unmanaged_drift if is_drift else notes).append(
                f"The permission {grant.name!r} is not in the file, but it is Tenable's own and prune leaves it. "
                "Export again or list it, to keep or narrow it, or delete it with tenable_permission."
            )
        return self._to_prune("permissions", list(filter(has_valid_name, covered)), listed), notes

    def _note_unlisted_users(self, users: ListPlan) -> None:
        if "users" in self._file.sections and "users" not in self._prune:
            listed = {plan.before.uuid for plan in users.plans if plan.before}
            active = (
                user.username for user in self._inventory.covered_users if user.enabled and user.uuid not in listed
            )
            names = sorted((name for name in active if not self._is_protected(name)), key=fold)
            self._unlisted.update({"users": names} if names else {})

    @cached_property
    def _members(self) -> dict[str, dict[int, str]]:
        members: dict[str, dict[int, str]] = {}
        for user in self._directory.users:
            for group in self._directory.groups_of(user):
                members.setdefault(group.uuid, {})[user.id] = user.username
        return members

    def _group_deletion(self, group: Group, permissions: GrantIndex) -> GroupPlan:
        state = GroupState(group, self._members.get(group.uuid, {}))
        return plan_group_deletion(state, permissions.naming(group.uuid), force=True)

    def _role_deletions(self, roles: Sequence[RoleRecord], users: ListPlan) -> Iterator[RolePlan]:
        held = {user.username: user.role for user in self._directory.users}
        held.update((plan.username, plan.after.role) for plan in users.plans if plan.after)
        holders: dict[str | None, list[str]] = {}
        for username, kept in held.items():
            holders.setdefault(kept.uuid, []).append(username)
        for role in roles:
            try:
                yield plan_role_deletion(role, holders.get(role.uuid, ()))
            except RefusedError as error:
                self._refusals.append(f"{error.msg} Or list the role in {self._file.name}, or protect it.")
                yield RolePlan(role, None)


def _protection(patterns: Sequence[str]) -> Callable[[str], bool]:
    """A name also protects itself, whatever its brackets and commas would mean in a pattern."""
    matches, names = protection(patterns), set(map(fold, patterns))
    return lambda name: fold(name) in names or matches(name)
