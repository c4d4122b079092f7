# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Plan a list of entries, and report every bad one together."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from .._directory import Directory
from .._errors import InputError, TenableError
from .._names import fold, join_truncated
from .current import PlanInput, awaits_custom_role, gather_input
from .desired import parse_entry
from .fields import PROFILE, DesiredUser
from .passwords import may_hold_password
from .plan import UserPlan
from .receipts import Receipts


class EntriesError(InputError):
    """``faults`` has the number of each bad entry, from 1, with its username and its error."""

    def __init__(self, faults: list[tuple[int, str, InputError]]) -> None:
        listing = InputError.listing(_describe(faults))
        super().__init__(listing.msg, **listing.details)
        self.faults = faults

    def reworded(self, msg: str, kind: type[TenableError] | None = None) -> TenableError:
        return (kind or InputError)(msg, **self.details)


def plan_entries(entries: Any, plan_one: Callable[[DesiredUser], UserPlan]) -> list[UserPlan]:
    if not isinstance(entries, list):
        raise InputError(f"users must be a list, not {type(entries).__name__}.")
    plans, faults = [], []
    first_seen: dict[str, int] = {}
    for number, entry in enumerate(entries, 1):
        username = entry.get("username") if isinstance(entry, Mapping) else entry
        username = username.strip() if isinstance(username, str) else ""
        try:
            if username and first_seen.setdefault(fold(username), number) != number:
                raise InputError(f"The same user as entry {first_seen[fold(username)]}. List each person once.")
            plans.append(plan_one(parse_entry(entry)))
        except InputError as error:
            if error.status:
                raise
            faults.append((number, username, error))
    if faults:
        raise EntriesError(faults)
    return plans


def _describe(faults: list[tuple[int, str, InputError]]) -> list[str]:
    # Mistyped YAML arrives cut at every comma and line end, so the rest of a password may be in any other entry.
    if any(may_hold_password(username) for _number, username, _error in faults):
        numbers = join_truncated(str(number) for number, _username, _error in faults)
        return [
            f"{'Entry' if len(faults) == 1 else 'Entries'} {numbers} cannot be used. The text is not shown, because "
            "what stands in place of a username looks like a password. Give each person as a username alone, or "
            "as a dictionary in a list, and check the brackets."
        ]
    return [f"Entry {number}{f' ({name})' if name else ''}: {error.msg}" for number, name, error in faults]


def gather_with_defaults(
    directory: Directory, receipts: Receipts, desired: DesiredUser, defaults: DesiredUser
) -> PlanInput:
    """Defaults are for new accounts, and for those whose creation was cut off."""
    user = directory.users.find(desired.username)
    if user is None:
        return gather_input(directory, receipts, desired.filled_from(defaults))
    if receipts.is_pending(user):
        # The request that made the account carried these, so a difference now is somebody's later decision.
        role = defaults.role if defaults.role and awaits_custom_role(user, directory.role(defaults.role)) else None
        enabled = False if defaults.enabled is False and not user.last_activity else None
        done: dict[str, Any] = dict.fromkeys((*PROFILE, "update_password"))
        desired = desired.filled_from(replace(defaults, **done, role=role, enabled=enabled))
    return gather_input(directory, receipts, desired)


def check_defaults(directory: Directory, defaults: DesiredUser) -> None:
    """A mistake here should show today, not on the day that someone joins."""
    if defaults.role is not None:
        directory.role(defaults.role)
    for name in defaults.groups or ():
        directory.groups.require(name)
