# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Turn a request to stop into an exception, so that the clean-up runs."""

from __future__ import annotations

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_SIGNALS = (signal.SIGTERM, signal.SIGINT, signal.SIGHUP)


class Interrupted(BaseException):
    """Not an Exception, so nothing on the way out takes it for a failed request."""


class Interruption:
    """Within ``listening`` a signal is only noted. Within ``raising(True)`` it also raises, once."""

    def __init__(self) -> None:
        self.signal_name: str | None = None
        self._raises = False

    @contextmanager
    def listening(self) -> Iterator[None]:
        # Python lets only the main thread handle signals.
        numbers = _SIGNALS if threading.current_thread() is threading.main_thread() else ()
        previous = {number: signal.signal(number, self._handle) for number in numbers}
        try:
            yield
        finally:
            for number, handler in previous.items():
                signal.signal(number, handler)

    @contextmanager
    def raising(self, raises: bool) -> Iterator[None]:
        before, self._raises = self._raises, raises
        try:
            self._raise_if_due()
            yield
        finally:
            self._raises = before
            self._raise_if_due()

    def _handle(self, number: int, _frame: object) -> None:
        self.signal_name = signal.Signals(number).name
        self._raise_if_due()

    def _raise_if_due(self) -> None:
        if self.signal_name and self._raises:
            self._raises = False
            raise Interrupted
