# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""From what is and what is wanted, to what must be done. Nothing here reads or writes."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from .._api.groups import Group
from .._api.roles import BASIC, Role, built_in, may_lower
from .._api.user_records import Authorizations, TwoFactor, User
from .._errors import InputError
from .current import Loan, PlanInput, wanted_authorizations
from .fields import PROFILE, DesiredTwoFactor, DesiredUser
from .marks import Mark, is_reserved


@dataclass(frozen=True)
class PasswordChange:
    # None: generate one, and write it to `file` first.
    secret: str | None = field(repr=False)
    temporary: bool
    file: str | None = None
    current: str | None = field(default=None, repr=False)
    # "awaited" or "different": the reason for it, which is looked at again once it is this fork's turn.
    only_if: str | None = None


@dataclass(frozen=True)
class UserPlan:
    """``before`` is None for an account to create, and ``after`` for one to delete."""

    username: str
    before: User | None
    after: User | None
    profile: dict[str, Any] = field(default_factory=dict)
    assign_role: Role | None = None
    set_enabled: bool | None = None
    groups_before: tuple[Group, ...] = ()
    join: tuple[Group, ...] = ()
    leave: tuple[Group, ...] = ()
    # Memberships that `exact` would have removed.
    unlisted_groups: int = 0
    # Only the ways in that change. The others are read just before the write.
    authorizations: Authorizations | None = None
    mfa_before: bool | None = None
    set_mfa: bool | None = None
    two_factor: TwoFactor | None = None
    initial_password: str | None = field(default=None, repr=False)
    password: PasswordChange | None = None
    successor: User | None = None
    waive: tuple[str, ...] = ()
    is_pending: bool = False
    notes: tuple[str, ...] = ()
    mark: tuple[Mark, ...] = ()
    unmark: tuple[Mark, ...] = ()
    loan: Loan | None = None
    # The rules or columns behind the plan, and the one behind the role.
    cause: tuple[str, ...] = ()
    role_cause: str | None = None
    guess: str | None = None

    @property
    def creates(self) -> bool:
        return self.before is None and self.after is not None

    @property
    def leaves_without_password(self) -> bool:
        """A new account that may log in by password, and has none that anybody knows."""
        is_sso_only = self.authorizations is not None and self.authorizations.password_permitted is False
        return self.creates and not (is_sso_only or self.initial_password or self.password)

    @property
    def deletes(self) -> bool:
        return self.before is not None and self.after is None

    @property
    def disables(self) -> bool:
        return self.before is not None and self.set_enabled is False

    @property
    def demotes(self) -> bool:
        return bool(self.before and self.after and may_lower(self.before.role, self.after.role))

    @property
    def promotes(self) -> bool:
        if self.after is None:
            return False
        if self.before is None or not self.before.enabled:
            return self.after.is_active_administrator
        return not self.before.role.same_as(self.after.role) and not self.demotes

    @property
    def removes_administrator(self) -> bool:
        was = self.before is not None and self.before.is_active_administrator
        return was and not (self.after and self.after.is_active_administrator)

    @property
    def raises_role_later(self) -> bool:
        """A new account is made as Basic, and gets a lent role only once it has the mark that ends the loan."""
        return bool(self.mark and self.creates and self.profile["permissions"] != BASIC)

    @cached_property
    def requests(self) -> int:
        """How many requests applying it takes, if none has to be repeated."""
        total = int(self.creates or self.deletes or bool(self.profile)) + len(self.join) + len(self.leave)
        # An update sends the name and the email, so it reads them first unless it changes both.
        total += bool(self.before and self.profile and not {"name", "email"} <= self.profile.keys())
        total += 2 * len(self.mark) + 4 * len(self.unmark) + 2 * self.raises_role_later
        total += (self.assign_role is not None) + (self.set_enabled is not None) + 2 * (self.two_factor is not None)
        total += bool(self.before and self.two_factor)
        if self.authorizations is not None:
            total += 1 if len(self.authorizations.known()) == 3 else 2
        return total + (self.password is not None)


