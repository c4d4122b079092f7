# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""How long to wait before trying again."""

from __future__ import annotations

import math
import random
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import timezone
from email.utils import parsedate_to_datetime

# Tries of one request that meets server errors or broken connections. After a 429 only max_wait counts.
MAX_ATTEMPTS = 4


@dataclass(frozen=True)
class Clock:
    now: Callable[[], float] = time.time
    sleep: Callable[[float], None] = time.sleep


def backoff(failures: int) -> float:
    """Half a second after the first failure, doubling up to half a minute."""
    return min(30.0, 0.5 * 2.0 ** min(failures - 1, 10))


def with_jitter(seconds: float) -> float:
    """A little longer, never shorter, so that forks do not all come back at once."""
    return seconds + random.uniform(0, min(1.0, 0.05 + seconds / 4))


def seconds_until_reset(headers: Mapping[str, str], now: float) -> float | None:
    """The wait that a reply asks for, or None if it names none that can be read."""
    # Moments are measured against the server's own clock, which ours may not match.
    server_now = _http_date(headers.get("Date")) or now
    delay = _number(headers.get("Retry-After"))
    if delay is not None:
        return delay
    moment = _http_date(headers.get("Retry-After"))
    if moment is not None:
        return max(0.0, moment - server_now)
    reset = _number(headers.get("X-RateLimit-Reset"))
    if reset is None or reset < 1e9:
        return reset
    return max(0.0, (reset / 1000 if reset >= 1e12 else reset) - server_now)


def _number(text: str | None) -> float | None:
    try:
        value = float(text or "")
    except ValueError:
        return None
    return value if math.isfinite(value) and value >= 0 else None


def _http_date(text: str | None) -> float | None:
    try:
        moment = parsedate_to_datetime(text or "")
    except (TypeError, ValueError, OverflowError, IndexError):
        return None
    return moment.replace(tzinfo=moment.tzinfo or timezone.utc).timestamp()
