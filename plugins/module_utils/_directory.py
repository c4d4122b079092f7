# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The tenant as it is now. Each list is read once, and only if it is needed."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from ._api.groups import Group, list_groups, member_ids
from ._api.roles import (
    ADMINISTRATOR,
    BUILT_IN_NAMES,
    MANAGE_ACCESS,
    Role,
    RoleDefinition,
    built_in,
    built_in_level,
    list_roles_if_offered,
)
from ._api.user_records import User
from ._api.users import list_users, own_user
from ._errors import ForbiddenError, InputError, RefusedError, TenableError, UnknownNameError
from ._http.client import Client
from ._names import NameIndex, did_you_mean, fold, join_truncated
from ._users.marks import BREAK_GLASS, Mark, is_reserved, parse_mark


def confirm_tenant(client: Client) -> None:
    """Refuse the keys of any tenant but the one that the connection names, if it names one."""
    wanted = client.connection.tenant
    if wanted and not client.tenant:
        me = own_user(client)
        client.tenant = me.container_uuid if me else None
    if wanted and not client.tenant:
        list_users(client)
    if wanted and wanted != (client.tenant or "").lower():
        found = f"the tenant {client.tenant}" if client.tenant else "a tenant that does not give its UUID"
        raise RefusedError(
            f"This run is for the tenant {wanted}, but the keys belong to {found} at {client.connection.url}. "
            "Nothing was changed. Check the keys, the url and tenant."
        )


_last_index: list[NameIndex[User]] = []


def _indexed(users: list[User]) -> NameIndex[User]:
    """The items of a loop bring the very same records, which are much quicker to compare than to index."""
    if not _last_index or list(_last_index[0]) != users:
        _last_index[:] = [NameIndex("user", users, lambda user: user.username)]
    return _last_index[0]


class OrdinaryGroups(NameIndex[Group]):
    """The groups that a list or a file can give, which no mark is."""

    def __init__(self, groups: Iterable[Group]) -> None:
        super().__init__("group", (group for group in groups if not parse_mark(group.name)), lambda group: group.name)

    def find(self, name: str) -> Group | None:
        found = super().find(name)
        mark = None if found else parse_mark(name)
        if mark:
            way = "Add the account with tenable_group." if mark.kind == BREAK_GLASS else "Leave it out."
            raise InputError(f"{name!r} is a mark, which this collection keeps for itself, and cannot be given. {way}")
        return found


