# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The one record of something that a task is about to change. Rules, renderers and the journal read nothing else."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from .._api.groups import Group
from .._api.roles import Role, RoleDefinition
from .._api.user_records import User

ACTIONS = ("create", "update", "enable", "disable", "delete")
# Each setting that changes, with its value "before" and "after". It never holds a secret.
Fields = Mapping[str, Mapping[str, Any]]


@dataclass(frozen=True)
class Impact:
    """What a change does to one account. ``before`` is None for a new one, and ``after`` for one that is deleted."""

    before: User | None
    after: User | None
    joins: Sequence[Group] = ()
    leaves: Sequence[Group] = ()
    # Whatever else it is given, such as "a password".
    gets: Sequence[str] = ()
    role_cause: str | None = None
    # For the end of a loan: the role that the account had without it, and whether its time has run out.
    ordinary_role: Role | None = None
    is_due: bool = False
    # It is lent a role, and so will lose it.
    is_lent: bool = False
    # What a roster only guesses about its access or its role, and how to make sure.
    guess: str | None = None
    # The secrets that are ended and given to nobody anew, such as "the API keys".
    loses: Sequence[str] = ()


@dataclass(frozen=True)
class Change:
    kind: str
    name: str
    action: str
    # None until Tenable has made the thing, and for a setting of the whole tenant.
    uuid: str | None = None
    fields: Fields = field(default_factory=dict)
    # The rules or columns behind it.
    cause: Sequence[str] = ()
    impacts: Sequence[Impact] = ()
    # What a custom role becomes, which changes the access of all who hold it.
    role: RoleDefinition | None = None
    # For the deletion of an account.
    successor: User | None = None
    waive: Sequence[str] = ()
    # All its settings afterwards, or for a deletion before, where the changed ones alone would mislead a reader.
    whole: Mapping[str, Any] = field(default_factory=dict)
    # What goes into the plan's id. Approvals outlast an upgrade, so its form is fixed. None needs no approval.
    identity: Any = None

    @property
    def key(self) -> tuple[str, str]:
        return self.kind, self.name


def differences(before: Mapping[str, Any], after: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """The ``Fields`` of two sets of settings."""
    pairs = ((key, before.get(key), after.get(key)) for key in {**before, **after})
    return {key: {"before": was, "after": becomes} for key, was, becomes in pairs if was != becomes}
