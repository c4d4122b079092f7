# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Where a key's recent requests are recorded: in files that all processes share, or else in memory."""

from __future__ import annotations

import fcntl
import json
import os
import stat
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

MAX_IN_FLIGHT = 10


@dataclass
class Budget:
    requests: list[float] = field(default_factory=list)
    paused_until: float = 0.0


def private_folder() -> str:
    """A folder in the temporary directory that only this OS user can enter. Raises OSError if there is none."""
    folder = os.path.join(os.environ.get("TMPDIR") or "/tmp", f"accessops-tenable-{os.getuid()}")
    os.makedirs(folder, mode=0o700, exist_ok=True)
    found = os.lstat(folder)
    if not stat.S_ISDIR(found.st_mode) or found.st_uid != os.getuid() or found.st_mode & 0o077:
        raise PermissionError(f"{folder} is not private")
    return folder


def open_private(path: str) -> int:
    return os.open(path, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW | os.O_CLOEXEC, 0o600)


class MemoryLedger:
    """The budget of this process alone."""

    def __init__(self) -> None:
        self._budget = Budget()
        self._lock = threading.Lock()
        self._slots = threading.BoundedSemaphore(MAX_IN_FLIGHT)

    @contextmanager
    def budget(self) -> Iterator[Budget]:
        with self._lock:
            yield self._budget

    def take_slot(self) -> Callable[[], None] | None:
        """Claim one of the places for a request in flight. Returns the way to give it back, or None if all are busy."""
        return self._slots.release if self._slots.acquire(blocking=False) else None


class SharedLedger:
    """The budget of every process of this OS user. The kernel drops a killed process's locks, so none goes stale."""

    def __init__(self, name: str) -> None:
        self._stem = os.path.join(private_folder(), name)

    @contextmanager
    def budget(self) -> Iterator[Budget]:
        with os.fdopen(open_private(self._stem + ".json"), "r+b") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            budget = _parse(file.read())
            before = Budget(list(budget.requests), budget.paused_until)
            yield budget
            if budget != before:
                file.seek(0)
                file.write(json.dumps(vars(budget)).encode() + b"\n")
                file.truncate()

    def take_slot(self) -> Callable[[], None] | None:
        for number in range(MAX_IN_FLIGHT):
            slot = os.fdopen(open_private(f"{self._stem}.slot{number}"), "rb")
            try:
                fcntl.flock(slot, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                slot.close()
            else:
                return slot.close
        return None


def _parse(content: bytes) -> Budget:
    # Only the first line counts: a process killed between writing and truncating leaves a tail.
    try:
        stored = json.loads(content.partition(b"\n")[0])
        return Budget([float(moment) for moment in stored["requests"]], float(stored["paused_until"]))
    except (ValueError, TypeError, KeyError):
        return Budget()
