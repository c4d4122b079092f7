# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The file that holds a user's API keys, and the draft beside it that keeps new keys from being lost.

The draft is written before Tenable is asked, which proves the folder and reserves the space. It takes the keys, and
then becomes the file. A draft that is left behind tells the next run how far this one got.
"""

from __future__ import annotations

import json
import os
import re
import stat
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from .._api.api_keys import Keys
from .._errors import InputError, StorageError
from .._files import read_document, remove, versioned, write_private
from .._http.ledger import private_folder
from .._times import from_iso, to_iso, utc_now

_KIND, _VERSION = "api_key", 1
_RESERVED_BYTES = 4096
_ORIGIN = ("url", "tenant", "username", "user_uuid")


@dataclass(frozen=True)
class KeyRecord:
    """A secrets store may hold the keys alone. Then the texts are empty, and the age is unknown."""

    url: str
    tenant: str
    username: str
    user_uuid: str
    created_at: datetime | None
    # None in a draft for which no keys arrived.
    keys: Keys | None = None
    # In such a draft, the last use of the keys that were being replaced.
    last_api_access: datetime | None = None


class KeyFile:
    def __init__(self, dest: str) -> None:
        if "\0" in dest or not os.path.basename(dest) or os.path.isdir(dest):
            raise InputError(f"dest must name a file, such as keys/siem.json, and {dest!r} does not.")
        self.dest = os.path.abspath(dest)
        # A link is written through, so that whatever else reads its target gets the new keys.
        self.path = os.path.realpath(dest)
        self._folder, name = os.path.split(self.path)
        self.draft = os.path.join(self._folder, f".{name}.pending")
        if os.path.exists(self.path) and not os.path.isfile(self.path):
            raise InputError(f"dest {self.dest} is a device, pipe or socket. Name an ordinary file.")

    @property
    def has_content(self) -> bool:
        return os.path.isfile(self.path) and os.path.getsize(self.path) > 0

    @property
    def is_exposed(self) -> bool:
        return bool(os.stat(self.path).st_mode & 0o077)

    def read(self) -> KeyRecord | None:
        with suppress(OSError), open(self.path, "rb") as file:
            if b"$ANSIBLE_VAULT;" in file.read(_RESERVED_BYTES):
                raise InputError(
                    f"{self.dest} is encrypted with ansible-vault, and this task would replace it with plain text. In "
                    "place of dest, pass its content as saved, such as with the file lookup, which decrypts it. When "
                    "the task returns key_record, encrypt that with the vault filter, and write it with copy and "
                    "decrypt: false, without which copy writes plain text."
                )
        record = _read(self.path) if self.has_content else None
        if record and record.keys is None:
            raise StorageError(f"{self.path} is damaged: it holds no keys. Restore it, or move it away.")
        return record

    def read_draft(self) -> KeyRecord | None:
        return _read(self.draft)

    def check_writable(self) -> None:
        """What can be told without writing, so that check mode fails where a real run would."""
        folder = self._folder
        while not os.path.exists(folder):
            folder = os.path.dirname(folder)
        obstacle = None
        if not os.path.isdir(folder) or not os.access(folder, os.W_OK | os.X_OK):
            obstacle = f"{folder} is not a writable folder"
        elif os.path.exists(self.path):
            around, file = os.stat(folder), os.stat(self.path)
            is_sticky = around.st_mode & stat.S_ISVTX and os.geteuid() not in (0, around.st_uid, file.st_uid)
            if is_sticky or not os.access(self.path, os.R_OK | os.W_OK):
                obstacle = "its permissions do not let this user replace it"
        if obstacle:
            raise StorageError(f"Cannot write {self.dest}: {obstacle}. No keys were generated. Choose another dest.")

    def reserve(self, request: KeyRecord) -> None:
        write_private(self.draft, _encode(request).ljust(_RESERVED_BYTES))

    def discard_draft(self) -> None:
        remove(self.draft)

    def fill_draft(self, record: KeyRecord) -> None:
        content = _encode(record)
        try:
            # In place, because that needs no space but what is reserved.
            with os.fdopen(os.open(self.draft, os.O_WRONLY | os.O_NOFOLLOW), "wb") as file:
                file.write(content.ljust(_RESERVED_BYTES))
                file.flush()
                file.truncate(len(content))
                os.fsync(file.fileno())
        except OSError as error:
            raise self._rescue(record, error) from None

    def publish_draft(self, keep_old: bool) -> str | None:
        """Make the draft the file. Returns where the old content went, if it was to be kept."""
        backup = f"{self.path}.{utc_now():%Y%m%dT%H%M%S%fZ}.bak" if keep_old else None
        try:
            if backup:
                with open(self.path, "rb") as file:
                    write_private(backup, file.read())
            os.replace(self.draft, self.path)
        except (OSError, StorageError) as error:
            cause = error.msg if isinstance(error, StorageError) else f"{error.strerror}."
            raise StorageError(
                f"The new keys are safe in {self.draft}, but could not be moved to {self.dest}: {cause} "
                "Correct that and run again, which moves them without generating others.",
                rescue_file=self.draft,
            ) from None
        return backup

    def _rescue(self, record: KeyRecord, error: OSError) -> StorageError:
        problem = f"Tenable generated keys for {record.username}, but {self.dest} failed: {error.strerror}."
        name = f"api-keys-{os.urandom(6).hex()}.json"
        for folder in (private_folder, lambda: os.path.expanduser("~")):
            try:
                path = os.path.join(folder(), name)
                write_private(path, _encode(record))
            except (OSError, StorageError):
                continue
            return StorageError(f"{problem} They are safe in {path}. Move that file to dest.", rescue_file=path)
        return StorageError(
            f"{problem} Nor could they be saved in the temporary or the home folder, and the old keys are dead. "
            "Repair the disk and run again. If these were the task's own keys, log in to Tenable to generate others."
        )


def as_document(record: KeyRecord) -> dict[str, Any]:
    content: dict[str, Any] = {
        **{name: getattr(record, name) for name in _ORIGIN},
        "created_at": to_iso(record.created_at),
    }
    if record.keys:
        content.update(vars(record.keys))
    elif record.last_api_access:
        content["last_api_access"] = record.last_api_access.isoformat()
    return versioned(_KIND, _VERSION, content)


def _encode(record: KeyRecord) -> bytes:
    return json.dumps(as_document(record), indent=2).encode() + b"\n"


def _decode(stored: dict[str, Any]) -> KeyRecord:
    pair = [stored[name].strip() for name in ("access_key", "secret_key")] if "access_key" in stored else []
    if not all(re.fullmatch(r"[!-:<-~]+", key) for key in pair):
        raise ValueError
    url, tenant, username, user_uuid = (stored[name] for name in _ORIGIN)
    created, used = (from_iso(stored[name]) if stored.get(name) else None for name in ("created_at", "last_api_access"))
    return KeyRecord(url, tenant, username, user_uuid, created, Keys(*pair) if pair else None, used)


def _read(path: str) -> KeyRecord | None:
    stored = read_document(path, _KIND, _VERSION)
    if stored is None:
        return None
    with suppress(KeyError, ValueError, AttributeError, TypeError):
        if stored["created_at"] and stored["tenant"] and stored["user_uuid"]:
            return _decode(stored)
    raise StorageError(f"{path} is damaged: a field is missing or malformed. Restore it, or move it away.")


def parse_saved(saved: Any) -> KeyRecord | None:
    """A store's record, as a mapping or as JSON text. An error never quotes it."""
    with suppress(KeyError, ValueError, AttributeError, TypeError):
        stored = json.loads(saved.lstrip("\ufeff").strip() or "{}") if isinstance(saved, str) else saved
        filled = {name: value for name, value in stored.items() if value not in (None, "")}
        if not filled:
            return None
        # A store may turn every value into text, and may have a version field of its own.
        if filled.get("format") == f"accessops.tenable.{_KIND}" and int(filled["version"]) > _VERSION:
            raise InputError("saved is a record from a newer release. Upgrade the collection.")
        if "access_key" in filled:
            return _decode({**dict.fromkeys(_ORIGIN, ""), **filled})
    raise InputError(
        "saved must be a key_record, or hold a well-formed access_key and secret_key at its top level. Pass the "
        "secret itself, not the store's whole reply, or {} if the store has none yet."
    )
