# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Dates as people, spreadsheets and directories write them."""

from __future__ import annotations

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime, time, timedelta, timezone
from functools import lru_cache
from typing import NamedTuple

from .cells import CellError, word_of
from .exports import NEVER_WORDS

DAY_FIRST, MONTH_FIRST = "day_first", "month_first"

_UNIX = datetime(1970, 1, 1, tzinfo=timezone.utc)
_WINDOWS = datetime(1601, 1, 1, tzinfo=timezone.utc)
_EXCEL = datetime(1899, 12, 30, tzinfo=timezone.utc)
_MONTH_NAMES = (
    "january januar|february februar|march märz mrz|april|may mai|june juni|july juli|august|september|"
    "october oktober|november|december dezember"
)
_MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES.split("|"), 1)
    for name in names.split()
    for length in (3, 4, None)
}
_CLOCK = (
    r"(?:(?:t|,? |, ?| at )(?P<hour>\d\d?)[:.](?P<minute>\d\d)(?:[:.](?P<second>\d\d)(?:[.,]\d+)?)?"
    r" ?(?P<half>[ap]\.?m\.?)?)? ?(?P<zone>z|utc|gmt)?(?:(?P<sign>[+-])(?P<hours>\d\d):?(?P<minutes>\d\d)?)?"
)
_WEEKDAY, _DAY, _YEAR = r"(?:[a-z]+,? )?", r"(?P<day>\d\d?)(?:st|nd|rd|th)?", r"(?P<year>\d{4}|\d\d)"
_NUMBERS = rf"(?P<day>\d\d?)(?P<mark>[-/.]) ?(?P<month>\d\d?)(?P=mark) ?{_YEAR}{_CLOCK}"
_FORMS = (
    rf"(?P<year>\d{{4}})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?){_CLOCK}",
    # The second half is LDAP's generalized time.
    r"(?P<year>19\d\d|2\d{3}|9999)(?P<month>\d\d)(?P<day>\d\d)"
    r"(?:t?(?P<hour>\d\d)(?P<minute>\d\d)(?P<second>\d\d)?(?:\.\d+)?"
    r"(?:(?P<zone>z)|(?P<sign>[+-])(?P<hours>\d\d)(?P<minutes>\d\d)))?",
    _NUMBERS,
    rf"{_WEEKDAY}{_DAY}\.?[- /]?(?P<month>[a-zä]+)\.?[- /,]*{_YEAR}{_CLOCK}",
    rf"{_WEEKDAY}(?P<month>[a-zä]+)\.?[- ]{_DAY}[-, ]+{_YEAR}{_CLOCK}",
)
_NOT_A_DATE = "is not a date. Write it as 2027-03-31, or as 2027-03-31T17:00:00Z."


class Reading(NamedTuple):
    """One thing that a cell may mean. A time that names no zone is taken as UTC."""

    start: datetime
    has_time: bool
    has_zone: bool = False

    def as_day(self) -> Reading:
        """Systems that keep a day as a time write its midnight."""
        is_midnight = self.start.time() == time()
        return Reading(self.start.replace(tzinfo=timezone.utc), False) if is_midnight else self

    @property
    def end(self) -> datetime:
        return self.start if self.has_time else self.start + timedelta(days=1)

    @property
    def is_placeholder(self) -> bool:
        """The first day of some system's calendar, written where there is no date."""
        return self.start.year <= 1900 or abs(self.start - _UNIX) < timedelta(days=1)

    def __str__(self) -> str:
        text = self.start.isoformat(timespec="seconds")
        return text.replace("+00:00", "Z") if self.has_time else text[:10]


@lru_cache(maxsize=4096)
def read_date(cell: str, order: str | None = None) -> tuple[Reading, ...]:
    """Return all that the cell may mean, earliest first. That is nothing for "never"."""
    text = _plain(cell)
    if word_of(text) in NEVER_WORDS or not text.strip("-0/.: \u2013\u2014"):
        return ()
    try:
        readings = _written(text, order) or _counted(text)
    except (OverflowError, ValueError):
        readings = []
    if not readings:
        raise CellError(_NOT_A_DATE)
    return tuple(sorted({reading for reading in readings if 1601 < reading.start.year < 9999}))


