# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Generating a user's API keys, and asking whose a pair is."""

from __future__ import annotations

from contextlib import closing
from dataclasses import dataclass, field
from typing import Any

from .._errors import AuthenticationError, BrokenReplyError, TenableError
from .._http.client import Client
from .user_records import User
from .users import own_user
from .wire import text


@dataclass(frozen=True)
class Keys:
    access_key: str = field(repr=False)
    secret_key: str = field(repr=False)


@dataclass(frozen=True)
class Trial:
    is_dead: bool
    # None if the keys are dead, or Tenable will not say.
    owner_uuid: str | None = None


def parse_keys(wire: Any) -> Keys:
    return Keys(text(wire["accessKey"]), text(wire["secretKey"]))


def generate_keys(client: Client, user: User, may_repeat: bool) -> Keys:
    """Kills the user's keys at once. The reply is the only sight of the new ones."""
    path = f"/users/{user.id}/keys"
    if not may_repeat:
        return client.write_once("PUT", path, None, parse_keys)
    # Keys whose reply was lost are known to nobody, so replacing them harms nobody.
    reply = client.write("PUT", path)
    try:
        return parse_keys(reply)
    except (BrokenReplyError, KeyError, TypeError):
        raise BrokenReplyError(
            f"The reply to PUT {path} holds no keys, though the old ones may be dead. Run again.", outcome_unknown=True
        ) from None


def end_keys(client: Client, user: User) -> None:
    """The reply holds the keys that take their place, and is dropped unread."""
    client.write("PUT", f"/users/{user.id}/keys")


def client_with(client: Client, keys: Keys) -> Client:
    """A second client of the same tenant, for the caller to close."""
    return client.with_keys(keys.access_key, keys.secret_key)


def try_keys(client: Client, keys: Keys) -> Trial:
    """Only a 401 from the API itself shows that keys are dead. Any other failure is raised."""
    with closing(client_with(client, keys)) as holder:
        try:
            owner = own_user(holder)
        except AuthenticationError:
            return Trial(is_dead=True)
        except TenableError as error:
            raise error.reworded(f"Could not tell whether the saved keys work, so they are kept. {error.msg}") from None
    return Trial(is_dead=False, owner_uuid=owner.uuid if owner else None)
