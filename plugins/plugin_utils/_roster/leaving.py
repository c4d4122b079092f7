# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Whether a row says that the person has left. Any one of its columns can say so."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import lru_cache
from operator import itemgetter

from . import exports
from .cells import (
    ANSWERS,
    CellError,
    check_expanded,
    read_account_control,
    read_boolean,
    read_lock,
    read_samba_flags,
    read_text,
    word_of,
)
from .dates import Reading, read_date
from .faults import Findings, quoted
from .headers import header_key
from .layout import Layout, Signal
from .options import Options
from .statuses import read_status, says_something, sounds_like_leaving, suspicion
from .survey import Survey
from .table import Cell, Table, Unreadable, text_of

_CODES = {"flags": read_account_control, "lock": read_lock, "letters": read_samba_flags}
_AMBIGUOUS = (
    "may mean {0} or {1}, and only one of them has passed. Set date_order to day_first or month_first if that is the "
    "doubt, or export dates as 2027-03-31."
)
# Someone who withdraws before starting does so within about this time of their date of hire.
_WITHDRAWAL = timedelta(days=90)
_MAY_BE_REHIRED = (
    "is long before the date of hire, so the person may have come back. Export a status column too, or say which "
    "status means at work with values: {enabled: {WORD: true}}."
)


@dataclass(eq=False)
class Verdict:
    enabled: bool | None = None
    expires: Reading | None = None
    has_left: bool = False
    is_deleted: bool = False
    # The file has a column that would show that the person has left, and this row's does not.
    is_active: bool = False
    # The columns that gave ``enabled`` and ``expires``.
    causes: dict[str, int] = field(default_factory=dict)
    # The cells that leave it open whether the person has left, each with what to say of it.
    doubts: list[tuple[int, str]] = field(default_factory=list)
    # Whether ``expires`` is the earlier of two readings, both still to come.
    is_guessed: bool = False


