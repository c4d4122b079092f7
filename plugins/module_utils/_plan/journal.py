# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""One line of JSON for each change that was made or tried. Tenable's own log shows neither what changed nor why."""

from __future__ import annotations

import fcntl
import json
import os
import re
import stat
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from .._errors import StorageError, TenableError
from .._files import prepare_folder, versioned
from .._times import to_iso, utc_now
from .change import Change

_KIND, _VERSION = "journal", 1
_PHONE = re.compile(r"\+[0-9][0-9 ().-]{5,}[0-9]|\b[0-9]{10,15}\b")


@dataclass
class Journal:
    module: str = ""
    path: str | None = None
    ticket: str | None = None
    # Whether the task returns the entries, which is how a role's report gets them.
    is_returned: bool = False
    entries: list[dict[str, Any]] = field(default_factory=list)
    # A line could not be added. That stops no change, as the next may be a leaver's disable, but it fails the task.
    failure: StorageError | None = None

    @property
    def is_kept(self) -> bool:
        return bool(self.path or self.is_returned)

    def prepare(self, check_mode: bool) -> None:
        """Fail before the first write if the file cannot be opened."""
        if not self.path:
            return
        if not os.path.lexists(self.path):
            prepare_folder(os.path.dirname(os.path.abspath(self.path)), "journal", check_mode)
            if check_mode:
                return
        with self._opened() as descriptor:
            mode = os.fstat(descriptor).st_mode
            if stat.S_ISREG(mode) and mode & 0o077 and not check_mode:
                os.fchmod(descriptor, 0o600)

    def add(self, change: Change, context: Mapping[str, Any], error: Exception | None, has_written: bool) -> None:
        """``context`` has the tenant, the key's user and the plan's id."""
        is_unknown = isinstance(error, TenableError) and error.details.get("outcome_unknown")
        settings = {
            side: {key: _without_phone(pair[side]) for key, pair in change.fields.items()}
            for side in ("before", "after")
        }
        if change.successor:
            settings["after"]["successor"] = change.successor.username
        content = {
            "time": to_iso(utc_now()),
            **context,
            "module": self.module,
            "kind": change.kind,
            "name": change.name,
            "uuid": change.uuid,
            "action": change.action,
            **settings,
            "cause": list(change.cause),
            "ticket": self.ticket,
            "outcome": "done" if error is None else "unknown" if is_unknown else "partial" if has_written else "failed",
            "error": _PHONE.sub("(hidden)", str(error)) if error else None,
        }
        entry = versioned(_KIND, _VERSION, content)
        self.entries.append(entry)
        try:
            if self.path:
                self._append(json.dumps(entry).encode() + b"\n")
        except StorageError as failure:
            self.failure = failure

    def _append(self, line: bytes) -> None:
        with self._opened() as descriptor:
            fcntl.flock(descriptor, fcntl.LOCK_EX)
            size = os.fstat(descriptor).st_size
            # A writer that was cut off must not take this line with it.
            if size and os.pread(descriptor, 1, size - 1) != b"\n":
                line = b"\n" + line
            while line:
                line = line[os.write(descriptor, line) :]

    @contextmanager
    def _opened(self) -> Iterator[int]:
        try:
            descriptor = os.open(str(self.path), os.O_RDWR | os.O_APPEND | os.O_CREAT, 0o600)
            try:
                yield descriptor
            finally:
                os.close(descriptor)
        except OSError as error:
            raise StorageError(
                f"Cannot write the journal {self.path}: {error.strerror}. Set journal to a file that you may add to."
            ) from None


def read_journal(path: str) -> Iterator[dict[str, Any]]:
    """The entries of a journal. A line that was cut off, or that something else wrote, is passed over."""
    try:
        with open(path, "rb") as file:
            for line in file:
                try:
                    entry = json.loads(line)
                except ValueError:
                    continue
                if isinstance(entry, dict) and versioned(_KIND, _VERSION, {}).items() <= entry.items():
                    yield entry
    except FileNotFoundError:
        return
    except OSError as error:
        raise StorageError(f"Cannot read the journal {path}: {error.strerror}. Check its permissions.") from None


def _without_phone(value: Any) -> Any:
    return {key: each for key, each in value.items() if key != "sms_phone"} if isinstance(value, dict) else value
