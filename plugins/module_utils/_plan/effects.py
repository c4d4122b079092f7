# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What a plan as a whole does to each account, whether it changes the account, one of its groups or its role."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import cast

from .._api.roles import ADMINISTRATOR, MANAGE_ACCESS, Role, RoleDefinition, may_lower
from .._api.user_records import User
from .._directory import Directory
from .._names import fold
from .change import Change, Impact

WAYS_IN = {"api_permitted": "API use", "password_permitted": "password login", "saml_permitted": "single sign-on"}


@dataclass
class Effect:
    """The questions that rules ask. A custom role is looked up only where the answer depends on it."""

    impact: Impact
    directory: Directory
    # What the plan makes of custom roles, by UUID.
    new_roles: dict[str | None, RoleDefinition]
    changes: list[Change] = field(default_factory=list)

    @property
    def account(self) -> User:
        return cast(User, self.impact.before or self.impact.after)

    @property
    def username(self) -> str:
        return self.account.username

    @property
    def deletes(self) -> bool:
        return self.impact.after is None

    @property
    def disables(self) -> bool:
        before, after = self.impact.before, self.impact.after
        return bool(before and before.enabled and after and not after.enabled)

    @property
    def ends_access(self) -> bool:
        before, after = self.impact.before, self.impact.after
        if before is None or not before.enabled:
            return False
        if after is None or not after.enabled:
            return True
        return self._may_matter and self._has_access(before, False) and not self._has_access(after, True)

    @property
    def demotes(self) -> bool:
        return self.impact.before is not None and self._lowers(self.impact.before.role)

    @property
    def is_removal(self) -> bool:
        """The end of a loan is none, since it was decided when the role was lent."""
        due = self.impact.ordinary_role if self.impact.is_due else None
        return self.deletes or self.ends_access or (self._lowers(due) if due else self.demotes)

    @property
    def lost_ways(self) -> list[str]:
        before, after = self.impact.before, self.impact.after
        if before is None or after is None:
            return []
        was, will_be = vars(before.authorizations), vars(after.authorizations)
        # An LDAP account does not log in with the password that Tenable has.
        to_ldap = after.type == "ldap" != before.type
        lost = [words for way, words in WAYS_IN.items() if was[way] and not will_be[way]]
        return lost + ["local login"] * to_ldap + list(self.impact.loses)

    @property
    def lost_privileges(self) -> set[str]:
        """Those that the custom role which the account keeps no longer has."""
        before, after = self.impact.before, self.impact.after
        if not (before and after and before.role.same_as(after.role) and after.role.uuid in self.new_roles):
            return set()
        old = self._definition(before.role, False)
        return set(old.privileges if old else ()) - set(self.new_roles[after.role.uuid].privileges)

    @property
    def takes_access(self) -> bool:
        return bool(self.deletes or self.ends_access or self.demotes or self.impact.leaves or self.lost_ways)

    @property
    def removes_administrator(self) -> bool:
        """Of the built-in role alone, as no custom one is sure to do all that an administrator must."""
        before, after = self.impact.before, self.impact.after
        return bool(before and is_administrator(before) and not (after and is_administrator(after)))

    @property
    def why_administrator(self) -> str | None:
        """The cause, if the account could not manage access before and can afterwards."""
        before, after = self.impact.before, self.impact.after
        ordinary = self.impact.ordinary_role
        if after is None or not (self._may_matter or ordinary):
            return None
        if (self.disables and before and before.role.same_as(after.role)) or not self._manages_access(after.role, True):
            return None
        if ordinary and not self._manages_access(ordinary, False):
            return self.impact.role_cause or f"keeps the role {after.role.name} for good"
        if before is None or not before.role.same_as(after.role):
            gains_entry = before and self._has_access(after, True) > self._has_access(before, False)
            was_one = before and self._manages_access(before.role, False) and not gains_entry
            return None if was_one else self.impact.role_cause or f"the role {after.role.name}"
        if not self._manages_access(before.role, False):
            return f"the role {after.role.name} gets {MANAGE_ACCESS}" if after.enabled else None
        if after.enabled and not before.enabled:
            return "enabled again by reenable"
        return "can sign in again" if self._has_access(after, True) > self._has_access(before, False) else None

    @property
    def _may_matter(self) -> bool:
        before, after = self.impact.before, self.impact.after
        if before is None or after is None or after.role.uuid in self.new_roles:
            return True
        is_same = (before.enabled, before.authorizations) == (after.enabled, after.authorizations)
        return not (is_same and before.role.same_as(after.role))

    def _lowers(self, role: Role) -> bool:
        after = self.impact.after
        return after is not None and (
            may_lower(role, after.role) or (after.enabled and MANAGE_ACCESS in self.lost_privileges)
        )

    def _definition(self, role: Role, afterwards: bool) -> RoleDefinition | None:
        if role.level is not None:
            return None
        return (self.new_roles.get(role.uuid) if afterwards else None) or self.directory.definition(role)

    def _has_access(self, user: User, afterwards: bool) -> bool:
        definition = self._definition(user.role, afterwards)
        return user.can_sign_in and (definition is None or definition.enabled)

    def _manages_access(self, role: Role, afterwards: bool) -> bool:
        definition = self._definition(role, afterwards)
        return role.level == ADMINISTRATOR or bool(definition and MANAGE_ACCESS in definition.privileges)


def is_administrator(user: User) -> bool:
    return user.role.level == ADMINISTRATOR and user.can_sign_in


def effects_of(changes: Sequence[Change], directory: Callable[[], Directory]) -> list[Effect]:
    """``directory`` is not asked for if no change touches an account."""
    new_roles = {change.role.role.uuid: change.role for change in changes if change.role}
    found: dict[str, Effect] = {}
    for change in changes:
        for impact in change.impacts:
            effect = Effect(impact, directory(), new_roles)
            known = found.setdefault(effect.account.uuid or fold(effect.username), effect)
            if known is not effect:
                known.impact = _together(known.impact, impact)
            known.changes.append(change)
    return list(found.values())


def _together(first: Impact, second: Impact) -> Impact:
    """At most one of them changes the account's own record."""
    main = first if first.before is not first.after else second
    lists = {name: (*getattr(first, name), *getattr(second, name)) for name in ("joins", "gets", "loses")}
    return replace(main, leaves=tuple({*first.leaves, *second.leaves}), **lists)  # type: ignore[arg-type]


def new_administrators(effects: Iterable[Effect]) -> list[dict[str, str]]:
    causes = ((effect.username, effect.why_administrator) for effect in effects)
    return [{"username": username, "because": cause} for username, cause in causes if cause]
