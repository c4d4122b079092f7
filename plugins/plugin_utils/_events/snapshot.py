# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""A tenant's users at one poll."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ...module_utils._api.groups import Group
from ...module_utils._api.user_records import User
from ...module_utils._names import fold
from ...module_utils._users.marks import parse_mark
from ...module_utils._users.views import user_view


@dataclass(frozen=True)
class Account:
    # The user as events show one, less the groups: their names are looked up late, because they can change.
    fields: dict[str, Any]
    group_uuids: frozenset[str]
    # None for a custom role.
    role_level: int | None

    @classmethod
    def of(cls, user: User, group_uuids: frozenset[str]) -> Account:
        fields = {**user_view(user, ()), **vars(user.authorizations)}
        del fields["groups"]
        return cls(fields, group_uuids, user.role.level)

    def view(self, groups: Mapping[str, Group]) -> dict[str, Any]:
        names = sorted((groups[uuid].name if uuid in groups else uuid for uuid in self.group_uuids), key=fold)
        marks = [mark.view({}) for mark in map(parse_mark, names) if mark]
        return {**self.fields, "groups": [name for name in names if not parse_mark(name)], "marks": marks}


@dataclass(frozen=True)
class Snapshot:
    """Accounts and groups are kept by UUID, so a new name is not a new thing and a reused name is."""

    tenant_id: str
    accounts: dict[str, Account]
    groups: dict[str, Group]