class Leaving:
    """Judges the rows of one table."""

    def __init__(self, table: Table, layout: Layout, survey: Survey, options: Options, now: datetime) -> None:
        self._headers, self._survey, self._options, self._now = table.headers, survey, options, now
        self._keys = [header_key(header) for header in table.headers]
        self._states = [(signal, self._reader(signal)) for signal in layout.signals if signal.field == "enabled"]
        self._dates = [signal for signal in layout.signals if signal.field == "expires"]
        self._hires = [
            index
            for index, key in enumerate(self._keys)
            if key in exports.HIRE_HEADERS or key in exports.REHIRE_HEADERS
        ]
        self._suspects = [(index, cells) for index in layout.unused if (cells := self._suspect_cells(table, index))]
        read = [
            *(signal.index for signal in layout.signals),
            *(self._hires if self._dates else ()),
            *(index for index, _cells in self._suspects),
        ]
        self._cells_read = itemgetter(*read) if read else lambda _cells: ()
        self._verdicts: dict[str, Verdict] = {}

    def judge(self, cells: Sequence[Cell]) -> Verdict:
        """Rows that agree in every cell that counts share one verdict."""
        key = repr(self._cells_read(cells))
        return self._verdicts.get(key) or self._verdicts.setdefault(key, self._judge(cells))

    def _judge(self, cells: Sequence[Cell]) -> Verdict:
        verdict = Verdict()
        at_work, on_notice = self._read_states(cells, verdict)
        has_date = self._read_dates(cells, verdict, at_work)
        for index, suspect in self._suspects:
            text = text_of(cells[index])
            if text in suspect:
                try:
                    self._doubt(index, text, has_date, verdict)
                except CellError as error:
                    verdict.doubts.append((index, str(error)))
        verdict.has_left = verdict.enabled is False or bool(verdict.expires and verdict.expires.end <= self._now)
        verdict.is_active = not verdict.has_left and bool(self._states or self._dates)
        if verdict.has_left:
            verdict.doubts = []
            if verdict.enabled:
                verdict.enabled, verdict.causes["enabled"] = False, verdict.causes["expires"]
        elif not has_date:
            verdict.doubts += on_notice
        return verdict

    def _read_states(self, cells: Sequence[Cell], verdict: Verdict) -> tuple[bool, list[tuple[int, str]]]:
        """Return whether a column says that the person is at work, and the doubts that a last day would settle."""
        at_work = False
        on_notice: list[tuple[int, str]] = []
        for signal, read in self._states:
            cell = cells[signal.index]
            try:
                text = _single(cell)
                enabled = read(text)
            except CellError as error:
                is_notice = isinstance(cell, str) and word_of(cell) in exports.NOTICE_WORDS
                if is_notice or not signal.is_overruled:
                    (on_notice if is_notice else verdict.doubts).append((signal.index, str(error)))
                continue
            at_work = at_work or enabled is True
            verdict.is_deleted = verdict.is_deleted or (enabled is False and signal.kind == "stamp")
            if verdict.enabled is not False and (enabled is False or (enabled and signal.may_enable)):
                verdict.enabled, verdict.causes["enabled"] = enabled, signal.index
        return at_work, on_notice

    def _reader(self, signal: Signal) -> Callable[[str], bool | None]:
        key, header = self._keys[signal.index], self._headers[signal.index]
        own, system = self._options.values.get("enabled"), self._survey.system_words.get(key)
        unknown = (
            "is not a yes or a no, nor a known status, and may mean that the person has left. Say what it means with "
            f"values: {{enabled: {{WORD: false}}}}, or ignore the column with columns: {{{_name(header)}: false}}."
        )

        omits_no = key in exports.BLANK_FOR_NO_HEADERS and self._survey.words(key) == {"yes"}

        @lru_cache(maxsize=256)
        def read(text: str) -> bool | None:
            word = word_of(text)
            # values: {enabled: {1: true}} is meant for the status column, and must not make "Suspended: 1" active.
            is_theirs = signal.is_mapped or signal.kind in ("switch", "status") or (word and word not in ANSWERS)
            meaning = own.meaning(text) if own and is_theirs and (text or signal.may_enable or omits_no) else None
            if meaning is not None and (signal.is_mapped or signal.kind not in ("stamp", *_CODES)):
                return read_boolean(meaning) if meaning else None
            if not text and omits_no:
                raise CellError(unknown.replace("WORD", '""'))
            if not text:
                return None
            check_expanded(read_text(text))
            if system:
                return system[word]
            if signal.kind in _CODES:
                return _CODES[signal.kind](text) and (signal.may_enable or None)
            if signal.kind == "stamp":
                return False if says_something(text) else None
            # Beside A for active, T is for terminated.
            if word in ANSWERS and (word != "t" or self._survey.words(key) <= ANSWERS.keys()):
                return ANSWERS[word] != (signal.kind == "reversed")
            if signal.kind == "reversed" and not signal.may_enable and (not word or word in exports.NEVER_WORDS):
                return None
            try:
                return read_status(text)
            except KeyError:
                raise CellError(unknown) from None

        return read

    def _read_dates(self, cells: Sequence[Cell], verdict: Verdict, at_work: bool) -> bool:
        """Return whether the row has a date of leaving, even one that a later hire has overtaken."""
        has_date = False
        for signal in self._dates:
            if verdict.enabled is False and signal.kind != "expires":
                continue
            try:
                readings = self.readings(cells[signal.index], signal.index, signal.kind)
            except CellError as error:
                advice = f"To ignore the column, set columns: {{{_name(self._headers[signal.index])}: false}}."
                verdict.doubts.append((signal.index, f"{error} {advice}"))
                continue
            if not readings:
                continue
            has_date = True
            if signal.kind == "last day":
                # Someone who withdrew before starting is also "hired" after the last day, so that needs a status too.
                if any(at_work or key in exports.REHIRE_HEADERS for key in self.hired_after(cells, readings[-1])):
                    continue
                if self.hired_after(cells, readings[-1]._replace(start=readings[-1].start + _WITHDRAWAL)):
                    verdict.doubts.append((signal.index, _MAY_BE_REHIRED))
                    continue
            try:
                reading = self.settle(readings)
            except CellError as error:
                verdict.doubts.append((signal.index, str(error)))
                continue
            if verdict.expires is None or reading.end < verdict.expires.end:
                verdict.expires, verdict.causes["expires"] = reading, signal.index
                verdict.is_guessed = len(readings) > 1 and reading.end > self._now
        return has_date

    def readings(self, cell: Cell, index: int, kind: str, field_name: str = "expires") -> list[Reading]:
        text, own = _single(cell), self._options.values.get(field_name)
        text = own.translate(text) if own else text
        if self._keys[index] in exports.DAY_COUNT_HEADERS and re.fullmatch(r"-?\d{1,5}", text):
            text = f"/Date({max(int(text), 0) * 86_400_000})/"
        if not text:
            return []
        readings = read_date(read_text(text), self._options.date_order or self._survey.date_order(self._keys[index]))
        if kind == "expires":
            return [reading if reading.has_zone else reading.as_day() for reading in readings]
        return [reading if kind == "moment" else reading.as_day() for reading in readings if not reading.is_placeholder]

    def settle(self, readings: Sequence[Reading]) -> Reading:
        """Choose among the readings of a date. They lead to the same result unless only one of them has passed."""
        first, last = readings[0], readings[-1]
        if first.end <= self._now < last.end:
            raise CellError(_AMBIGUOUS.format(first, last))
        return first if first.end > self._now else last

    def last_day(self, cells: Sequence[Cell]) -> Reading | None:
        return next((readings[-1] for readings in self._dates_of(cells)), None)

    def day_of_leaving(self, cells: Sequence[Cell]) -> Reading | None:
        """Return a leaver's earliest date. Where a date has two readings, the later one that has passed counts."""
        days = (
            next((day for day in reversed(readings) if day.end <= self._now), readings[0])
            for readings in self._dates_of(cells)
        )
        # A day before the latest hire ended an earlier employment.
        current = (day for day in days if not day.is_placeholder and not self.hired_after(cells, day))
        return min(current, key=lambda day: day.start, default=None)

    def has_ambiguous_date(self, cells: Sequence[Cell]) -> bool:
        return any(len(readings) > 1 for readings in self._dates_of(cells))

    def _dates_of(self, cells: Sequence[Cell]) -> Iterator[list[Reading]]:
        """Yield the readings of each date of leaving that the row has and that can be read."""
        for signal in self._dates:
            with suppress(CellError):
                if readings := self.readings(cells[signal.index], signal.index, signal.kind):
                    yield readings

    def hired_after(self, cells: Sequence[Cell], last_day: Reading) -> list[str]:
        """Return the header key of each date of hire that follows the last day and has come."""
        keys = []
        for index in self._hires:
            try:
                hired = self.readings(cells[index], index, "last day", "")
            except CellError:
                continue
            if hired and last_day.start < hired[0].start and hired[-1].start <= self._now:
                keys.append(self._keys[index])
        return keys

    def _suspect_cells(self, table: Table, index: int) -> set[str]:
        """Return the cells of a column that is not read which may say that someone has left."""
        kind = suspicion(self._keys[index])
        if kind is None or ("expires" if kind == "departure" else "enabled") in self._options.columns.ignored:
            return set()
        texts = {text_of(row.cells[index]) for row in table.rows} - {""}
        if kind == "departure":
            return set(filter(says_something, texts))
        if kind == "status":
            return set(filter(sounds_like_leaving, texts))
        return {
            text for text in texts if len(text) < 20 and "@" not in text and word_of(text) in exports.PLAINLY_LEFT_WORDS
        }

    def _doubt(self, index: int, text: str, has_date: bool, verdict: Verdict) -> None:
        own = self._options.values.get("enabled")
        meaning = own.meaning(text) if own and word_of(text) not in ANSWERS else None
        is_departure = suspicion(self._keys[index]) == "departure"
        if meaning is not None and not is_departure:
            if meaning and not read_boolean(meaning):
                verdict.enabled, verdict.causes["enabled"] = False, index
            return
        header = _name(self._headers[index])
        try:
            readings = self.readings(text, index, "last day")
        except CellError:
            use = f"columns: {{enabled: {header}}} and values: {{enabled: {{WORD: false}}}}"
        else:
            if not readings or readings[0].end > self._now:
                return
            use = f"columns: {{expires: {header}}}"
        # A reason for leaving, or a date of notice, goes with the last day that the row gives.
        if not (has_date and (is_departure or word_of(text) in exports.NOTICE_WORDS)):
            problem = "may mean that the person has left, but this column is not known."
            verdict.doubts.append(
                (index, f"{problem} To use it, set {use}; to ignore it, columns: {{{header}: false}}.")
            )


