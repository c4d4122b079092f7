# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Find the header among a table's first rows, and part it from the titles above and the people below."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from .cells import is_address
from .column_map import ColumnMap
from .faults import MAX_PEOPLE, Findings, quoted
from .headers import FIELD_OF_HEADER, IDENTITY_HEADERS, header_key
from .table import Cell, Row, Table

SEARCHED_ROWS = 50
MAX_ROWS = MAX_PEOPLE + SEARCHED_ROWS


@dataclass(frozen=True)
class HeaderRow:
    """``index`` counts filled rows. A bare list of addresses has the index -1."""

    index: int
    headers: tuple[str, ...]
    known: int
    identity_columns: tuple[int, ...]


def find_header(rows: Sequence[Row], column_map: ColumnMap) -> HeaderRow | None:
    """Return the row with the most known headers before the first person: a title can hold one such word too."""
    fields = {**FIELD_OF_HEADER, **column_map.possible_headers()}
    rows = rows[:SEARCHED_ROWS]
    best = None
    for index, row in enumerate(rows):
        if any(map(is_address, row.cells)):
            if best:
                break
            continue
        headers = tuple(cell if isinstance(cell, str) else "" for cell in row.cells)
        keys = [header_key(header) for header in headers]
        identity = tuple(
            column
            for column, key in enumerate(keys)
            if fields.get(key) in ("username", "email")
            or (key in IDENTITY_HEADERS and key not in fields)
            or (key == "name" and ("fullname" in keys or _has_address(rows[index + 1 :], column)))
        )
        known = sum(key in fields for key in keys)
        if identity and (best is None or known > best.known):
            best = HeaderRow(index, headers, known, identity)
    listed = [row.cells for row in rows if not is_comment(row.cells)]
    if best is None and listed and all(is_address(cells[0]) and not _filled(cells[1:]) for cells in listed):
        return HeaderRow(-1, ("username",), 0, (0,))
    return best


def no_header(column_map: ColumnMap, findings: Findings) -> str:
    """Word the failure of ``find_header``. The first row may be a person with a password, so it is not shown."""
    for left, right in column_map.pairs:
        if "username" in (header_key(left), header_key(right)):
            wanted = right if header_key(left) == "username" else left
            return f"'columns' names {quoted(wanted)}, but found no header row with it. Check its spelling."
    return (
        "found no header that names the usernames, such as username, userPrincipalName, login or email. "
        f"Add a header row{', or name yours with columns: {username: HEADER}' if findings.has_options else ''}."
    )


def rows_below(
    rows: Sequence[Row], header: HeaderRow, place: Callable[[int, int], str], findings: Findings
) -> list[Row]:
    """Return the rows that should be people, having checked that no row passed over is one."""
    for row in rows[: max(header.index, 0)]:
        for column in header.identity_columns:
            if _has_address([row], column):
                problem = "this looks like a person above the header. Move the row below it, or delete it."
                findings.fault(row.number, place(row.number, column), problem)
    column = header.identity_columns[0]
    label = header.headers[column]
    return [
        row
        for row in rows[header.index + 1 :]
        # Files that were joined repeat their header.
        if not (len(row.cells) > column and row.cells[column] == label and tuple(row.cells) == header.headers)
        and not is_comment(row.cells)
    ]


def is_comment(cells: Sequence[Cell]) -> bool:
    """A remark with an address in it may be a person who was commented out, so it does not count."""
    first = cells[0]
    return isinstance(first, str) and first.startswith(("# ", "#TYPE ")) and "@" not in first and not _filled(cells[1:])


def as_table(rows: Sequence[Row], header: HeaderRow, below: list[Row], place: Callable[[int, int], str]) -> Table:
    """Bring the headers and the rows to one width."""
    width = max(len(header.headers), max((len(row.cells) for row in below), default=0))
    padded = [
        row if len(row.cells) == width else Row(row.number, [*row.cells, *[""] * (width - len(row.cells))])
        for row in below
    ]
    headers = header.headers + ("",) * (width - len(header.headers))
    return Table(headers, rows[max(header.index, 0)].number, padded, place)


def _has_address(rows: Sequence[Row], column: int) -> bool:
    return any(column < len(row.cells) and is_address(row.cells[column]) for row in rows)


def _filled(cells: Sequence[Cell]) -> bool:
    return any(cell != "" for cell in cells)
