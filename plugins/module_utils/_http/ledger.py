# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Where a key's recent requests are recorded: in files that all processes share, or else in memory."""

from __future__ import annotations

import fcntl
import json
import math
import os
import stat
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

MAX_IN_FLIGHT = 10
_VERSION = 1
# The lock is held for well under a millisecond, so after this long its holder is suspended.
_LOCK_PATIENCE = 10.0


@dataclass
class Budget:
    requests: list[float] = field(default_factory=list)
    # A start and a length, because an end alone would move away when the clock is set back.
    paused_at: float = 0.0
    paused_for: float = 0.0
    # The ticket of each waiting request, and when it will next ask.
    waiting: dict[str, float] = field(default_factory=dict)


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
            _lock(file.fileno())
            before = file.read()
            budget = _parse(before)
            yield budget
            after = json.dumps({"version": _VERSION, **vars(budget)}).encode() + b"\n"
            if after != before:
                file.seek(0)
                file.write(after)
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


def _lock(descriptor: int) -> None:
    waited = 0.0
    while waited < _LOCK_PATIENCE:
        try:
            return fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            seconds = min(0.05, 0.0005 + waited)
        time.sleep(seconds)
        waited += seconds
    raise TimeoutError("the budget stays locked")


def _parse(content: bytes) -> Budget:
    """What is damaged, or of another version, counts as empty: at most a minute of history is lost."""
    try:
        # Only the first line counts: a process killed between writing and truncating leaves a tail.
        stored = json.loads(content.partition(b"\n")[0])
        if stored["version"] != _VERSION:
            return Budget()
        return Budget(
            [_finite(moment) for moment in stored["requests"]],
            _finite(stored["paused_at"]),
            _finite(stored["paused_for"]),
            {ticket: _finite(moment) for ticket, moment in stored["waiting"].items()},
        )
    except (ValueError, TypeError, KeyError, AttributeError, OverflowError, RecursionError):
        return Budget()


def _finite(number: float) -> float:
    if not math.isfinite(number):
        raise ValueError(number)
    return number
