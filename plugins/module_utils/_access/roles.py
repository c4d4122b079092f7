# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Bring one custom role to the wanted state, and find roles."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from .._api.custom_roles import RoleRecord, create_role, delete_role, list_role_records, update_role
from .._api.privileges import Catalogue, read_catalogue
from .._api.roles import ADMINISTRATOR, BUILT_IN_NAMES, MANAGE_ACCESS, Role, RoleDefinition, built_in_level
from .._api.users import list_users, own_user
from .._errors import ForbiddenError, InputError, RefusedError
from .._http.client import Client
from .._locks import lock_on_name
from .._names import NameIndex, count, did_you_mean, fold, join_truncated
from .._plan.change import Impact
from .._plan.gate import Gate
from .._run import Run
from .plans import Plan, View, carry_out, rebased, stand_in
from .references import fail_unless_check_mode, given_name


@dataclass(frozen=True)
class DesiredRole:
    name: str
    state: str
    description: str | None
    privileges: list[str] | None
    enabled: bool | None


@dataclass(frozen=True)
class RolePlan(Plan[RoleRecord]):
    kind = "role"
    catalogue: Catalogue = field(default_factory=lambda: Catalogue({}))
    # Plans again, for a role that someone else has made since.
    replan: Callable[[RoleRecord], RolePlan] | None = field(default=None, compare=False)

    def view(self, record: RoleRecord) -> View:
        return role_view(_in_full(record, self.catalogue))

    def impacts(self, gate: Gate) -> Sequence[Impact]:
        before, after = self.before, self.after
        if not (before and after) or replace(before, description=after.description) == after:
            return ()
        try:
            return [Impact(user, user) for user in gate.directory.users if user.role.uuid == before.uuid]
        except ForbiddenError:
            # A key that may manage roles need not be an Administrator's, and then cannot see who holds one.
            gate.run.warn(f"This key cannot list the holders of {before.name!r}, so nothing about them was checked.")
            return ()

    def new_role(self) -> RoleDefinition | None:
        return definition_of(_in_full(self.after, self.catalogue)) if self.after else None

    def apply(self, client: Client) -> RolePlan:
        before, after = self.before, self.after
        if before and after is None:
            delete_role(client, before)
        if after is None or after == before:
            return self
        if before:
            # Unless it is this run's first write, the record was read a while ago.
            after = rebased(before, after, find_role(list_role_records(client), before.name) if client.wrote else None)
            wanted = _in_full(after, self.catalogue)
            stored = update_role(client, after, lambda role: _in_full(role, self.catalogue) == wanted)
            return replace(self, after=stored)
        role, is_ours = create_role(client, after)
        return self.replan(role).apply(client) if self.replan and not is_ours else replace(self, after=role)


def definition_of(role: RoleRecord) -> RoleDefinition:
    held = Role(role.name, role.level, role.uuid or stand_in("role", role.name))
    return RoleDefinition(held, role.description, tuple(role.privileges), role.enabled)


def role_view(role: RoleRecord) -> View:
    return {
        "uuid": role.uuid,
        "name": role.name,
        "description": role.description,
        "privileges": sorted(role.privileges),
        "enabled": role.enabled,
        "built_in": role.built_in,
    }


def find_roles(run: Run, name: str | None, include_catalogue: bool) -> dict[str, Any]:
    roles = list_role_records(run.client)
    if name is not None:
        found = find_role(roles, given_name("name", name))
        roles = [found] if found else []
    result = {"roles": [role_view(role) for role in sorted(roles, key=lambda role: fold(role.name))]}
    if include_catalogue:
        catalogue = read_catalogue(run.client)
        result["catalogue"] = [
            {**vars(privilege), "implies": sorted(catalogue.with_implied([key]) - {key})}
            for key, privilege in sorted(catalogue.privileges.items())
        ]
    return result


