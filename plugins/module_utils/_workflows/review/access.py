# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What each account may do, and how it comes by that."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property

from ..._api.permissions import Permission
from ..._api.roles import ADMINISTRATOR, BUILT_IN_NAMES, Role, built_in
from .findings import ways_in
from .graph import ALL_USERS, object_id, role_id, subject_id
from .snapshot import Account, Snapshot


@dataclass(frozen=True)
class Grant:
    permission: Permission
    # Such as "directly" or "through Auditors".
    how: str


class Grants:
    def __init__(self, snapshot: Snapshot) -> None:
        self._given: dict[str, list[Permission]] = {}
        self._known: dict[tuple[tuple[str, str], ...], list[Grant]] = {}
        for permission in snapshot.permissions:
            for subject in permission.subjects:
                self._given.setdefault(subject_id(subject), []).append(permission)

    def of(self, account: Account) -> list[Grant]:
        """By name. Thousands of accounts share a few dozen of these lists."""
        user = account.user
        holders = (
            (f"user:{user.uuid}", "directly"),
            (role_id(user.role), "through the role"),
            *((f"group:{group.uuid}", f"through {group.name}") for group in account.groups),
            (ALL_USERS, "through All Users"),
        )
        key = tuple(holder for holder in holders if holder[0] in self._given)
        if key not in self._known:
            found: dict[tuple[str, str], tuple[Permission, dict[str, None]]] = {}
            for holder, how in key:
                for permission in self._given[holder]:
                    found.setdefault((str(permission.name), str(permission.uuid)), (permission, {}))[1][how] = None
            self._known[key] = [Grant(found[name][0], " and ".join(found[name][1])) for name in sorted(found)]
        return self._known[key]


@dataclass(frozen=True)
class Rank:
    """A role, with what it takes to compare it with another."""

    key: str
    name: str
    level: int | None
    # None if they could not be read, and none at all for a role that is disabled.
    privileges: Sequence[str] | None

    def is_within(self, other: Rank) -> bool:
        """Whether this role is known to allow nothing that the other does not."""
        if self.level is not None and other.level is not None:
            return self.level <= other.level
        if other.level == ADMINISTRATOR or self.level == ADMINISTRATOR:
            return other.level == ADMINISTRATOR
        if self.privileges is None or other.privileges is None:
            return self.key == other.key
        return bool(self.privileges or self.key == other.key) and set(self.privileges) <= set(other.privileges)


@dataclass(frozen=True)
class Access:
    """All that a decision to keep an account covers."""

    role: Rank
    # Names, by UUID.
    groups: Mapping[str, str]
    # Each part of a permission and each way to sign in, with the words for it.
    others: Mapping[str, str]

    @cached_property
    def id(self) -> str:
        return hashlib.sha256(json.dumps(asdict(self), sort_keys=True).encode()).hexdigest()[:16]

    def gained_since(self, shown: Access) -> list[str]:
        role = (
            f"more privileges in {self.role.name}" if self.role.key == shown.role.key else f"the role {self.role.name}"
        )
        gains = [
            *([] if self.role.is_within(shown.role) else [role]),
            *(f"the group {name}" for uuid, name in self.groups.items() if uuid not in shown.groups),
            *(words for key, words in self.others.items() if key not in shown.others),
        ]
        return list(dict.fromkeys(gains))


class Accesses:
    def __init__(self, snapshot: Snapshot) -> None:
        self.grants = Grants(snapshot)
        self._privileges = {role_id(one.role): one.privileges if one.enabled else () for one in snapshot.roles}
        self.roles = [*map(built_in, BUILT_IN_NAMES), *(one.role for one in snapshot.roles if one.role.level is None)]
        self._known: dict[object, Access] = {}

    def rank(self, role: Role) -> Rank:
        return Rank(role_id(role), role.name, role.level, self._privileges.get(role_id(role)))

    def lower_roles(self, held: Rank) -> list[Role]:
        ranks = ((role, self.rank(role)) for role in self.roles)
        return [role for role, rank in ranks if rank.key != held.key and rank.privileges != () and rank.is_within(held)]

    def of(self, account: Account) -> Access:
        grants = self.grants.of(account)
        key = (account.user.role, account.groups, account.user.authorizations, id(grants))
        if key not in self._known:
            others = {
                f"{permission.uuid} {part}": f"the permission {permission.name}"
                for permission in (grant.permission for grant in grants)
                for part in (*permission.actions, *map(object_id, permission.objects))
            }
            # Where a password works, the user list does not say whether single sign-on does too.
            others.update(
                {way: f"sign-in by {way}" for way, is_open in ways_in(account).items() if is_open is not False}
            )
            groups = {group.uuid: group.name for group in account.groups}
            self._known[key] = Access(self.rank(account.user.role), groups, others)
        return self._known[key]
