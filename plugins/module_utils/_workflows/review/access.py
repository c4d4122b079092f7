# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What each account may do, and how it comes by that."""

from __future__ import annotations

from dataclasses import dataclass

from ..._api.permissions import Permission
from .graph import ALL_USERS, role_id, subject_id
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
