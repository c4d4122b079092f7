# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The time for handovers, which a real run and check mode must use up alike."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager

from ..._http.client import Client
from ..._http.throttle import WINDOW, least_seconds


class TimeLimit:
    def __init__(self, client: Client, seconds: float = math.inf) -> None:
        self._client, self._seconds = client, seconds
        self._start, self._sent_before = client.clock.now(), client.requests_sent
        # The requests that check mode has left out, and that a real run would have sent by now.
        self.unsent = 0
        self._quickest_reply: float | None = None

    @property
    def left(self) -> float:
        return self._start + self._seconds - self._client.clock.now()

    def allows(self, requests: int) -> bool:
        """Keeps time in hand, since the last object may have to be put back."""
        return self._used_after(requests) < self._seconds - min(self._seconds / 6, 20)

    def enough_for(self, requests: int) -> int:
        """A limit that leaves room for slow replies, and for another job's share of the rate limit."""
        return int(WINDOW * math.ceil(1.5 * self._used_after(requests) / WINDOW + 2))

    @contextmanager
    def timing(self) -> Iterator[None]:
        """Learn how long a request takes. The quickest counts, as any other may have sat out a pause."""
        start, sent = self._client.clock.now(), self._client.requests_sent
        yield
        each = (self._client.clock.now() - start) / max(1, self._client.requests_sent - sent)
        self._quickest_reply = each if self._quickest_reply is None else min(each, self._quickest_reply)

    def _used_after(self, requests: int) -> float:
        client, more, rate = self._client, self.unsent + requests, self._client.connection.rate_limit
        pacing = least_seconds(client.requests_sent + more, rate) - least_seconds(self._sent_before, rate)
        return max(pacing, client.clock.now() - self._start + more * (self._quickest_reply or 0))
