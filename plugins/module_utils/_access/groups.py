# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Bring one group, and its members, to the wanted state."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from .._api.confirmed import confirm
from .._api.group_writes import create_group, delete_group, update_group
from .._api.groups import Group, index_groups, list_groups, member_ids, set_membership
from .._api.permissions import Permission, list_permissions
from .._api.users import list_users
from .._errors import ForbiddenError, InputError, RefusedError, RejectedError
from .._http.client import Client
from .._locks import lock_on_name
from .._names import NameIndex, count, fold, join_truncated
from .._plan.change import Impact
from .._plan.gate import Gate
from .._plan.rules import break_glass
from .._run import Run
from .._users.marks import BREAK_GLASS, LENT, parse_mark
from .list_modes import combine
from .plans import Plan, View, carry_out, rebased
from .references import References, given_name

# Usernames by user id. A user whom check mode only expects has the folded name in place of an id.
Members = dict[Any, str]
_UNMADE = -1


@dataclass(frozen=True)
class DesiredGroup:
    name: str | None
    id: str | None = None
    state: str = "present"
    managed_by_saml: bool | None = None
    members: list[str] | None = None
    members_mode: str = "add"
    force: bool = False


@dataclass(frozen=True)
class GroupState:
    group: Group
    members: Members


@dataclass(frozen=True)
class GroupPlan(Plan[GroupState]):
    kind = "group"
    # Plans again, for a group that someone else has made since.
    replan: Callable[[Group], GroupPlan] | None = field(default=None, compare=False)

    def view(self, record: GroupState) -> View:
        return group_view(record.group, record.members.values())

    def impacts(self, gate: Gate) -> Sequence[Impact]:
        old, new = (state.members if state else {} for state in (self.before, self.after))
        state = self.after or self.before
        moving = old.keys() ^ new.keys() if state else ()
        users = filter(None, (gate.directory.accounts.get(number) for number in sorted(moving, key=str)))
        groups = [state.group] if state else []
        return [Impact(user, user, groups * (user.id in new), groups * (user.id in old)) for user in users]

    def apply(self, client: Client) -> GroupPlan:
        before, after = self.before, self.after
        if before and after:
            if after.group != before.group:
                # Unless it is this run's first write, the record was read a while ago.
                stored = with_id(list_groups(client), before.group.uuid) if client.wrote else None
                update_group(client, rebased(before.group, after.group, stored))
            _move_members(client, after.group, before.members, after.members)
        elif before:
            _move_members(client, before.group, before.members, {})
            delete_group(client, before.group)
        elif after:
            group, is_ours = create_group(client, after.group.name, after.group.managed_by_saml or None)
            if not is_ours and self.replan:
                return self.replan(group).apply(client)
            made = GroupState(replace(group, managed_by_saml=after.group.managed_by_saml), after.members)
            replace(self, before=GroupState(group, {}), after=made).apply(client)
            return replace(self, after=made)
        return self


class _People:
    def __init__(self, gate: Gate) -> None:
        self._gate, self._client = gate, gate.run.client

    def member(self, username: str) -> tuple[Any, str]:
        user = self._gate.directory.users.require(username)
        return user.id, user.username

    def members_of(self, group: Group) -> Members:
        ids = None if group.is_all_users else member_ids(self._client, group)
        names = {user.id: user.username for user in self._gate.directory.users} if ids is None or ids else {}
        if ids and not ids <= names.keys():
            # Another fork has made a user since the list was read.
            names = {user.id: user.username for user in list_users(self._client)}
        return names if ids is None else {number: names.get(number, f"user {number}") for number in sorted(ids)}


def group_view(group: Group, members: Iterable[str] | None) -> View:
    usernames = None if members is None else sorted(members, key=fold)
    return {
        "id": None if group.id == _UNMADE else group.id,
        "uuid": group.uuid or None,
        "name": group.name,
        "managed_by_saml": group.managed_by_saml,
        "members": usernames,
        "user_count": group.user_count if usernames is None else len(usernames),
    }


def with_id(groups: Iterable[Group], identity: str) -> Group | None:
    identity = fold(given_name("id", identity))
    if not identity.isdecimal() and identity.count("-") != 4:
        raise InputError(f"id must be a group's number or UUID, not {identity!r}. For a name, use name.")
    return next((group for group in groups if identity in (str(group.id), fold(group.uuid))), None)


def reconcile_group(run: Run, desired: DesiredGroup) -> dict[str, Any]:
    if desired.name is not None or desired.id is None:
        desired = replace(desired, name=given_name("name", desired.name))
    gate = Gate(run)
    people, references, named = _People(gate), References(run), None
    if desired.state == "present" and desired.members is not None:
        named = dict(references.look_up("members", desired.members, people.member, lambda name: (fold(name), name)))
        references.fail_for_unknown()
    with lock_on_name(run, "group", desired.name or desired.id or ""):
        group = _find(index_groups(list_groups(run.client)), desired)
        if desired.state == "present":
            plan = plan_group(group, desired, people.members_of, named)
            if desired.members_mode == "exact":
                plan = _sparing_break_glass(gate, plan)
            return carry_out(gate, _checked(plan), bool(references.unknown))
        if group is None:
            return carry_out(gate, GroupPlan(None, None))
        state = GroupState(group, people.members_of(group))
        return carry_out(gate, _checked(plan_group_deletion(state, _permissions_if_offered(run.client), desired.force)))


