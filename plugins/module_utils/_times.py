# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Moments, between Tenable's spellings, people's, and ISO 8601 UTC."""

from __future__ import annotations

import re
from datetime import datetime, timedelta, timezone
from typing import Any

_ISO = re.compile(
    r"(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)? ?(?:Z|UTC|([+-])(\d\d):?(\d\d)?)?", re.I
)


def utc_now() -> datetime:
    return datetime.now(timezone.utc)


def to_iso(moment: datetime | None) -> str | None:
    return moment.isoformat(timespec="seconds").replace("+00:00", "Z") if moment else None


def from_iso(text: str) -> datetime:
    """Read a date or a time, in UTC unless it names an offset. Raises ValueError.

    Before Python 3.11, ``fromisoformat`` reads neither ``Z`` nor most fractions.
    """
    match = _ISO.fullmatch(text.strip())
    if not match:
        raise ValueError(f"{text!r} is not an ISO 8601 time")
    year, month, day, hour, minute, second = (int(part or 0) for part in match.groups()[:6])
    fraction, sign, hours, minutes = match.groups()[6:]
    offset = timedelta(hours=int(hours or 0), minutes=int(minutes or 0)) * (-1 if sign == "-" else 1)
    micros = int((fraction or "").ljust(6, "0")[:6])
    try:
        return datetime(year, month, day, hour, minute, second, micros, timezone(offset)).astimezone(timezone.utc)
    except OverflowError:
        raise ValueError(f"{text!r} is out of range") from None


def from_wire(value: Any) -> datetime | None:
    """Epoch seconds, epoch milliseconds or ISO 8601. Tenable writes "never" as 0 or leaves it out."""
    if isinstance(value, str) and value and not value.isdecimal():
        return from_iso(value)
    number = float(value or 0)
    if not 0 <= number < 1e14:
        raise ValueError(f"{value!r} is not a time")
    return datetime.fromtimestamp(number / 1000 if number > 1e11 else number, timezone.utc) if number else None
