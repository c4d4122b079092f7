# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Shut every way into the accounts. Each step is judged, sent and reported by itself, so none stops another."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import cast

from ..._api.api_keys import end_keys
from ..._api.roles import BASIC, assign_role, built_in
from ..._api.sign_in import ReusedPasswordError, change_password
from ..._api.user_records import User
from ..._api.users import list_users, set_enabled, update_user
from ..._directory import Directory
from ..._errors import AuthenticationError, BrokenReplyError, RefusedError, TenableError
from ..._plan.change import Change, Impact, differences
from ..._plan.gate import Gate
from ..._users.passwords import generate_password
from ..._users.revocation import revocation

CAUSE = ("named in contain",)


@dataclass(eq=False)
class Account:
    now: User
    # The ways in that could not be shut, by their names in ``_STEPS``.
    open: dict[str, TenableError] = field(default_factory=dict)


def shut(gate: Gate, accounts: Sequence[Account], dead: AuthenticationError | None) -> AuthenticationError | None:
    """Each step is taken for everyone before the next, or one stolen administrator could reopen another.

    Once the task's own keys get a 401, nothing more is sent. ``dead`` is that error if it came earlier, and the result
    is that error if it has come by the end.
    """
    for way, step in _STEPS.items():
        for account in accounts:
            try:
                if dead:
                    raise dead
                account.now = step(gate, account.now)
            except TenableError as error:
                account.open[way] = error
                dead = error if isinstance(error, AuthenticationError) else None
    return dead


def confirm(gate: Gate, accounts: Sequence[Account]) -> Directory:
    """The tenant as it is afterwards. Whoever stole an account may have had time to undo a step."""
    client = gate.run.client
    users: dict[str, User] = {}

    def undone() -> list[tuple[Account, str]]:
        seen = [(each, users[each.now.uuid]) for each in accounts if each.now.uuid in users]
        enabled = [(each, "account") for each, user in seen if user.enabled and not each.now.enabled]
        return enabled + [(each, "role") for each, user in seen if not user.role.same_as(each.now.role)]

    def all_show() -> bool:
        users.clear()
        users.update((user.uuid, user) for user in list_users(client))
        return not undone()

    client.read_back(all_show)
    for account, way in undone():
        account.now = users[account.now.uuid]
        account.open.setdefault(way, BrokenReplyError("Someone may have changed it during this run. Run again."))
    return Directory(client, list(users.values()))


def _write(gate: Gate, change: Change, send: Callable[[], None]) -> None:
    change = replace(change, cause=CAUSE)
    # Asked apart from the write, whose refusal would claim that nothing was changed.
    refusal = gate.refusal(change)
    if refusal:
        raise RefusedError(refusal)
    gate.write(change, send)


def _change(action: str, impact: Impact, setting: str, was: object, becomes: object) -> Change:
    user = cast(User, impact.before)
    fields = differences({setting: was}, {setting: becomes})
    return Change("user", user.username, action, user.uuid, fields, impacts=[impact])


def _disable(gate: Gate, user: User) -> User:
    after = replace(user, enabled=False)
    if user.enabled:
        change = _change("disable", Impact(user, after), "enabled", True, False)
        _write(gate, change, partial(set_enabled, gate.run.client, user, False))
    return after


def _lower(gate: Gate, user: User) -> User:
    if not gate.directory.manages_access(user.role):
        return user
    client, basic = gate.run.client, built_in(BASIC)
    after = replace(user, role=gate.directory.with_uuid(basic) if user.role.level is None else basic)
    change = _change("update", Impact(user, after), "role", user.role.name, after.role.name)
    by_level = partial(update_user, client, user, {"permissions": BASIC})
    _write(gate, change, partial(assign_role, client, user.uuid, after.role.uuid) if after.role.uuid else by_level)
    return after


def _end_keys(gate: Gate, user: User) -> User:
    _write(gate, revocation(user), partial(end_keys, gate.run.client, user))
    return user


def _discard_password(gate: Gate, user: User) -> User:
    def send() -> None:
        try:
            change_password(gate.run.client, user, generate_password(), temporary=False)
        except ReusedPasswordError as error:
            # The password is new, so it can be a former one only if an attempt whose reply was lost has set it.
            if not error.details.get("outcome_unknown"):
                raise

    change = _change("update", Impact(user, user, loses=["the password"]), "password", None, "(known to nobody)")
    _write(gate, change, send)
    return user


# The disable stops the most, and Tenable refuses it for the key's own account even where it does not say which that is.
# Keys and password come after the role, with which an open session could make new ones.
_STEPS = {"account": _disable, "role": _lower, "api_keys": _end_keys, "password": _discard_password}
