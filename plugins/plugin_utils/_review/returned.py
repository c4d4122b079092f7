# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The sheets as people send them back, read into rows by the roster's readers."""

from __future__ import annotations

import os
from collections.abc import Callable
from glob import escape, glob
from typing import Any

from ...module_utils._workflows.review.rounds import FOLDER, files_in
from .._roster.faults import Findings, RosterError
from .._roster.headers import header_key
from .._roster.reader import read_table
from .._roster.table import Table, Unreadable, text_of

_COLUMNS = ("username", "decision", "comment", "reference")
# The last four cannot be read. They fail, since passing over them would take their decisions for none.
_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".numbers")


def read_sheets(folder: str, warn: Callable[[str], None]) -> list[dict[str, Any]]:
    """A file that cannot be used has its ``fault``, for the module to fail with."""
    sheets: list[dict[str, Any]] = []
    for name, digest in files_in(folder).items():
        path = os.path.join(folder, FOLDER, name)
        findings = Findings(path, "sheet", has_options=False)
        sheet: dict[str, Any] = {"file": name, "sha256": digest, "rows": [], "fault": None}
        try:
            if name.lower().endswith(_SUFFIXES):
                sheet["rows"] = _rows(read_table(path, findings), findings)
            else:
                findings.warn("it is not read. If it has decisions, save it as CSV or xlsx.")
            findings.raise_faults()
        except RosterError as error:
            sheet["fault"] = str(error)
        for warning in findings.warnings:
            warn(warning)
        sheets.append(sheet)
    for path in glob(os.path.join(escape(folder), FOLDER, "*", "")):
        warn(f"{path} is a folder, and is not read. If it has sheets of this round, move them up into {FOLDER}.")
    return sheets


def _rows(table: Table, findings: Findings) -> list[dict[str, str]]:
    keys = [header_key(header) for header in table.headers]
    if "comment" not in keys:
        keys = ["comment" if key == "comments" else key for key in keys]
    for name in _COLUMNS:
        if keys.count(name) > 1 or (name not in keys and name in _COLUMNS[:2]):
            problem = f"it has {keys.count(name)} columns named {name}. Give it exactly one, or move the file away."
            raise findings.refusal(problem, table.place(table.header_number, 0))
    columns = {name: keys.index(name) for name in _COLUMNS if name in keys}
    rows = []
    for number, cells in table.rows:
        row = {name: text_of(cells[columns[name]]) if name in columns else "" for name in _COLUMNS}
        places = {f"{name}_place": table.place(number, columns[name]) for name in _COLUMNS[:2]}
        if isinstance(cell := cells[columns["decision"]], Unreadable):
            findings.fault(number, places["decision_place"], f"the decision {cell.problem}")
        elif row["decision"] or row["comment"]:
            rows.append({**row, **places})
    return rows
