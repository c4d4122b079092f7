# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Everything the planner needs to know about one person. Gathering it is the only step of planning that reads."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

from .._api.groups import Group
from .._api.roles import BASIC, Role
from .._api.sign_in import get_authorizations
from .._api.user_records import Authorizations, User
from .._directory import Directory
from .._errors import InputError, UnknownNameError
from .desired import check_username
from .fields import DesiredUser
from .marks import Mark
from .receipts import Receipts

T = TypeVar("T")
_WAYS = tuple(vars(Authorizations()))


@dataclass(frozen=True)
class Loan:
    """What a plan has to say of a lent role."""

    # If the plan ends the loan: the role that the account had without it, and whether its time has run out.
    ordinary_role: Role | None = None
    is_due: bool = False
    words: str | None = None


@dataclass(frozen=True)
class PlanInput:
    desired: DesiredUser
    user: User | None
    role: Role | None = None
    groups: tuple[Group, ...] | None = None
    current_groups: tuple[Group, ...] = ()
    successor: User | None = None
    mfa_receipt: bool | None = None
    # This kind of task created the account, and was cut off before it was set up.
    is_pending: bool = False
    awaits_password: bool = False
    # Where to put a generated password. Without it, a password that was not given is thrown away.
    password_file: str | None = None
    notes: tuple[str, ...] = ()
    # The role that follows the entry's elevated one.
    later_role: Role | None = None
    mark: tuple[Mark, ...] = ()
    unmark: tuple[Mark, ...] = ()
    loan: Loan | None = None


def wanted_authorizations(desired: DesiredUser) -> dict[str, bool]:
    return {name: wish for name in _WAYS if (wish := getattr(desired, name)) is not None}


def gather_input(directory: Directory, receipts: Receipts, desired: DesiredUser, lenient: bool = False) -> PlanInput:
    """Look up every name. With ``lenient``, an unknown one is noted and assumed to be on its way."""
    notes: list[str] = []
    problems: list[str] = []
    # Nobody edits an export, so the way out of a fault in a roster's row is an option of the roster.
    because = desired.provenance.because

    def look_up(find: Callable[[str], T], name: str, stand_in: Callable[[], T], key: str = "") -> T:
        try:
            return find(name)
        except UnknownNameError as error:
            if lenient:
                notes.append(f"{error.msg} Check mode assumes that an earlier task creates it.")
            elif str(because.get(key)).startswith("the column"):
                problems.append(f"{error.msg} Translate it with values, or ignore it with columns: {{{key}: false}}.")
            else:
                problems.append(error.msg)
            return stand_in()

    user = directory.users.find(desired.username)
    if user is None and not desired.provenance.may_create:
        return PlanInput(desired, None)
    if user is None:
        try:
            check_username(desired.username)
        except InputError as error:
            problems.append(error.msg)
            problems += [f"To go on without the row, set skip: {{username: {desired.username!r}}}."] if because else []
    role = later_role = groups = successor = None
    if desired.state == "absent":
        if user and desired.successor:
            stand_in = User(0, "", desired.successor, user.role, True)
            successor = look_up(directory.users.require, desired.successor, lambda: stand_in)
    else:
        if desired.role is not None:
            named = desired.role
            role = look_up(directory.role, named, lambda: Role(named, None), "role")
        if desired.expiry.later_role:
            later = desired.expiry.later_role
            later_role = look_up(directory.role, later, lambda: Role(later, None))
        if desired.groups is not None:
            groups = tuple(
                look_up(directory.groups.require, name, lambda name=name: Group(-1, name, name), "groups")  # type: ignore[misc]
                for name in desired.groups
            )
    if problems:
        raise InputError(" ".join(problems))
    if user is None or desired.state == "absent":
        return PlanInput(desired, user, role, groups, successor=successor, notes=tuple(notes), later_role=later_role)

    wanted, known = wanted_authorizations(desired), user.authorizations.known()
    # With every known way in closed, it depends on the unknown one whether any access is left.
    if not wanted.keys() <= known.keys() or (wanted and len(known) < 3 and not any({**known, **wanted}.values())):
        user = replace(user, authorizations=get_authorizations(directory.client, user))
        known = user.authorizations.known()
    may_write_sign_in = desired.mfa_required is not None or not wanted.items() <= known.items()
    return PlanInput(
        desired,
        user,
        # Leaving a custom role goes by the new role's UUID.
        directory.with_uuid(role) if role and user.role.level is None else role,
        groups,
        current_groups=() if groups is None else tuple(directory.groups_of(user)),
        mfa_receipt=receipts.mfa_required(user) if may_write_sign_in else None,
        is_pending=receipts.is_pending(user),
        awaits_password=receipts.awaits_password(user),
        notes=tuple(notes),
        later_role=later_role,
    )


def awaits_custom_role(user: User, role: Role | None) -> bool:
    """An account is created as Basic, and gets a custom role in a second request."""
    return role is not None and role.level is None and user.role.level == BASIC
