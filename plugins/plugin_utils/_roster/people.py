# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Rows to entries for the ``users`` option of ``tenable_users``."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from .cells import CellError, is_address, read_list, read_names
from .faults import Findings, listed, quoted
from .layout import Column, Layout, Rules, plan_layout
from .table import Cell, Row, Table, Unreadable

Person = dict[str, Any]


def read_people(tables: Sequence[tuple[Table, Rules]], findings: Findings) -> list[Person]:
    """Return the people of all the tables, which number their rows in one sequence."""
    layouts = [(table, plan_layout(table, rules, findings)) for table, rules in tables]
    # A password typed one column off is still a password, so a file that has any is never quoted.
    discreet = any(layout.holds_passwords for _table, layout in layouts)
    found = [
        (number, person, table, layout.columns[0].index)
        for table, layout in layouts
        for number, person in _read_rows(table, layout, discreet, findings)
    ]
    found.sort(key=lambda entry: entry[0])

    first_seen: dict[str, int] = {}
    for position, (number, person, table, column) in enumerate(found):
        username = person["username"]
        first = first_seen.setdefault(username.casefold(), position)
        if first != position:
            first_number, _person, first_table, first_column = found[first]
            who = quoted(username) if is_address(username) and not discreet else "this username"
            problem = f"{who} is already listed at {first_table.place(first_number, first_column)}. Keep one of them."
            findings.fault(number, table.place(number, column), problem)

    unused = list(dict.fromkeys(header for _table, layout in layouts for header in layout.unused))
    if unused:
        findings.warn(f"not used: {listed(unused)}. To use one, map a field to it with 'columns'.")
    return [entry[1] for entry in found]


def _read_rows(table: Table, layout: Layout, discreet: bool, findings: Findings) -> Iterator[tuple[int, Person]]:
    fields = {column.field: column.index for column in layout.columns}
    has_parts = any(field.startswith(("first_", "last_", "two_factor.")) for field in fields)
    for row in table.rows:
        person = _read_row(table, row, layout.columns, discreet, findings)
        if "username" in person:
            yield row.number, _assembled(person) if has_parts else person
        elif "username" not in fields or row.cells[fields["username"]] == "":
            place = table.place(row.number, fields.get("username", 0))
            findings.fault(row.number, place, "there is data here but no username. Add it, or remove the rest.")


def _read_row(table: Table, row: Row, columns: Sequence[Column], discreet: bool, findings: Findings) -> Person:
    person: Person = {}
    number, cells = row
    for column in columns:
        cell = cells[column.index]
        if cell == "":
            continue
        try:
            value = column.read(cell) if isinstance(cell, str) else _read_other(cell, column)
        except CellError as error:
            subject = quoted(cell) if isinstance(cell, str) and not discreet else "the value"
            place = f"{table.place(number, column.index)} ({' '.join(table.headers[column.index].split())})"
            findings.fault(number, place, f"{subject} {error}")
            continue
        if value is not None:
            person[column.field] = value
    return person


def _read_other(cell: Cell, column: Column) -> list[str]:
    if isinstance(cell, Unreadable):
        raise CellError(cell.problem)
    if column.read is not read_names:
        raise CellError("is a list. Give one value, in quotes if it has brackets.")
    return read_list(list(cell))


def _assembled(person: Person) -> Person:
    name = " ".join(person.pop(half) for half in ("first_name", "last_name") if half in person)
    if name:
        person["name"] = name
    for field in [field for field in person if field.startswith("two_factor.")]:
        person.setdefault("two_factor", {})[field.partition(".")[2]] = person.pop(field)
    return person
