# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Everything that a review looks at, read with a fixed number of requests."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import TypeVar

from ..._api.activity import creation_times
from ..._api.groups import Group
from ..._api.ownership import Ownership, names_as_owner, read_ownership
from ..._api.permissions import Permission, list_permissions
from ..._api.roles import ADMINISTRATOR, MANAGE_ACCESS, RoleDefinition, list_roles
from ..._api.user_records import User
from ..._directory import Directory
from ..._errors import AuthenticationError, TenableError
from ..._names import fold
from ..._times import to_iso
from ..._users.marks import BREAK_GLASS, LEFT, REVOKED, Mark
from ..._users.sparing import is_identity_exposures, protection

T = TypeVar("T")

# The parts that a review can do without, each with its name for people.
SECTIONS = {
    "groups": "Groups",
    "roles": "Role definitions",
    "permissions": "Permissions",
    "scans": "Scans",
    "web_app_scans": "Web App Scanning configurations",
    "activity_log": "Activity log",
}
SCAN_SECTIONS = ("scans", "web_app_scans")
PROTECTED = "protected"


@dataclass(frozen=True)
class Account:
    user: User
    # Without All Users.
    groups: tuple[Group, ...]
    marks: tuple[Mark, ...]
    created: datetime | None
    scheduled_scans: tuple[str, ...]
    # Whether the review runs on this account's key, which makes the review itself its last API use.
    is_own: bool
    # By the built-in role, or by a custom one with which its holder can give themselves any other.
    is_administrator: bool
    # Why no sweep disables it, if there is a reason that lasts.
    exemption: str | None


@dataclass(frozen=True)
class Snapshot:
    """A section in ``unreadable`` is empty here, and whoever shows it must say so instead."""

    tenant_id: str
    url: str
    taken: datetime
    accounts: Sequence[Account]
    groups: Sequence[Group]
    roles: Sequence[RoleDefinition]
    permissions: Sequence[Permission]
    unreadable: dict[str, str]

    @property
    def lacks_scans(self) -> bool:
        return any(section in self.unreadable for section in SCAN_SECTIONS)

    @property
    def depends_on_sso(self) -> bool:
        """Whether a failure of the identity provider would leave no administrator who can log in."""
        users = (account.user for account in self.accounts if account.user.is_active_administrator)
        return all(user.authorizations.password_permitted is False for user in users)

    def in_words(self, mark: Mark) -> str:
        if mark.kind == BREAK_GLASS:
            return "Break-glass account"
        if mark.kind == REVOKED:
            return "API keys revoked at offboarding"
        if mark.kind == LEFT:
            return f"Offboarding began on {mark.day}"
        loan = mark.view({entry.role.uuid: entry.role.name for entry in self.roles if entry.role.uuid})
        return f"{loan['role']} lent until {to_iso(mark.end)}, then {loan['then']}"

    def last_activity(self, account: Account) -> datetime | None:
        return self.taken if account.is_own else account.user.last_activity

    def after_disabling(self, uuids: Collection[str]) -> Snapshot:
        accounts = [
            replace(account, user=replace(account.user, enabled=False)) if account.user.uuid in uuids else account
            for account in self.accounts
        ]
        return replace(self, accounts=accounts)


def take_snapshot(directory: Directory, now: datetime, protected: Sequence[str], only_access: bool = False) -> Snapshot:
    """``only_access`` leaves out the scans and the times of creation."""
    client = directory.client
    unreadable: dict[str, str] = {}
    marks: dict[str, list[Mark]] = {}

    def attempt(section: str, read: Callable[[], T]) -> T | None:
        try:
            return read()
        except AuthenticationError:
            raise
        except TenableError as error:
            unreadable[section] = error.msg
            return None

    def read_groups() -> tuple[list[Group], dict[str, list[Group]]]:
        marks.update({user.uuid: directory.marks_of(user) for user in directory.users} if directory.marks else {})
        return list(directory.groups), {user.uuid: directory.groups_of(user) for user in directory.users}

    def exemption(user: User) -> str | None:
        if is_protected(user.username):
            return PROTECTED
        if user.uuid == own_uuid:
            return "the account that runs this review"
        if any(mark.kind == BREAK_GLASS for mark in marks.get(user.uuid, ())):
            return "kept for emergencies"
        if user.undeletable:
            return "marked undeletable by Tenable"
        is_made = "groups" not in unreadable and is_identity_exposures(directory, user)
        return "made by Tenable Identity Exposure" if is_made else None

    own_uuid, is_protected = directory.own_uuid, protection(protected)
    groups, memberships = attempt("groups", read_groups) or ([], {})
    roles = attempt("roles", lambda: list_roles(client)) or []
    permissions = attempt("permissions", lambda: list_permissions(client)) or []
    created = {} if only_access else attempt("activity_log", lambda: creation_times(client)) or {}
    ownership = read_ownership(client, () if only_access else SCAN_SECTIONS)
    unreadable.update(ownership.unreadable)
    scheduled = _scheduled_scans(ownership)
    managing = {entry.role.uuid for entry in roles if entry.enabled and MANAGE_ACCESS in entry.privileges}
    accounts = [
        Account(
            user,
            tuple(memberships.get(user.uuid, ())),
            tuple(marks.get(user.uuid, ())),
            created.get(fold(user.uuid)),
            scheduled(user),
            user.uuid == own_uuid,
            user.role.level == ADMINISTRATOR or user.role.uuid in managing,
            exemption(user),
        )
        for user in sorted(directory.users, key=lambda user: (fold(user.username), user.uuid))
    ]
    return Snapshot(directory.tenant_id, client.connection.url, now, accounts, groups, roles, permissions, unreadable)


def _scheduled_scans(ownership: Ownership) -> Callable[[User], tuple[str, ...]]:
    # Ownership.of walks every scan, which for every user would be quadratic.
    by_owner: dict[str, dict[tuple[str, str], str]] = {}
    for kind, items in ownership.objects.items():
        for item in items:
            for owner in item.owner if item.schedule else ():
                by_owner.setdefault(owner, {})[kind, str(item.id)] = str(item.name or item.id)

    def of(user: User) -> tuple[str, ...]:
        found: dict[tuple[str, str], str] = {}
        for name in names_as_owner(user):
            found.update(by_owner.get(name, {}))
        return tuple(sorted(found.values()))

    return of
