# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The account that a verification makes: proof that it is ours, and its removal."""

from __future__ import annotations

import contextlib
import re
import secrets
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ..._api.roles import BASIC
from ..._api.user_records import User, parse_user
from ..._api.users import delete_user, get_user, list_users, set_enabled
from ..._errors import BrokenReplyError, RefusedError, TenableError
from ..._http.client import Client
from ..._names import fold
from .findings import wait_for
from .interruption import Interruption

_NAME = "Ansible verification"
_CREATION_ROUNDS, _REMOVAL_ROUNDS = 3, 2


@dataclass(frozen=True)
class Leftover:
    username: str
    # None where a creation got no reply and could not be looked up.
    uuid: str | None
    detail: str


def refuse_existing(username: str, users: Iterable[User]) -> None:
    for user in users:
        if fold(username) in (fold(user.username), fold(user.login_name or "")):
            msg = f"Refusing to verify with {user.username}: it already exists. Choose a username that nobody has."
            if re.match(rf"{_NAME} [0-9a-f]+", user.name or ""):
                msg += " Its name says that a verification made it. If none is running, delete it with tenable_user."
            raise RefusedError(msg)


class SpareAccount:
    """A username proves nothing, since someone else can take it at any moment.

    So the account is born with a random name, by which it is known after a lost reply. From then on its UUID counts.
    """

    def __init__(self, client: Client, username: str, others: Iterable[User], interruption: Interruption) -> None:
        self.client = client
        self.username = username
        self.name = f"{_NAME} {secrets.token_hex(8)}"
        # The first is the account. Any other is a twin, which a tenant made instead of refusing a duplicate.
        self.made: list[User] = []
        self._others = {user.uuid for user in others}
        self._interruption = interruption
        self._unanswered: set[str] = set()

    def create(self, password: str | None) -> None:
        # Not Client.create: it forgets an unanswered attempt once a list lacks the account, and the clean-up must not.
        for rounds_left in reversed(range(_CREATION_ROUNDS)):
            try:
                self.create_once(self.username, password)
                return
            except BrokenReplyError:
                if self._claim():
                    return
                if not rounds_left:
                    raise

    def create_once(self, username: str, password: str | None) -> None:
        body = {"username": username, "name": self.name, "permissions": BASIC}
        if password:
            body["password"] = password
        # Abandoned, the request could land after the clean-up had looked.
        with self._interruption.raising(False):
            try:
                self.made.append(self.client.write_once("POST", "/users", body, self._parse))
            except TenableError as error:
                if error.details.get("outcome_unknown"):
                    self._unanswered.add(username)
                raise

    def current(self) -> User:
        """The account as it is now. Every write takes its target from here."""
        user = self.client.read_back(lambda: self._look(self.made[0]))
        if user is None:
            raise RefusedError(f"The account {self.username} that this run made is gone. Run again.")
        return user

    def remove(self) -> list[Leftover]:
        """Delete all that this run made, and return what is or may be left."""
        unknown = self._claim_unanswered()
        return [*filter(None, map(self._remove, self.made)), *unknown]

    def _parse(self, wire: dict[str, Any]) -> User:
        user = parse_user({"enabled": True, **wire})
        is_someone_elses = user.uuid in self._others or user.name not in (None, self.name)
        if is_someone_elses or fold(user.username) != fold(self.username):
            raise BrokenReplyError("it describes another account than the one that was asked for")
        return user

    def _unclaimed(self) -> list[User]:
        known = self._others | {user.uuid for user in self.made}
        born_here = (user for user in list_users(self.client) if user.name == self.name and user.uuid not in known)
        return [user for user in born_here if fold(user.username) == fold(self.username)]

    def _claim(self) -> bool:
        """Take over what unanswered requests made, and say whether there was anything."""
        found = wait_for(self.client, self._unclaimed)[0]
        self.made.extend(found)
        self._unanswered -= {user.username for user in found}
        return bool(found)

    def _claim_unanswered(self) -> list[Leftover]:
        if not self._unanswered:
            return []
        try:
            self._claim()
        except TenableError as error:
            return [self._unknown(username, error.msg) for username in sorted(self._unanswered)]
        return [] if self.made else [self._unknown(self.username, "The user list does not show it, but may lag.")]

    def _unknown(self, username: str, reason: str) -> Leftover:
        return Leftover(
            username,
            None,
            f"{username} may have been created. {reason} If it exists with the name {self.name!r}, delete it.",
        )

    def _look(self, made: User) -> User | None:
        user = self._with_id(made.id)
        return user if user and user.uuid == made.uuid else None

    def _with_id(self, user_id: int) -> User | None:
        try:
            return get_user(self.client, user_id)
        except BrokenReplyError:
            return next((user for user in list_users(self.client) if user.id == user_id), None)

    def _remove(self, made: User) -> Leftover | None:
        for _round in range(_REMOVAL_ROUNDS):
            try:
                self._delete(made)
                return None
            except TenableError as error:
                failure = error.msg
        try:
            user = self._look(made)
            if user is None:
                return None
            state = f"still exists, {'enabled' if user.enabled else 'disabled'}, as {user.role.name}"
        except TenableError:
            state = "probably still exists, and may be enabled"
        return Leftover(
            made.username,
            made.uuid,
            f"{made.username} (id {made.id}, UUID {made.uuid}) {state}. {failure} Its password and any API keys "
            "were random and are not kept. Delete it with tenable_user or in Tenable's interface.",
        )

    def _delete(self, made: User) -> None:
        # An account that cannot be read may only be too new, so its deletion is still sent.
        user = self._with_id(made.id) or made
        if user.uuid != made.uuid:
            return
        if user.enabled:
            # Tenable's documents want this first, but the deletion may well work without it.
            with contextlib.suppress(TenableError):
                set_enabled(self.client, user, False)
        delete_user(self.client, user, None)
        if not self.client.read_back(lambda: self._look(made) is None):
            raise BrokenReplyError("Tenable accepted the deletion, but still shows the account.")
