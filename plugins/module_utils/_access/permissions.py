# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Bring one permission to the wanted state."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from .._api.permission_writes import create_permission, delete_permission, replace_permission
from .._api.permissions import Permission, list_permissions
from .._errors import RejectedError, TenableError, Topic
from .._http.client import Client
from .._locks import lock_on_name
from .._names import NameIndex, did_you_mean, join_truncated
from .._plan.change import Impact
from .._plan.gate import Gate
from .._run import Run
from .grants import (
    EVERYONE,
    GrantChange,
    changed_by,
    check_writable,
    grant_the_same,
    identities,
    identity,
    overlapping,
    permission_view,
    refuse_read_only,
)
from .permission_options import DesiredPermission, look_up_in_tenant, resolve
from .plans import Plan, View, carry_out
from .references import References, fail_unless_check_mode, given_name


@dataclass(frozen=True)
class PermissionPlan(Plan[Permission]):
    kind = "permission"
    change: GrantChange | None = None
    # The tenant's permissions, among which an overlap is looked for.
    others: Sequence[Permission] = ()
    # Other permissions, narrowed so that they are out of this one's way until their own turn.
    first: Sequence[Permission] = ()

    def view(self, record: Permission) -> View:
        return permission_view(record)

    def impacts(self, gate: Gate) -> Sequence[Impact]:
        held = identities(self.before.subjects) if self.before else set()
        added = (e.uuid for e in (self.after.subjects if self.after else ()) if e.type == "User" and e.uuid not in held)
        users = filter(None, (gate.directory.accounts.get(uuid) for uuid in added))
        return [Impact(user, user, gets=[f"the permission {self.name!r}"]) for user in users]

    def references(self) -> list[str]:
        grant = self.after
        return sorted(entry.uuid or entry.type for entry in (*grant.subjects, *grant.objects)) if grant else []

    def apply(self, client: Client) -> PermissionPlan:
        before, after, change = self.before, self.after, self.change
        if before and after is None:
            delete_permission(client, before)
        if after is None or change is None or after == before:
            return self
        for narrowed in self.first:
            replace_permission(client, narrowed, partial(grant_the_same, narrowed))
        try:
            if before:
                # Unless it is this run's first write, the record was read a while ago.
                stored = _same(before, list_permissions(client)) if client.wrote else None
                expected = _same(before, self.others) or before
                if stored and not grant_the_same(stored, expected):
                    after = _merged(expected, after, stored)
                    replace_permission(client, after, partial(grant_the_same, after))
                else:
                    replace_permission(client, after, lambda stored: changed_by(stored, change) == stored)
                return self
            stored, is_ours = create_permission(client, after)
        except RejectedError as error:
            raise _explained(error, after, self.others) from None
        if is_ours:
            return replace(self, after=stored)
        return plan_permission(stored, after.name, change, self.others).apply(client)

    def overlap_warnings(self, others: Sequence[Permission]) -> list[str]:
        """A warning for a preview. An overlap that is there already is one that Tenable accepts."""
        known = overlapping(self.before, others) if self.before else []
        twins = [name for name in overlapping(self.after, others) if name not in known] if self.after else []
        if not twins:
            return []
        return [
            f"{self.name!r} would grant some of the same access as {join_truncated(twins)}. Tenable may refuse that as "
            "an overlap, but this is a guess: it accepts some such pairs."
        ]


def reconcile_permission(run: Run, desired: DesiredPermission) -> dict[str, Any]:
    name, references, gate = given_name("name", desired.name), References(run), Gate(run)
    change = resolve(desired, look_up_in_tenant(gate, references)) if desired.state == "present" else None
    references.fail_for_unknown()
    # A PUT replaces the whole permission, so no other fork may write between our read and our write.
    with lock_on_name(run, "permission", name):
        others = list_permissions(run.client)
        before = NameIndex("permission", others, lambda other: other.name).find(name)
        if change is None:
            return carry_out(gate, plan_permission_deletion(before) if before else PermissionPlan(None, None))
        if before is None and not change.can_create:
            hint = did_you_mean(name, [other.name for other in others])
            needs = "give actions, one of tags, all_tags and all_assets, and the users or groups to add"
            fail_unless_check_mode(run, [f"There is no permission {name!r}.{hint} To create it, {needs}."])
            return carry_out(gate, PermissionPlan(None, None), assumed=True)
        plan = plan_permission(before, name, change, others)
        run.warn_all(plan.overlap_warnings(others) if run.check_mode else ())
        return carry_out(gate, plan, bool(references.unknown))


def plan_permission(
    before: Permission | None, name: str, change: GrantChange, others: Sequence[Permission]
) -> PermissionPlan:
    after = changed_by(before or Permission("", name, (), (), ()), change)
    if after != before:
        refuse_read_only(before or after)
        check_writable(after)
    names_subjects = change.users is not None or change.groups is not None
    is_narrowing = names_subjects and change.subjects_mode != "add" and change.all_users is None
    notes: tuple[str, ...] = ()
    if is_narrowing and EVERYONE in identities(after.subjects):
        notes = (f"The permission {after.name!r} still applies to everyone. To end that, set all_users: false.",)
    return PermissionPlan(before, after, notes, change, others)


def plan_permission_deletion(permission: Permission) -> PermissionPlan:
    refuse_read_only(permission)
    return PermissionPlan(permission, None)


def _explained(error: RejectedError, wanted: Permission, others: Sequence[Permission]) -> TenableError:
    if error.status == 409 and Topic.OVERLAP in error.topics:
        suspects = overlapping(wanted, others) or overlapping(wanted, others, loosely=True)
        which = f"most likely {join_truncated(suspects)}" if suspects else "which tenable_permission_info can list"
        return error.reworded(
            f"{wanted.name!r} would overlap another permission, {which}. Add the users or groups to that "
            f"permission, or narrow it first. {error.msg}"
        )
    on_tags = any(entry.type in ("Tag", "AllTags") for entry in wanted.objects)
    if error.status == 400 and on_tags and not set(wanted.actions) <= {"CanUse", "CanEdit"}:
        return error.reworded(f"{error.msg} On tags, Tenable may allow only CanUse and CanEdit.")
    return error


def _same(permission: Permission, among: Sequence[Permission]) -> Permission | None:
    return next((other for other in among if other.uuid == permission.uuid), None)


def _merged(before: Permission, after: Permission, stored: Permission) -> Permission:
    """``stored`` with only what the plan adds and takes away, so that what someone else took away stays so."""
    lists: dict[str, Any] = {}
    for name, key in (("actions", str), ("objects", identity), ("subjects", identity)):
        old, new, now = ({key(entry): entry for entry in getattr(each, name)} for each in (before, after, stored))
        kept = (now.keys() - (old.keys() - new.keys())) | (new.keys() - old.keys())
        lists[name] = tuple(entry for each, entry in {**now, **new}.items() if each in kept)
    return replace(after, **lists)