def plan_user(case: PlanInput) -> UserPlan:
    desired, before = case.desired, case.user
    if desired.state == "absent":
        return UserPlan(
            before.username if before else desired.username,
            before,
            None,
            set_enabled=False if before and before.enabled else None,
            successor=case.successor,
            waive=desired.waive or (),
            notes=case.notes,
        )

    if before is None and not desired.provenance.may_create:
        return UserPlan(desired.username, None, None)

    start = before or _blank_account(desired.username)
    profile, assign_role = _plan_profile(case, start)
    join, leave, unlisted = _plan_groups(case)
    set_mfa = desired.mfa_required if desired.mfa_required != case.mfa_receipt else None
    ways = start.authorizations
    other_ways = {way: wish for way, wish in wanted_authorizations(desired).items() if wish != getattr(ways, way)}
    two_factor = _plan_two_factor(desired.two_factor, start.two_factor or TwoFactor()) if desired.two_factor else None
    set_enabled = desired.enabled if desired.enabled != start.enabled else None
    initial_password, password = _plan_password(case)
    changes_sign_in = bool(other_ways) or set_mfa is not None

    changes: dict[str, Any] = {key: value for key, value in profile.items() if key != "permissions"}
    if case.role and (assign_role or "permissions" in profile):
        changes["role"] = case.role
    if set_enabled is not None:
        changes["enabled"] = set_enabled
    if changes_sign_in:
        changes["authorizations"] = replace(ways, **other_ways)
    if two_factor:
        changes["two_factor"] = two_factor
    if password and start.locked:
        changes["locked"] = False
    saml_notes = [
        f"The group {group.name!r} is managed by SAML: the next single sign-on may undo this change of its members."
        for group in join + leave
        if group.managed_by_saml
    ]
    return UserPlan(
        start.username,
        before,
        replace(start, **changes) if changes else start,
        profile=profile,
        assign_role=assign_role,
        set_enabled=set_enabled,
        groups_before=case.current_groups,
        join=join,
        leave=leave,
        unlisted_groups=unlisted,
        authorizations=Authorizations(**other_ways) if changes_sign_in else None,
        mfa_before=case.mfa_receipt,
        set_mfa=set_mfa,
        two_factor=two_factor,
        initial_password=initial_password,
        guess=desired.provenance.guess,
        password=password,
        is_pending=case.is_pending,
        notes=(*case.notes, *saml_notes),
        mark=case.mark,
        unmark=case.unmark,
        loan=case.loan,
    )


def plan_disable(user: User) -> UserPlan:
    return plan_user(PlanInput(DesiredUser(user.username, enabled=False), user))


def _blank_account(username: str) -> User:
    """What Tenable makes of a username alone."""
    return User(0, "", username, built_in(BASIC), True, username, None, username, "local", frozenset(), locked=False)


def _plan_profile(case: PlanInput, start: User) -> tuple[dict[str, Any], Role | None]:
    desired, role, is_new = case.desired, case.role, case.user is None
    profile: dict[str, Any] = {}
    for name, (attribute, form) in PROFILE.items():
        if (wanted := getattr(desired, name)) is not None:
            held = start.email or start.username if attribute == "email" else getattr(start, attribute)
            if is_new or held is None or form(wanted) != form(held):
                profile[attribute] = wanted
    if is_new:
        profile["permissions"] = BASIC if role is None or role.level is None else role.level
        return profile, role if role and role.level is None else None
    if role is None or role.same_as(start.role):
        return profile, None
    if role.level is None or (start.role.level is None and role.uuid):
        return profile, role
    return {**profile, "permissions": role.level}, None


def _plan_groups(case: PlanInput) -> tuple[tuple[Group, ...], tuple[Group, ...], int]:
    if case.groups is None:
        return (), (), 0
    mode = case.desired.groups_mode or "add"
    if mode == "remove" and any(group.is_all_users for group in case.groups):
        raise InputError("Everyone is in All Users, and nobody can be removed from it.")
    listed = {group.uuid: group for group in case.groups if not group.is_all_users}
    if mode == "remove":
        return (), tuple(group for group in case.current_groups if group.uuid in listed), 0
    held = {group.uuid for group in case.current_groups}
    join = tuple(group for uuid, group in listed.items() if uuid not in held)
    unlisted = tuple(group for group in case.current_groups if group.uuid not in listed and not is_reserved(group.name))
    return (join, unlisted, 0) if mode == "exact" else (join, (), len(unlisted))


def _plan_two_factor(wanted: DesiredTwoFactor, current: TwoFactor) -> TwoFactor | None:
    given = {key: value for key, value in vars(wanted).items() if value is not None and key != "enabled"}
    if wanted.enabled is False:
        given.update(sms_enabled=False, email_enabled=False)
    after = replace(current, **given)
    if wanted.enabled and not after.enabled:
        raise InputError("two_factor.enabled needs a channel. Set sms_enabled with sms_phone, or email_enabled.").about(
            "two_factor"
        )
    if after.sms_enabled and not after.sms_phone:
        raise InputError("two_factor.sms_enabled needs sms_phone, such as '+12025550123'.").about("two_factor")
    # With both channels off, Tenable need not keep the number, so it is no reason to write.
    return after if after != current and (after.enabled or current.enabled) else None


def _plan_password(case: PlanInput) -> tuple[str | None, PasswordChange | None]:
    """The password to create the account with, and the one to set afterwards."""
    desired, user = case.desired, case.user
    if desired.password is None and case.password_file is None:
        return None, None
    change = PasswordChange(desired.password, bool(desired.require_password_change), case.password_file)
    if user is None:
        # Only a change of password can make it temporary, so such an account starts with a throwaway.
        return (None, change) if change.temporary else (desired.password, None)
    if desired.update_password == "always":
        return None, change
    if case.awaits_password and change.temporary:
        return None, replace(change, only_if="awaited")
    return None, None
