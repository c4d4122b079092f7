# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""One request budget for each key and URL on this machine."""

from __future__ import annotations

import hashlib
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from .connection import Connection
from .ledger import Budget, MemoryLedger, SharedLedger
from .retry import Clock

WINDOW = 60.0
_SLOT_POLL = 0.02

T = TypeVar("T")


class Throttle:
    """Lets requests through at full speed until ``rate_limit`` of them fall within one minute."""

    def __init__(self, connection: Connection, clock: Clock) -> None:
        self._limit = connection.rate_limit
        self._clock = clock
        self._own = MemoryLedger()
        self._shared: SharedLedger | None
        identity = "\n".join((connection.url.lower(), connection.access_key, connection.secret_key))
        try:
            self._shared = SharedLedger(hashlib.sha256(identity.encode()).hexdigest()[:32])
        except OSError:
            self._shared = None

    def pause(self, seconds: float) -> None:
        """Hold back every process that uses this key."""
        until = self._clock.now() + seconds

        def extend(budget: Budget) -> None:
            budget.paused_until = max(budget.paused_until, until)

        self._update(extend)

    @contextmanager
    def turn(self, patience: float) -> Iterator[float]:
        """Wait until one request may be sent, sitting out a pause for at most ``patience`` seconds.

        Yields the time spent on pauses. Our own pacing is not a retry, so it is not counted.
        """
        paused = 0.0
        while True:
            release = self._take_slot()
            if release is None:
                time.sleep(_SLOT_POLL)
                continue
            try:
                started, pause, pacing = self._reserve(patience - paused)
                if not pause and not pacing:
                    try:
                        yield paused
                    finally:
                        self._settle(started)
                    return
            finally:
                release()
            self._clock.sleep(pause or pacing)
            paused += pause

    def _reserve(self, patience: float) -> tuple[float, float, float]:
        """Book a request if nothing stands in its way. Returns the time, and what is left of a pause or of pacing."""

        def reserve(budget: Budget) -> tuple[float, float, float]:
            now = self._clock.now()
            # A moment in the future means that the clock was set back.
            budget.requests = sorted(min(moment, now) for moment in budget.requests if moment > now - WINDOW)
            pause = min(budget.paused_until - now, patience)
            if pause > 0.001:
                return now, pause, 0.0
            if self._limit:
                if len(budget.requests) >= self._limit:
                    return now, 0.0, budget.requests[-self._limit] + WINDOW - now + 0.001
                budget.requests.append(now)
            return now, 0.0, 0.0

        return self._update(reserve)

    def _settle(self, started: float) -> None:
        # Tenable counted the request at some moment up to now. Dating it now keeps our minute inside Tenable's.
        def redate(budget: Budget) -> None:
            if started in budget.requests:
                budget.requests.remove(started)
            budget.requests.append(self._clock.now())

        if self._limit:
            self._update(redate)

    def _update(self, change: Callable[[Budget], T]) -> T:
        shared = self._shared
        if shared:
            try:
                with shared.budget() as budget:
                    return change(budget)
            except OSError:
                self._shared = None
        with self._own.budget() as budget:
            return change(budget)

    def _take_slot(self) -> Callable[[], None] | None:
        shared = self._shared
        if shared:
            try:
                return shared.take_slot()
            except OSError:
                self._shared = None
        return self._own.take_slot()


def least_seconds(requests: int, rate_limit: int) -> float:
    """How long pacing alone makes that many requests take. Each minute's share goes out at once."""
    return WINDOW * ((requests - 1) // rate_limit) if rate_limit and requests else 0.0
