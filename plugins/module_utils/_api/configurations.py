# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""An object whose update replaces all of it: what must be sent back, and how to wait for the update."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

from .._errors import RejectedError, TenableError
from .._http.client import Client
from .ownership import OwnedObject, names_as_owner
from .user_records import User

T = TypeVar("T")

# About a minute in all.
_WAITS = (0.25, 0.5, 1.0, *[2.0] * 29)


@dataclass(frozen=True)
class Share:
    level: Any
    entry: Mapping[str, Any]


@dataclass(frozen=True)
class Start:
    time: str
    rule: str | None
    zone: str | None
    is_off: bool = False


@dataclass(frozen=True)
class Configuration:
    # As the reply names the owner, folded.
    owner: str
    # All but the owner and the attributes below. They may hold secrets.
    fields: dict[str, Any] = field(repr=False)
    # By user or group. The key of a user is among their names as an owner.
    shares: dict[str, Share]
    start: Start | None = None
    folder: Any = None
    in_trash: bool = False
    # The id of the user's template that it is, or for a scan may be, built on.
    template: str | None = None
    # Of a scan: whether the editor itself names that template, and whether it hints at one by calling the scan custom.
    names_template: bool = False
    is_custom: bool = False
    has_legacy_tags: bool = False
    # Why an update could not send it back as it is.
    flaw: str | None = None

    def belongs_to(self, user: User) -> bool:
        return self.owner in names_as_owner(user)

    def entries_without(self, *users: User) -> list[dict[str, Any]]:
        names = {name for user in users for name in names_as_owner(user)}
        return [without_nulls(share.entry) for key, share in self.shares.items() if key not in names]


@dataclass(frozen=True)
class Transfer:
    item: OwnedObject
    wanted: Configuration
    giver: User
    taker: User
    # The giver's username, unless the key is the giver's own.
    as_user: str | None
    # What an earlier update left of the object, if this one is to put it back.
    damaged: Configuration | None = None


@dataclass(frozen=True)
class Routes:
    """How one kind of object is read, as a user or not, and replaced."""

    read: Callable[[Client, OwnedObject, str | None], Configuration]
    replace: Callable[[Client, Transfer], None]
    is_asynchronous: bool = True


def without_nulls(wire: Mapping[str, Any]) -> dict[str, Any]:
    """Replies hold nulls where the spec's requests allow none."""
    return {key: value for key, value in wire.items() if value is not None}


def look_patiently(client: Client, look: Callable[[], T]) -> T:
    """Look until the answer is truthy, for as long as a queued job may take."""
    seen = look()
    for seconds in _WAITS:
        if seen:
            break
        client.clock.sleep(seconds)
        seen = look()
    return seen


def await_job(client: Client, path: str, key: str) -> None:
    """Raises only if the job failed. Whether it worked is for the object itself to show."""

    def parse(content: Any) -> str | None:
        status = str(content[key]).lower()
        # The spec spells success in two ways.
        return status if status in ("complete", "completed", "failed", "aborted") else None

    try:
        status = look_patiently(client, lambda: client.get(path, parse))
    except TenableError:
        return
    if status in ("failed", "aborted"):
        raise RejectedError(f"Tenable accepted the update, and then reported it as {status}.")
