# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Local records of what Tenable does not let us read back.

Each fact has its own file in ``<state_dir>/<tenant>/``, so two forks never rewrite one another's.
"""

from __future__ import annotations

import hashlib
import hmac
import os
import secrets
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from enum import Enum, auto
from functools import cached_property
from typing import Any

from .._api.user_records import User
from .._errors import StorageError, TenableError
from .._files import prepare_folder, read_document, remove, safe_file_name, write_document
from .._locks import lock_on_name
from .._names import fold
from .._run import Run
from .._times import from_iso, to_iso, utc_now

_VERSION = 1
# Guessing needs the API secret as well, so this is a second line of defence and can stay cheap enough for bulk use.
_ITERATIONS = 100_000
_FIELDS = {"password": {"salt", "iterations", "key_check", "hash"}, "mfa": {"required"}, "pending": {"uuid"}}
_MAX_FORMER = 24
# A marker from 1.0.0 does not say what is owed, or by whom.
_ANY_TASK, _PASSWORD = "any", "password"


class PasswordMatch(Enum):
    """What the receipt says of a password."""

    UNKNOWN = auto()
    CURRENT = auto()
    # It was the last to be set, but as a temporary one, and the user has logged in since.
    REPLACED = auto()
    FORMER = auto()
    NEW = auto()


def state_folder(run: Run, tenant_id: str, *parts: str) -> str:
    base = os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state")
    return os.path.join(run.state_dir or os.path.join(base, "accessops.tenable"), safe_file_name(tenant_id), *parts)


class Receipts:
    def __init__(self, run: Run, tenant_id: str, task: str = "list") -> None:
        """Only the kind of ``task`` that began to set an account up knows all that is still to do."""
        self.check_mode = run.check_mode
        self.run, self.tenant_id, self._task = run, tenant_id, task
        self._folder = state_folder(run, tenant_id)
        self._secret = run.client.connection.secret_key.encode()

    def prove_writable(self) -> None:
        prepare_folder(self._folder, "state_dir", self.check_mode)

    def lock(self, username: str) -> AbstractContextManager[None]:
        """While it is held, no other fork changes this account's records, or the settings that they are about."""
        return lock_on_name(self.run, "user", username)

    def match_password(self, user: User, password: str) -> PasswordMatch:
        receipt = self._comparable(user)
        if receipt is None:
            return PasswordMatch.UNKNOWN
        digest = self._hash(password, receipt["salt"], receipt["iterations"])
        if not hmac.compare_digest(receipt["hash"], digest):
            return PasswordMatch.FORMER if digest in receipt.get("former", ()) else PasswordMatch.NEW
        is_replaced = receipt.get("temporary") and user.last_login and user.last_login > from_iso(receipt["set_at"])
        return PasswordMatch.REPLACED if is_replaced else PasswordMatch.CURRENT

    def password_receipt(self, user: User, password: str, temporary: bool) -> dict[str, Any]:
        # An account keeps its salt, so that one hash answers for its former passwords too.
        earlier = self._comparable(user)
        salt = earlier["salt"] if earlier else secrets.token_hex(16)
        return {
            "salt": salt,
            "iterations": _ITERATIONS,
            "key_check": self._keyed(salt).hex(),
            "hash": self._hash(password, salt, _ITERATIONS),
            "temporary": temporary,
            "former": [*earlier.get("former", ()), earlier["hash"]][-_MAX_FORMER:] if earlier else [],
        }

    def mfa_required(self, user: User) -> bool | None:
        receipt = self._read("mfa", user.uuid)
        return None if receipt is None else bool(receipt["required"])

    @contextmanager
    def recording(self, kind: str, user: User, receipt: dict[str, Any]) -> Iterator[None]:
        """Surround a write. While its outcome is open there is no receipt, because the old one could be a lie."""
        path = self._path(kind, user.uuid)
        earlier = self._read(kind, user.uuid)
        remove(path)
        try:
            yield
        except TenableError as error:
            if earlier and not error.details.get("outcome_unknown"):
                write_document(path, kind, _VERSION, earlier)
            raise
        self.record(kind, user, receipt)

    def record(self, kind: str, user: User, receipt: dict[str, Any]) -> None:
        write_document(self._path(kind, user.uuid), kind, _VERSION, {**receipt, "set_at": to_iso(utc_now())})

    def is_pending(self, user: User) -> bool:
        """Whether this kind of task began to set the account up and did not finish."""
        return not self._pending_steps(self._marker_of(user)).isdisjoint((self._task, _ANY_TASK))

    def awaits_password(self, user: User) -> bool:
        """Whether the account's creation was cut off, and it has had neither a password from us nor a login."""
        if self._marker_of(user) is None or user.last_login:
            return False
        return not os.path.exists(self._path("password", user.uuid))

    def marker(self, username: str) -> dict[str, Any] | None:
        """The pending marker as it is on disk now."""
        return self._read("pending", fold(username))

    def mark_pending(self, username: str, uuid: str | None, owes_password: bool) -> None:
        owes = [self._task, _PASSWORD] if owes_password else [self._task]
        self.put_marker(username, {"username": username, "uuid": uuid, "owes": owes, "set_at": to_iso(utc_now())})
        self._has_markers = True

    def put_marker(self, username: str, marker: dict[str, Any] | None) -> None:
        path = self._path("pending", fold(username))
        if marker is None:
            remove(path)
        else:
            write_document(path, "pending", _VERSION, marker)

    def mark_steps_done(self, user: User, is_set_up: bool, has_password: bool) -> None:
        """Strike from the marker what this task has done. The rest waits for the task that owes it."""
        marker = self._marker_of(user)
        if marker is not None:
            owes = self._pending_steps(marker) - ({self._task, _ANY_TASK} if is_set_up else set())
            if has_password or not self.awaits_password(user):
                owes.discard(_PASSWORD)
            self.put_marker(user.username, {**marker, "owes": sorted(owes)} if owes else None)

    def replace_password_file(self, user: User, path: str | None) -> None:
        """Remove the file that a cut-off onboarding left, and note the one that takes its place."""
        marker = self._marker_of(user)
        if marker is not None:
            if marker.get("password_file"):
                remove(marker["password_file"])
            self.put_marker(user.username, {**marker, "password_file": path and os.path.abspath(path)})

    def forget(self, user: User) -> None:
        for kind, key in (("password", user.uuid), ("mfa", user.uuid), ("pending", fold(user.username))):
            if os.path.exists(self._path(kind, key)):
                remove(self._path(kind, key))

    @cached_property
    def _has_markers(self) -> bool:
        try:
            return any(name.endswith(".pending.json") for name in os.listdir(self._folder))
        except OSError:
            return False

    def _marker_of(self, user: User) -> dict[str, Any] | None:
        marker = self.marker(user.username) if self._has_markers else None
        return marker if marker and marker["uuid"] in (None, user.uuid) else None

    @staticmethod
    def _pending_steps(marker: dict[str, Any] | None) -> set[str]:
        return set(marker.get("owes", (_ANY_TASK, _PASSWORD))) if marker else set()

    def _comparable(self, user: User) -> dict[str, Any] | None:
        """The password receipt, unless it was made with another API secret."""
        receipt = self._read("password", user.uuid)
        return receipt if receipt and receipt["key_check"] == self._keyed(receipt["salt"]).hex() else None

    def _path(self, kind: str, key: str) -> str:
        return os.path.join(self._folder, f"{safe_file_name(key)}.{kind}.json")

    def _read(self, kind: str, key: str) -> dict[str, Any] | None:
        path = self._path(kind, key)
        receipt = read_document(path, kind, _VERSION)
        if receipt is not None and not _FIELDS[kind] <= receipt.keys():
            raise StorageError(f"{path} is damaged: a field is missing. Restore it, or move it away.")
        return receipt

    def _keyed(self, text: str) -> bytes:
        return hmac.digest(self._secret, text.encode("utf-8", "surrogatepass"), "sha256")

    def _hash(self, password: str, salt: str, iterations: int) -> str:
        return hashlib.pbkdf2_hmac("sha256", self._keyed(f"password:{password}"), salt.encode(), iterations).hex()