def reconcile_role(run: Run, desired: DesiredRole) -> dict[str, Any]:
    name, gate = given_name("name", desired.name), Gate(run)
    with lock_on_name(run, "role", name):
        roles = list_role_records(run.client)
        role = find_role(roles, name)
        if desired.state == "absent":
            users = list_users(run.client) if role and not role.built_in else []
            holders = [user.username for user in users if role and user.role.uuid == role.uuid]
            return carry_out(gate, plan_role_deletion(role, holders) if role else RolePlan(None, None))
        if role is None and desired.privileges is None:
            hint = did_you_mean(name, [other.name for other in roles])
            fail_unless_check_mode(run, [f"There is no role {name!r}.{hint} To create it, give its privileges."])
            return carry_out(gate, RolePlan(None, None), assumed=True)
        catalogue = Catalogue({}) if desired.privileges is None else read_catalogue(run.client)
        plan = plan_role(role, replace(desired, name=name), catalogue, lambda: _is_administrators_key(run.client))
        return carry_out(gate, plan)


def plan_role(
    role: RoleRecord | None, desired: DesiredRole, catalogue: Catalogue, is_administrators_key: Callable[[], bool]
) -> RolePlan:
    wanted = _wanted(role or RoleRecord(desired.name), desired, catalogue)
    if role is None:
        return RolePlan(
            None, wanted, (), catalogue, lambda found: plan_role(found, desired, catalogue, is_administrators_key)
        )
    before, after = _in_full(role, catalogue), _in_full(wanted, catalogue)
    if before == after:
        return RolePlan(role, role, (), catalogue)
    _refuse_built_in(role)
    # A lesser key is not told which custom role is its own.
    if _manages_roles(before) and not _manages_roles(after) and not is_administrators_key():
        raise RefusedError(
            f"The role {role.name!r} may be what lets this key manage roles, and the change would end that. "
            "Make it with an Administrator's key."
        )
    return RolePlan(role, wanted, (), catalogue)


def plan_role_deletion(role: RoleRecord, holders: Iterable[str]) -> RolePlan:
    _refuse_built_in(role)
    usernames = sorted(holders, key=fold)
    if usernames:
        raise RefusedError(
            f"The role {role.name!r} is held by {count(len(usernames), 'user')}: {join_truncated(usernames)}. "
            "Give them another role first.",
            users=usernames,
        )
    return RolePlan(role, None)


def find_role(roles: list[RoleRecord], name: str) -> RoleRecord | None:
    """By name or UUID, else a built-in role by any spelling or its number."""
    named = NameIndex("role", roles, lambda role: role.name).find(name)
    found = named or next((role for role in roles if fold(role.uuid or "") == fold(name)), None)
    level = {str(number): number for number in BUILT_IN_NAMES}.get(name, built_in_level(name))
    if found or level is None:
        return found
    unlisted = RoleRecord(BUILT_IN_NAMES[level], built_in=True, level=level)
    return next((role for role in roles if role.level == level), unlisted)


def _wanted(role: RoleRecord, desired: DesiredRole, catalogue: Catalogue) -> RoleRecord:
    if desired.description is not None:
        role = replace(role, description=desired.description.strip())
    if desired.enabled is not None:
        role = replace(role, enabled=desired.enabled)
    if desired.privileges is None:
        return role
    # A role may hold a privilege that the catalogue has since dropped.
    known = {fold(name): name for name in (*role.privileges, *catalogue.privileges)}
    names = [given_name("privileges", name) for name in desired.privileges]
    problems = [
        InputError(
            f"There is no privilege {name!r}.{did_you_mean(name, known.values())} "
            "tenable_role_info with include_catalogue: true lists them all."
        ).about("privileges", item=name)
        for name in names
        if fold(name) not in known
    ]
    if problems:
        raise InputError.listing(problems)
    return replace(role, privileges=frozenset(known[fold(name)] for name in names))


def _in_full(role: RoleRecord, catalogue: Catalogue) -> RoleRecord:
    """The form in which roles are compared, whether or not Tenable spells out what is implied."""
    return replace(role, description=role.description.strip(), privileges=catalogue.with_implied(role.privileges))


def _is_administrators_key(client: Client) -> bool:
    me = own_user(client)
    return me is not None and me.role.level == ADMINISTRATOR


def _manages_roles(role: RoleRecord) -> bool:
    return role.enabled and MANAGE_ACCESS in role.privileges


def _refuse_built_in(role: RoleRecord) -> None:
    if role.built_in:
        raise RefusedError(
            f"{role.name!r} is a built-in role, which is read-only. Create a custom role with another name."
        )
