# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""One row to one entry for the ``users`` option of ``tenable_users``."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from datetime import datetime
from typing import Any

from . import cells
from .cells import CellError
from .faults import Findings, quoted
from .headers import FIELD_OF_HEADER, READERS, CellReader
from .layout import Layout
from .leaving import Leaving, Verdict
from .options import Options
from .survey import Survey
from .table import Cell, Row, Table, Unreadable, text_of
from .word_map import WordMap

Person = dict[str, Any]

# ASCII has a question mark for each letter that it lacks, and UTF-8 that was read as Windows-1252 has two letters.
_LOST_LETTERS = re.compile("[?]|[\xc3\xc5][\x80-\xbf\u0152-\u0192\u2013-\u2122]")
_LOST_ADVICE = "Export the file again as UTF-8, which in PowerShell is Export-Csv -Encoding UTF8."
# For each reader, the cells that it would leave unchanged. A pattern tests a whole column, with a NUL before each cell.
_SIMPLE: dict[CellReader, re.Pattern[str]] = {
    cells.read_text: re.compile(r"[\0 -\"$->@-~]*"),
    cells.read_username: re.compile(r"(?:\0[\w.+-]+@[\w.-]+)*", re.ASCII),
}
_NAMES = ("name", "first_name", "last_name")


class RowReader:
    """Reads the rows of one table. ``discreet`` keeps every cell out of the messages."""

    def __init__(
        self,
        table: Table,
        layout: Layout,
        survey: Survey,
        options: Options,
        now: datetime,
        discreet: bool,
        findings: Findings,
    ) -> None:
        self.table, self.layout = table, layout
        self.leaving = Leaving(table, layout, survey, options, now)
        self._values: Mapping[str, WordMap] = options.values
        self._discreet, self._findings = discreet, findings
        self._index = layout.columns
        self._whole_index = {re.sub(r"^(?:first|last)_|\..*", "", field): index for field, index in self._index.items()}
        self._has_parts = any(field.startswith(("first_", "last_", "two_factor.")) for field in self._index)
        self._email_stands_in = survey.short_usernames and "username" not in options.columns.possible_headers().values()
        usernames = [key for key in survey.headers if FIELD_OF_HEADER.get(key) == "username"]
        self._lacks_usernames = "email" in self._index and bool(usernames) and all(map(survey.is_empty, usernames))
        self._quick = {column: self._quick_reader(*column) for column in self._index.items()}
        texts = (read for (field, _index), read in self._quick.items() if field in ("username", "email", *_NAMES))
        self._may_be_damaged = any(read is not str for read in texts)
        self._quoted = [self._index[field] for field in ("role", "state") if field in self._index]
        self._labels = [f"the column {' '.join(header.split())}" for header in table.headers]

    def _quick_reader(self, field: str, index: int) -> Callable[[str], object] | None:
        """Check a whole column at once. Return what its cells still need, or None if each must be checked in full."""
        texts = [cell for row in self.table.rows if isinstance(cell := row.cells[index], str)]
        whole = "\0".join(["", *texts])
        is_odd = len(texts) < len(self.table.rows) or any(f"\0{start}" in whole for start in cells.DAMAGE_STARTS)
        if is_odd or field == "elevated_until" or field in self._values:
            return None
        simple = _SIMPLE.get(READERS[field])
        return str if simple and simple.fullmatch(whole) else READERS[field]

    def fault(self, row: Row, index: int, problem: str) -> None:
        cell = row.cells[index]
        subject = quoted(cell) if isinstance(cell, str) and not self._discreet else "the value"
        place = f"{self.table.place(row.number, index)} ({' '.join(self.table.headers[index].split())})"
        self._findings.fault(row.number, place, f"{subject} {problem}")

    def username_index(self, row: Row) -> int | None:
        index, email = self._index.get("username"), self._index.get("email")
        if self._email_stands_in and email is not None and (index is None or "@" not in text_of(row.cells[index])):
            return email if row.cells[email] or index is None else index
        return index

    def addresses(self, row: Row) -> list[str]:
        """Return the names under which the row's account may be known."""
        texts = (text_of(row.cells[self._index[field]]) for field in ("username", "email") if field in self._index)
        names = [text for text in texts if cells.is_address(text)]
        # A guest's principal name holds their own address, with _ for the @.
        guests = (re.fullmatch(r"(.+)_([^_]+)#EXT#@.+", name, re.IGNORECASE) for name in names)
        return [*names, *(f"{guest[1]}@{guest[2]}" for guest in guests if guest)]

    def person(self, row: Row, verdict: Verdict) -> Person:
        """Return the row's fields. The username is missing only where a fault has been noted."""
        person: Person = {}
        username = self.username_index(row)
        if username is None or not row.cells[username]:
            problem = 'there is data here but no username. Add it, remove the rest, or set skip: {username: ""}.'
            place = self.table.place(row.number, username or 0)
            if self._lacks_usernames:
                place, email = "", self.table.headers[self._index["email"]]
                problem = f"no row has a username. To use the email as one, set columns: {{username: {email!r}}}."
            self._findings.fault(row.number, place, problem)
        columns = self._index
        if username is not None and username != columns.get("username"):
            others = {field: index for field, index in columns.items() if field not in ("username", "email")}
            columns = {"username": username, **others}
        for field, index in columns.items():
            cell, read = row.cells[index], self._quick.get((field, index))
            if cell == "" and (read or not self._values):
                continue
            try:
                value = read(str(cell)) if read else self._value(cell, field, index)
            except CellError as error:
                self.fault(row, index, str(error))
                continue
            if value is not None:
                person[field] = value
        if verdict.enabled is not None:
            person["enabled"] = verdict.enabled
        if verdict.expires:
            person["expires"] = str(verdict.expires)
        if "username" in person:
            person["username"] = former_username(person["username"], verdict)
            if self._may_be_damaged:
                self._drop_damage(row, username or 0, person, verdict)
        return _assembled(person) if self._has_parts else person

    def cause_key(self, row: Row, person: Person, verdict: Verdict) -> tuple[object, ...]:
        """Return all that ``causes`` depends on."""
        return (verdict, *person, *[text_of(row.cells[index]) for index in self._quoted])

    def causes(self, row: Row, person: Person, verdict: Verdict) -> dict[str, Any]:
        """Word the column that gave each field."""
        indexes = {**self._whole_index, **verdict.causes}
        causes = {field: self._labels[indexes[field]] for field in person if field != "username"}
        for field in ("role", "enabled", "state"):
            if field in causes and not self._discreet:
                causes[field] += f" says {' '.join(text_of(row.cells[indexes[field]]).split())[:60] or 'nothing'}"
        return causes

    def _value(self, cell: Cell, field: str, index: int) -> object:
        own = self._values.get(field)
        if field == "elevated_until":
            readings = self.leaving.readings(cell, index, "expires", field)
            return str(self.leaving.settle(readings)) if readings else None
        if isinstance(cell, Unreadable):
            raise CellError(cell.problem)
        if READERS[field] is cells.read_names:
            if isinstance(cell, str):
                cells.check_expanded(cell)
            names = cells.read_list(cell) if isinstance(cell, list) else cells.read_names(cell)
            return cells.read_list([own.translate(name) for name in names]) if own and names else names
        if isinstance(cell, list):
            if cell:
                raise CellError("is a list. Give one value, in quotes if it has brackets.")
            return None
        if field != "password":
            cells.check_expanded(cell)
        text = own.translate(cell) if own else cell
        return READERS[field](text) if text else None

    def _drop_damage(self, row: Row, index: int, person: Person, verdict: Verdict) -> None:
        username = person["username"]
        if "?" in username and not verdict.has_left:
            self.fault(row, index, f"has lost letters to question marks. {_LOST_ADVICE}")
        get = person.get
        texts = f"{get('name')} {get('first_name')} {get('last_name')} {get('email')}"
        if texts.isascii() and "?" not in texts:
            return
        for what, fields in (("name", _NAMES), ("email", ("email",))):
            if any(field in person and _LOST_LETTERS.search(person[field]) for field in fields):
                for field in fields:
                    person.pop(field, None)
                problem = f"the export turned letters into ? or other signs, so the {what} is not written for {{}}."
                self._findings.warn_of(f"{problem} {_LOST_ADVICE}", self.who(row, username))

    def label(self, row: Row) -> str:
        return self.who(row, "".join(self.addresses(row)[:1]))

    def who(self, row: Row, name: str = "") -> str:
        """Name a row in a warning."""
        return quoted(name) if cells.word_of(name) and not self._discreet else self.table.place(row.number, 0)


def former_username(username: str, verdict: Verdict) -> str:
    """Entra ID puts the object's id before the principal name of a deleted user."""
    return re.sub(r"^[0-9a-f]{32}(?=[^@])", "", username) if verdict.is_deleted else username


def _assembled(person: Person) -> Person:
    name = " ".join(person.pop(half) for half in ("first_name", "last_name") if half in person)
    if name:
        person["name"] = name
    for field in [field for field in person if field.startswith("two_factor.")]:
        person.setdefault("two_factor", {})[field.partition(".")[2]] = person.pop(field)
    return person
