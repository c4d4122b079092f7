# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""CSV and TSV.

The csv module will not do: when strict it refuses a space after a closing quote and stops at the first fault, and
otherwise it lets an unclosed quote swallow the people below.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from .cells import PADDING
from .column_map import ColumnMap
from .faults import Findings
from .header_row import MAX_ROWS, SEARCHED_ROWS, HeaderRow, as_table, find_header, no_header, rows_below
from .headers import header_key
from .table import Row, Table

_DELIMITERS = ",;\t|"
_MAX_COLUMNS = 16_384
# Twice a full Excel sheet, whose empty rows an export may include.
_MAX_LINES = 2 * 1_048_576
_HEXADECIMAL = re.compile(r"(?<![^;])X['\u2018\u2019]((?:[0-9a-fA-F]{2})+)['\u2019](?![^;])")
_BROKEN_QUOTE = 'a quote opens here and does not close at the end of a cell. Close it, and double any " inside it.'
_SWALLOWED_ROWS = "a quote opens here and closes on a later line, taking other people with it. Close or remove it."


class _Splitter:
    """Splits text into filled rows, and notes by line number the quoting that needs a second look."""

    def __init__(self, text: str, delimiter: str) -> None:
        self.text = text
        self.delimiter = delimiter
        self.broken_quotes: dict[int, int] = {}
        self.several_lines: dict[int, str] = {}
        pad = "[{}]*".format(PADDING.replace("\n", "").replace(delimiter, ""))
        stop = re.escape(delimiter)
        # ="007" is how exports keep Excel from reading text as a number.
        self._cell = re.compile(rf'{pad}=?"([^"]*(?:""[^"]*)*)"{pad}(?![^{stop}\n])|(?!{pad}")([^{stop}\n]*)')

    def rows(self) -> Iterator[Row]:
        text, start, number = self.text, 0, 1
        while start < len(text):
            end = text.find("\n", start)
            cells, end = self._split(start, len(text) if end < 0 else end, number)
            cells = [cell.strip(PADDING) for cell in cells]
            if any(cells):
                yield Row(number, cells)
            number += 1 + text.count("\n", start, end)
            start = end + 1

    def _split(self, start: int, end: int, number: int) -> tuple[list[str], int]:
        """Return the cells of the row whose first line is given, and where the row ends."""
        line = self.text[start:end]
        if '"' not in line:
            return line.split(self.delimiter, _MAX_COLUMNS), end
        if line[0] == line[-1] == '"':
            # PowerShell quotes every cell.
            cells = line[1:-1].split(f'"{self.delimiter}"', _MAX_COLUMNS)
            if line.count('"') == 2 * len(cells):
                return cells, end
        cells, position = [], start
        while len(cells) <= _MAX_COLUMNS:
            cell = self._cell.match(self.text, position)
            if cell is None:
                break
            cells.append(cell[2] if cell[1] is None else cell[1].replace('""', '"'))
            position = cell.end()
            if not self.text.startswith(self.delimiter, position):
                if position > end:
                    self.several_lines[number] = self.text[start:position]
                return cells, position
            position += 1
        self.broken_quotes[number] = len(cells)
        return line.split(self.delimiter, _MAX_COLUMNS), end


def read_delimited(text: str, column_map: ColumnMap, findings: Findings) -> Table:
    if text.count("\n") > _MAX_LINES:
        raise findings.too_many_rows()
    delimiter, header = _detect(text, column_map, findings)
    splitter = _Splitter(text, delimiter)
    rows = list(islice(splitter.rows(), MAX_ROWS + 1))
    if len(rows) > MAX_ROWS:
        raise findings.too_many_rows()
    header_number = rows[max(header.index, 0)].number
    if header_number in splitter.broken_quotes:
        raise findings.refusal(_BROKEN_QUOTE, _place(header_number, splitter.broken_quotes[header_number]))
    if "@" in splitter.several_lines.get(header_number, ""):
        raise findings.refusal(_SWALLOWED_ROWS, _place(header_number, len(header.headers) - 1))
    below = rows_below(rows, header, _place, findings)
    below = _well_formed(below, header, splitter, findings)
    if "dn" in map(header_key, header.headers) and re.search("X['\u2018\u2019]", text):
        below = [Row(number, [_HEXADECIMAL.sub(_as_text, str(cell)) for cell in cells]) for number, cells in below]
    return as_table(rows, header, below, _place)


def _as_text(value: re.Match[str]) -> str:
    """Decode what csvde writes for a value that is not ASCII. One that is not text, such as a SID, stays as it is."""
    text = bytes.fromhex(value[1]).decode(errors="replace")
    return value[0] if re.search("[\0-\x08\ufffd]", text) else text


def _place(number: int, column: int) -> str:
    return f"line {number}, column {column + 1}"


def _detect(text: str, column_map: ColumnMap, findings: Findings) -> tuple[str, HeaderRow]:
    """Return the delimiter under which the header makes the most sense. Counting them is misled by lists of groups."""
    declared = re.match(r'\s*"?sep=([^\w\n"])', text, re.IGNORECASE)
    present = [delimiter for delimiter in _DELIMITERS if delimiter in text] or [","]
    for delimiters in ([declared[1]] if declared else [], present):
        readings = []
        for delimiter in delimiters:
            header = find_header(list(islice(_Splitter(text, delimiter).rows(), SEARCHED_ROWS)), column_map)
            if header:
                readings.append((delimiter, header))
        if readings:
            return max(readings, key=lambda reading: (reading[1].known, len(reading[1].headers)))
    raise findings.refusal(no_header(column_map, findings))


def _well_formed(rows: list[Row], header: HeaderRow, splitter: _Splitter, findings: Findings) -> list[Row]:
    named = max(index for index, text in enumerate(header.headers) if text) + 1
    width = len(header.headers)
    # A delimiter at the end of every row, or of the header alone, shifts nothing. On only some rows it may.
    if len({len(row.cells) for row in rows}) == 1 and not any(any(row.cells[width:]) for row in rows):
        width = max(named, len(rows[0].cells))
    sound = []
    for row in rows:
        number, count = row.number, len(row.cells)
        if number in splitter.broken_quotes:
            column, problem = splitter.broken_quotes[number], _BROKEN_QUOTE
        elif number in splitter.several_lines and _holds_rows(
            splitter.several_lines[number], splitter.delimiter, named
        ):
            column = next((index for index, cell in enumerate(row.cells) if "\n" in str(cell)), 0)
            problem = _SWALLOWED_ROWS
        elif count != width:
            column = min(count, width)
            advice = "Put quotes around a cell that holds" if count > width else "Mark each empty cell with"
            problem = f"the header has {width} cells and this row has {count}. {advice} {splitter.delimiter!r}."
        else:
            sound.append(row)
            continue
        findings.fault(number, _place(number, column), problem)
    return sound


def _holds_rows(source: str, delimiter: str, width: int) -> bool:
    """Two stray quotes make one well-formed row out of several."""
    return sum("@" in line and line.count(delimiter) >= width - 1 for line in source.split("\n")) > 1