class Directory:
    def __init__(self, client: Client, users: list[User] | None = None) -> None:
        self.client = client
        self.users = _indexed(list_users(client) if users is None else users)
        # With a lesser key, the only user is the key's own.
        self.is_self_service = False
        self._named_roles: dict[str, Role] = {}
        self._unknown_roles: dict[str, str] = {}
        self._groups_failure: TenableError | None = None
        self._member_ids: dict[int, frozenset[int]] = {}
        # The groups that this run has found or made for the marks that it writes.
        self.mark_groups: dict[Mark, Group] = {}

    @classmethod
    def allowing_self_service(cls, client: Client, username: str | None) -> Directory:
        """The whole tenant, or with a lesser key just its own user, if that is who is meant."""
        try:
            return cls(client)
        except ForbiddenError:
            me = own_user(client)
            if me is None or (username and fold(username) != fold(me.username)):
                raise
        directory = cls(client, [me])
        directory.is_self_service = True
        directory.own_user = me
        return directory

    @cached_property
    def tenant_id(self) -> str:
        known = next((user.container_uuid for user in self.users if user.container_uuid), None)
        return known or hashlib.sha256(self.client.connection.url.encode()).hexdigest()[:32]

    @cached_property
    def accounts(self) -> dict[object, User]:
        """By UUID, and by number."""
        return {key: user for user in self.users for key in (user.uuid, user.id)}

    @cached_property
    def own_user(self) -> User | None:
        return own_user(self.client)

    @cached_property
    def own_uuid(self) -> str | None:
        return self.own_user.uuid if self.own_user else None

    @cached_property
    def all_groups(self) -> list[Group]:
        """A failure is remembered, or each leaver's disable would wait for it anew."""
        try:
            if not self._groups_failure:
                return list_groups(self.client)
        except TenableError as error:
            if self.is_self_service and isinstance(error, ForbiddenError):
                return []
            self._groups_failure = error
        raise self._groups_failure

    @property
    def has_read_groups(self) -> bool:
        return "all_groups" in vars(self)

    @cached_property
    def groups(self) -> NameIndex[Group]:
        return OrdinaryGroups(self.all_groups)

    @cached_property
    def _groups_by_uuid(self) -> dict[str, Group]:
        return {group.uuid: group for group in self.groups if not group.is_all_users}

    def groups_of(self, user: User) -> list[Group]:
        """By name, without All Users and without marks."""
        if user.group_uuids == frozenset():
            return []
        known = self._groups_by_uuid
        if user.group_uuids is None:
            groups = [group for group in known.values() if self._is_member(user, group)]
        else:
            groups = [known[uuid] for uuid in user.group_uuids if uuid in known]
        return sorted(groups, key=lambda group: fold(group.name))

    @cached_property
    def marks(self) -> list[Mark]:
        return list(filter(None, (parse_mark(group.name, group) for group in self.all_groups)))

    def marks_of(self, user: User) -> list[Mark]:
        """Costs no request for someone who is in no group."""
        if user.group_uuids is None:
            return [mark for mark in self.marks if mark.group and self._is_member(user, mark.group)]
        places = [self._mark_places[uuid] for uuid in user.group_uuids if uuid in self._mark_places]
        return [self.marks[place] for place in sorted(places)]

    @cached_property
    def _mark_places(self) -> dict[str, int]:
        return {mark.group.uuid: place for place, mark in enumerate(self.marks) if mark.group}

    def marks_view(self, user: User) -> list[dict[str, Any]]:
        return self.view_of(self.marks_of(user))

    def view_of(self, marks: Sequence[Mark]) -> list[dict[str, Any]]:
        """As tasks return them. Only a loan of or from a custom role costs a request."""
        roles = (self.definition(role) for mark in marks for role in (mark.role, mark.then) if role)
        names = {each.role.uuid: each.role.name for each in roles if each}
        return [mark.view(names) for mark in sorted(marks, key=lambda mark: mark.name)]

    def unreadable_marks(self) -> list[str]:
        """The names of the groups that have the prefix of a mark and are none, if the groups have been read."""
        return self._unreadable_marks if self.has_read_groups else []

    @cached_property
    def _unreadable_marks(self) -> list[str]:
        return [group.name for group in self.all_groups if is_reserved(group.name) and not parse_mark(group.name)]

    def _is_member(self, user: User, group: Group) -> bool:
        if user.group_uuids is not None or self.is_self_service or group.user_count == 0:
            return group.uuid in (user.group_uuids or ())
        if group.id not in self._member_ids:
            self._member_ids[group.id] = member_ids(self.client, group)
        return user.id in self._member_ids[group.id]

    @cached_property
    def roles(self) -> list[RoleDefinition]:
        return list_roles_if_offered(self.client)

    def definition(self, role: Role) -> RoleDefinition | None:
        """Of a custom role. A built-in one costs no request."""
        return None if role.level is not None else next((d for d in self.roles if d.role.uuid == role.uuid), None)

    def manages_access(self, role: Role) -> bool:
        """Whoever can manage access can make themselves an administrator, and so counts as one."""
        definition = self.definition(role)
        return role.level == ADMINISTRATOR or bool(definition and MANAGE_ACCESS in definition.privileges)

    @cached_property
    def _held_roles(self) -> dict[str, Role]:
        held = {user.role.uuid: user.role for user in self.users if user.role.uuid}
        return {fold(key): role for role in held.values() for key in (role.name, role.uuid or "")}

    def role(self, name: str) -> Role:
        """A role by any of its names. One that is built in, or that someone holds, costs no request."""
        return self._named_roles.get(name) or self._named_roles.setdefault(name, self._find_role(name))

    def _find_role(self, name: str) -> Role:
        number = int(float(name)) if re.fullmatch(r"[0-9]{1,2}(\.0*)?", name) else None
        level = number if number in BUILT_IN_NAMES else built_in_level(name)
        # "Standard User" is the built-in role unless a custom one has that name.
        if level is not None and not name.lower().endswith("user"):
            return self._built_in(level)
        key = fold(name)
        if key in self._held_roles:
            return self._held_roles[key]
        for definition in self.roles:
            if key in (fold(definition.role.name), fold(definition.role.uuid or "")):
                return definition.role
        if level is not None:
            return self._built_in(level)
        if name not in self._unknown_roles:
            self._unknown_roles[name] = self._explain_unknown_role(name)
        raise UnknownNameError(self._unknown_roles[name])

    def with_uuid(self, role: Role) -> Role:
        if role.uuid or role.level is None:
            return role
        return replace(role, uuid=next((d.role.uuid for d in self.roles if d.role.level == role.level), None))

    def _built_in(self, level: int) -> Role:
        held = self._held_roles.get(fold(BUILT_IN_NAMES[level]))
        return held if held and held.level == level else built_in(level)

    def _explain_unknown_role(self, name: str) -> str:
        fixed = {re.sub(r"\W", "_", spelled.lower()): level for level, spelled in BUILT_IN_NAMES.items()}
        custom = [definition.role.name for definition in self.roles if definition.role.level is None]
        return (
            f"There is no role {name!r}.{did_you_mean(name, [*fixed, *custom])} The built-in roles are "
            f"{', '.join(f'{spelled} ({level})' for spelled, level in fixed.items())}. "
            f"Custom roles: {join_truncated(custom) or 'none'}."
        )