def plan_group(
    group: Group | None, desired: DesiredGroup, members_of: Callable[[Group], Members], named: Members | None = None
) -> GroupPlan:
    """``named`` is ``desired.members``, looked up."""
    members = members_of(group) if group else {}
    wanted = _with_settings(group or Group(_UNMADE, "", desired.name or ""), desired)
    wanted_members = members if named is None else combine(members, named, desired.members_mode)
    if group and (wanted != group or members.keys() - wanted_members.keys()):
        _refuse_all_users(group)
    return GroupPlan(
        GroupState(group, members) if group else None,
        GroupState(wanted, wanted_members),
        _saml_notes(wanted, members != wanted_members),
        lambda found: plan_group(found, desired, members_of, named),
    )


def plan_group_deletion(state: GroupState, permissions: Iterable[Permission], force: bool) -> GroupPlan:
    group, members = state.group, state.members
    _refuse_all_users(group)
    if members and not force:
        raise RefusedError(
            f"The group {group.name!r} has {count(len(members), 'member')}: "
            f"{join_truncated(sorted(members.values()))}. Remove them first, or set force: true to remove them and "
            "delete the group."
        )
    grants = [repr(grant.name) for grant in permissions if any(entry.uuid == group.uuid for entry in grant.subjects)]
    notes = [
        f"Deleting the group {group.name!r} ends what these permissions grant it: {join_truncated(grants)}."
    ] * bool(grants)
    return GroupPlan(state, None, (*notes, *_saml_notes(group, bool(members))))


def _sparing_break_glass(gate: Gate, plan: GroupPlan) -> GroupPlan:
    """A list of members that lacks such an account does the rest."""
    if not (plan.before and plan.after):
        return plan
    change = plan.as_change(gate)
    losing = (impact for impact in change.impacts if impact.leaves)
    kept = [
        each.before for each in losing if each.before and gate.refusal(replace(change, impacts=[each]), break_glass)
    ]
    if not kept:
        return plan
    note = f"Break-glass, and so left in {plan.name!r}: {join_truncated(user.username for user in kept)}."
    members = {**plan.after.members, **{user.id: user.username for user in kept}}
    return replace(plan, after=replace(plan.after, members=members), notes=(*plan.notes, note))


def _checked(plan: GroupPlan) -> GroupPlan:
    """A dated mark that was given by hand would fake a date, and a loan without its mark would never end."""
    before, after = plan.before, plan.after
    old, new = (state and parse_mark(state.group.name) for state in (before, after))
    held, wanted = (set(state.members if state else ()) for state in (before, after))
    is_given = new and new.kind != BREAK_GLASS and (new != old or wanted - held)
    is_taken = old and old.kind == LENT and held and (new != old or held - wanted)
    if is_given or is_taken:
        raise RefusedError(
            f"{plan.name!r} is a dated mark, which elevate and offboard keep. Elevate without an end ends a loan."
        )
    return plan


def _find(groups: NameIndex[Group], desired: DesiredGroup) -> Group | None:
    if desired.id is None:
        return groups.find(desired.name or "")
    group = with_id(groups, desired.id)
    if group is None and desired.state == "present":
        raise InputError(f"There is no group with the id {desired.id}. To create a group, leave id out.")
    if group is None or desired.name is None or desired.name == group.name:
        return group
    if desired.state == "absent" and fold(desired.name) != fold(group.name):
        raise InputError(
            f"The group with the id {desired.id} is {group.name!r}, not {desired.name!r}. Give only one of the two."
        )
    if desired.state == "present" and any(
        other != group and fold(other.name) == fold(desired.name) for other in groups
    ):
        raise InputError(f"Cannot rename {group.name!r}: another group is called {desired.name!r}. Choose a free name.")
    return group


def _with_settings(group: Group, desired: DesiredGroup) -> Group:
    # Without an id the name only finds the group, in any letter case.
    name = desired.name if desired.id is not None and desired.name else group.name
    managed = group.managed_by_saml if desired.managed_by_saml is None else desired.managed_by_saml
    return replace(group, name=name, managed_by_saml=managed)


def _refuse_all_users(group: Group) -> None:
    if group.is_all_users:
        raise RefusedError(
            f"Everyone belongs to {group.name!r}, which cannot be changed or deleted. To take something away from "
            "everyone, use tenable_permission with all_users: false."
        )


def _saml_notes(group: Group, changes_members: bool) -> tuple[str, ...]:
    if not (group.managed_by_saml and changes_members):
        return ()
    return (
        f"The group {group.name!r} is managed by SAML, so a member's next single sign-on may undo this change. "
        "Make it in the identity provider too.",
    )


def _move_members(client: Client, group: Group, members: Members, wanted: Members) -> None:
    joining, leaving = wanted.keys() - members.keys(), members.keys() - wanted.keys()

    def shows() -> bool:
        now = member_ids(client, group)
        return joining <= now and not leaving & now

    for user_id in (*sorted(joining), *sorted(leaving)):
        set_membership(client, group, user_id, user_id in joining)
    if joining or leaving:
        confirm(client, shows, f"the change to the members of {group.name!r}")


def _permissions_if_offered(client: Client) -> list[Permission]:
    try:
        return list_permissions(client)
    except (ForbiddenError, RejectedError) as error:
        # They are only wanted for a warning.
        if error.status not in (403, 404):
            raise
        return []