def order_of(header: str, cells: Iterable[str]) -> str | None:
    """Return whether a column puts the day or the month first, if its cells or its header show it."""
    shown, marks = set(), set()
    for cell in set(cells):
        parts = re.fullmatch(_NUMBERS, _plain(cell))
        if parts:
            marks.add(parts["mark"])
            if int(parts["day"]) > 12 >= int(parts["month"]):
                shown.add(DAY_FIRST)
            elif int(parts["month"]) > 12 >= int(parts["day"]):
                shown.add(MONTH_FIRST)
    if shown:
        return shown.pop() if len(shown) == 1 else None
    if re.search(r"\bmm?[-/.]dd?[-/.]yy", header, re.IGNORECASE):
        return MONTH_FIRST
    # No country that writes dots puts the month first.
    return DAY_FIRST if marks == {"."} or re.search(r"\bdd?[-/.]mm?[-/.]yy", header, re.IGNORECASE) else None


def _plain(cell: str) -> str:
    return " ".join(cell.lower().lstrip("'").split())


def _written(text: str, order: str | None) -> list[Reading]:
    match = next(filter(None, (re.fullmatch(form, text) for form in _FORMS)), None)
    if match is None:
        return []
    parts = match.groupdict()
    day, year = int(parts["day"]), int(parts["year"])
    month = int(parts["month"]) if parts["month"].isdecimal() else _MONTHS.get(parts["month"], 0)
    pairs = [(month, day)]
    if parts.get("mark"):
        pairs = {DAY_FIRST: pairs, MONTH_FIRST: [(day, month)]}.get(order or "", [*pairs, (day, month)])
    # 99 may be a year long gone, or stand for "never".
    years = [year] if len(parts["year"]) == 4 else [2000 + year] if year < 69 else [1900 + year, 2000 + year]
    hour = int(parts["hour"] or 0)
    if parts.get("half"):
        hour = hour % 12 + 12 * parts["half"].startswith("p")
    clock = (hour, int(parts["minute"] or 0), int(parts["second"] or 0))
    offset = timedelta(hours=int(parts.get("hours") or 0), minutes=int(parts.get("minutes") or 0))
    has_time = parts["hour"] is not None
    # Workday puts an offset after a day, which stays that day.
    zone = timezone(-offset if parts.get("sign") == "-" else offset) if has_time else timezone.utc
    readings = []
    for candidate in ((year, *pair) for year in years for pair in pairs):
        with suppress(ValueError):
            start = datetime(*candidate, *clock, tzinfo=zone)
            readings.append(Reading(start, has_time, bool(parts["zone"] or parts.get("sign"))))
    return readings


def _counted(text: str) -> list[Reading]:
    """Read a number: Excel's days, Unix time or Windows file time. Its size tells which."""
    if dotnet := re.fullmatch(r"\\?/date\((-?\d+)(?:[+-]\d{4})?\)\\?/", text):
        return [Reading(_UNIX + timedelta(milliseconds=int(dotnet[1])), True, True)]
    if re.fullmatch(r"[2-7]\d{4}(?:[.,]\d+)?", text):
        seconds = round(float(text.replace(",", ".")) * 86_400)
        return [Reading(_EXCEL + timedelta(seconds=seconds), bool(seconds % 86_400))]
    if re.fullmatch(r"[1-4]\d{9}(?:\d{3})?", text):
        return [Reading(_UNIX + timedelta(seconds=int(text[:10])), True, True)]
    if rounded := re.fullmatch(r"(\d)[.,](\d{1,16})e\+?(1[78])", text):
        # A spreadsheet has rounded a file time, so only its bounds are known.
        digits, unit = int(rounded[1] + rounded[2]), 10 ** (int(rounded[3]) - len(rounded[2]))
        return [_file_time(digits * unit + error) for error in (-unit // 2, unit // 2)]
    ticks = re.fullmatch(r"(\d{18,19}|\d{1,3}(?:[,. ]\d{3}){5,6})(?:[.,]0)?", text)
    return [_file_time(int(re.sub(r"\D", "", ticks[1])))] if ticks else []


def _file_time(ticks: int) -> Reading:
    """Windows counts tenths of a microsecond, and writes the largest number for "never"."""
    return Reading(_WINDOWS + timedelta(seconds=ticks // 10**7 if ticks < 2 * 10**18 else 0), True, True)
