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


@dataclass(frozen=True)
class KeyRecord:
    url: str
    tenant: str
    username: str
    user_uuid: str
    created_at: datetime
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


def _encode(record: KeyRecord) -> bytes:
    content: dict[str, Any] = {
        "url": record.url,
        "tenant": record.tenant,
        "username": record.username,
        "user_uuid": record.user_uuid,
        "created_at": to_iso(record.created_at),
    }
    if record.keys:
        content.update(vars(record.keys))
    elif record.last_api_access:
        content["last_api_access"] = record.last_api_access.isoformat()
    return json.dumps(versioned(_KIND, _VERSION, content), indent=2).encode() + b"\n"


def _read(path: str) -> KeyRecord | None:
    stored = read_document(path, _KIND, _VERSION)
    if stored is None:
        return None
    try:
        pair = [stored[name].strip() for name in ("access_key", "secret_key")] if "access_key" in stored else []
        if all(re.fullmatch(r"[!-:<-~]+", key) for key in pair):
            return KeyRecord(
                url=stored["url"],
                tenant=stored["tenant"],
                username=stored["username"],
                user_uuid=stored["user_uuid"],
                created_at=from_iso(stored["created_at"]),
                keys=Keys(*pair) if pair else None,
                last_api_access=from_iso(stored["last_api_access"]) if "last_api_access" in stored else None,
            )
    except (KeyError, ValueError, AttributeError):
        pass
    raise StorageError(f"{path} is damaged: a field is missing or malformed. Restore it, or move it away.")
