# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""xlsx workbooks, through the optional openpyxl."""

from __future__ import annotations

import io
import re
import sys
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import islice, repeat
from typing import Any

from .cells import PADDING
from .column_map import ColumnMap
from .faults import MAX_BYTES, Findings, RosterError, listed, quoted
from .header_row import MAX_ROWS, SEARCHED_ROWS, HeaderRow, as_table, find_header, no_header, rows_below
from .table import Cell, Row, Table, Unreadable

try:
    import openpyxl
    from openpyxl.utils import get_column_letter, range_boundaries
except ImportError:
    HAS_OPENPYXL = False
else:
    HAS_OPENPYXL = True

# A sheet's XML takes about five times the room of the same table as CSV.
_MAX_UNPACKED_BYTES = 5 * MAX_BYTES
_ERROR = Unreadable("is a spreadsheet error. Correct the formula, or empty the cell.")
_NOT_CALCULATED = Unreadable("is a formula with no stored result. Open the workbook in a spreadsheet and save it.")
_DATE = "is a date or a time. Format the cell as text and type it again."


@dataclass(frozen=True)
class _Survey:
    """What a quick look at a sheet's XML tells, which openpyxl's streaming reader is slow to say or leaves out."""

    filled_rows: int
    has_formulas: bool
    merged: tuple[str, ...]


def read_workbook(data: bytes, sheet: str | None, column_map: ColumnMap, findings: Findings) -> Table:
    if not HAS_OPENPYXL:
        raise findings.refusal(
            f"reading xlsx needs openpyxl on the controller. Run '{sys.executable} -m pip install openpyxl', "
            "or save the sheet as CSV."
        )
    try:
        with warnings.catch_warnings():
            # openpyxl warns of each feature it would lose on saving, which never happens here.
            warnings.simplefilter("ignore")
            return _read(data, sheet, column_map, findings)
    except RosterError:
        raise
    except Exception as error:
        # A damaged workbook raises whatever zipfile, zlib or the XML parser does, in words that can quote a cell.
        problem = f"it is damaged, or not an xlsx workbook ({type(error).__name__}). Save it again as .xlsx or CSV."
        raise findings.refusal(problem) from None


def _read(data: bytes, wanted: str | None, column_map: ColumnMap, findings: Findings) -> Table:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > _MAX_UNPACKED_BYTES:
            raise findings.refusal("it unpacks to more than 250 MB. Save the roster's sheet on its own, or as CSV.")
        parts = archive.namelist()
        surveys = {part: _survey(archive.read(part)) for part in parts if re.search(r"worksheets/[^/]+\.xml$", part)}
        uncalculated = "xl/workbook.xml" in parts and b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
    if wanted is None and any(survey.filled_rows > MAX_ROWS for survey in surveys.values()):
        raise findings.too_many_rows()

    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    sheet, header = _choose_sheet(book.worksheets, wanted, column_map, findings)
    survey = surveys[sheet._worksheet_path]
    if survey.filled_rows > MAX_ROWS:
        raise findings.too_many_rows()
    formulas = None
    if survey.has_formulas:
        formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False)[sheet.title]
    rows = list(_rows(sheet, formulas, uncalculated))
    place = _place_on(sheet.title)
    # Formulas without results add rows that the first look did not see.
    header = find_header(rows, column_map) or header
    below = rows_below(rows, header, place, findings)
    return as_table(rows, header, _with_merged_values(below, survey.merged), place)


def _survey(xml: bytes) -> _Survey:
    filled = sum(b"v>" in row or b"is>" in row for row in xml.split(b"row>")[:-1])
    merged = re.findall(rb'mergeCell ref="([A-Z]+[0-9]+:[A-Z]+[0-9]+)"', xml)
    has_formulas = re.search(rb"<(?:\w+:)?f[ >/]", xml) is not None
    return _Survey(filled, has_formulas, tuple(area.decode() for area in merged))


def _place_on(title: str) -> Callable[[int, int], str]:
    return lambda number, column: f"sheet {quoted(title)}, row {number}, column {get_column_letter(column + 1)}"


def _choose_sheet(
    sheets: list[Any], wanted: str | None, column_map: ColumnMap, findings: Findings
) -> tuple[Any, HeaderRow]:
    if wanted is None:
        considered = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    else:
        considered = [sheet for sheet in sheets if sheet.title.strip().casefold() == wanted.casefold()]
        if not considered:
            raise findings.refusal(f"it has no sheet {quoted(wanted)}. Set 'sheet' to one of {_titles(sheets)}.")
    starts = [(sheet, list(islice(_rows(sheet), SEARCHED_ROWS))) for sheet in considered]
    headed = [(sheet, header, rows) for sheet, rows in starts if (header := find_header(rows, column_map))]
    candidates = [(sheet, header, rows) for sheet, header, rows in headed if rows[header.index + 1 :]] or headed[:1]
    if not candidates:
        raise findings.refusal(no_header(column_map, findings), f"sheet {_titles(considered)}")
    if len(candidates) > 1:
        titles = _titles([candidate[0] for candidate in candidates])
        advice = "Choose one with the 'sheet' option." if findings.has_options else "Keep only one."
        raise findings.refusal(f"several sheets list people: {titles}. {advice}")
    chosen, header, _start = candidates[0]
    others = [sheet for sheet, rows in starts if rows and sheet is not chosen]
    if others:
        findings.warn(f"only the sheet {quoted(chosen.title)} is read, not {_titles(others)}.")
    return chosen, header


def _titles(sheets: list[Any]) -> str:
    return listed([quoted(sheet.title) for sheet in sheets])


def _all_rows(sheet: Any) -> Iterator[Any]:
    # Some writers declare a smaller sheet than they wrote, and openpyxl would stop there.
    sheet.reset_dimensions()
    yield from sheet.iter_rows()


def _rows(sheet: Any, formulas: Any = None, uncalculated: bool = False) -> Iterator[Row]:
    """Yield the filled rows. ``formulas`` is the same sheet, opened for its formulas instead of their results."""
    sources = repeat(()) if formulas is None else _all_rows(formulas)
    for number, (stored, source) in enumerate(zip(_all_rows(sheet), sources), start=1):
        cells = [_cell(cell) for cell in stored]
        for index, cell in enumerate(source):
            if cell.data_type == "f" and _lacks_result(stored[index], uncalculated):
                cells[index] = _NOT_CALCULATED
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            yield Row(number, cells)


def _lacks_result(cell: Any, uncalculated: bool) -> bool:
    # A result of "" keeps the type "str". XlsxWriter stores 0 for every formula, which would read as "disabled".
    return bool(cell.data_type == "n" and (cell.value is None or (uncalculated and cell.value == 0)))


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return _ERROR
    if isinstance(value, str):
        # The format escapes a carriage return, and openpyxl leaves it so.
        return value.replace("_x000D_", "").strip(PADDING)
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, (int, float)):
        return str(value)
    return Unreadable(_DATE, value.isoformat() if isinstance(value, date) else "")


def _with_merged_values(rows: list[Row], merged: tuple[str, ...]) -> list[Row]:
    """A cell merged down several rows shows its value beside each, but stores it in the first alone."""
    by_number = {row.number: list(row.cells) for row in rows}
    for area in merged:
        left, top, _right, bottom = (int(edge or 0) for edge in range_boundaries(area))
        for value in by_number.get(top, [])[left - 1 : left]:
            for number in range(top + 1, min(bottom, rows[-1].number) + 1):
                if number in by_number:
                    cells = by_number[number]
                    cells.extend([""] * (left - len(cells)))
                    cells[left - 1] = value
    return [Row(number, cells) for number, cells in by_number.items()]