def check_statuses_are_filled(keys: set[str], survey: Survey, findings: Findings) -> None:
    """``keys`` are those of the columns that are read for a status."""
    if not keys and survey.is_active_directory:
        findings.warn(
            "this export of Active Directory has no status, so people who are disabled there keep their accounts, "
            "and get one if they have none. Export userAccountControl or Enabled too, as an account that may read it."
        )
    expected = (
        exports.ALWAYS_FILLED
        if exports.DIRECTORY_HEADERS.isdisjoint(survey.headers)
        else exports.ALWAYS_FILLED | exports.FILLED_BY_DIRECTORIES
    )
    empty = [key for key in survey.headers if key in keys and key in expected and survey.is_empty(key)]
    if empty and all(survey.is_empty(key) for key in keys & (exports.ALWAYS_FILLED | exports.FILLED_BY_DIRECTORIES)):
        header = survey.headers[empty[0]]
        findings.fault(
            0,
            "",
            f"the column {quoted(header)} is empty in every row, so nobody who has left would be disabled. Export the "
            "file again with that column selected, as an account that may read it: Get-MgUser, for one, leaves it "
            f"empty without -Property AccountEnabled. To ignore the column, set columns: {{{_name(header)}: false}}.",
        )


def _name(header: str) -> str:
    """A header as YAML takes it between braces."""
    return header if re.fullmatch(r"\w[\w .-]{0,199}", header) else repr(" ".join(header.split())[:200])


def _single(cell: Cell) -> str:
    if isinstance(cell, Unreadable) and not cell.date:
        raise CellError(cell.problem)
    if isinstance(cell, list) and len(cell) > 1:
        raise CellError("is a list. Give one value, in quotes if it has brackets.")
    return text_of(cell)
