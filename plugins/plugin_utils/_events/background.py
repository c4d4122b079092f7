# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Blocking work, kept off the event loop and never in the way of a shutdown."""

from __future__ import annotations

import asyncio
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

T = TypeVar("T")


class StoppedError(Exception):
    """Ends work whose result nobody waits for any more."""


class Background:
    def __init__(self) -> None:
        self._stopped = threading.Event()

    async def run(self, work: Callable[..., T], *arguments: Any) -> T:
        outcome: Future[T] = Future()

        def settle() -> None:
            if outcome.set_running_or_notify_cancel():
                try:
                    outcome.set_result(work(*arguments))
                except Exception as error:
                    outcome.set_exception(error)

        # Not asyncio.to_thread: Python waits for its threads on the way out, and a request can hang for minutes.
        threading.Thread(target=settle, name="tenable-user-changes", daemon=True).start()
        return await asyncio.wrap_future(outcome)

    def stop(self) -> None:
        self._stopped.set()

    def sleep(self, seconds: float) -> None:
        if self._stopped.wait(seconds):
            raise StoppedError

    def checkpoint(self) -> None:
        self.sleep(0)
