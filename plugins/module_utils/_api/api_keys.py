# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Generating a user's API keys, and asking whose a pair is."""

from __future__ import annotations

from contextlib import closing
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any

from .._errors import AuthenticationError, BrokenReplyError, TenableError
from .._http.client import Client
from .activity import EventFilter, is_account_change, list_events
from .user_records import User
from .users import own_user
from .wire import text

# From testing saved keys to replacing them, with room for a minute's wait under the rate limit.
_TEST_TO_REPLACEMENT = timedelta(minutes=2)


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


def was_replaced_after_last_use(client: Client, user: User, actor_uuid: str | None) -> bool:
    """Whether the log shows this actor replacing the user's keys straight after their last use, as a rotation does.

    Tenable documents no action for new keys, so any change of the account counts, unless it names another route.
    """
    used = user.last_api_access
    if used is None:
        return False
    try:
        events = list_events(client, EventFilter(actor_uuid, since=used, until=used + _TEST_TO_REPLACEMENT), None)[0]
    except TenableError:
        return False
    return any(
        event.description.endswith((f"/users/{user.id}/keys", f"/users/{user.uuid}/keys"))
        if event.description and " /" in event.description
        else event.target.id == user.uuid and is_account_change(event)
        for event in events
        if event.received and event.received > used and not event.is_failure
    )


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
