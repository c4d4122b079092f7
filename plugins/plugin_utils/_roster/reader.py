# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""A roster file in, its people out. Each format's code is imported only for a file of that format."""

from __future__ import annotations

import os
import re
import stat
from collections.abc import Callable
from dataclasses import dataclass

from .cells import PADDING
from .column_map import ColumnMap, parse_column_map
from .decoding import decode
from .faults import MAX_BYTES, MAX_PEOPLE, Findings, RosterError
from .layout import Rules
from .people import Person, read_people
from .table import Table

_ZIP = b"PK\x03\x04"
# The container of .xls files, and of any workbook with a password or a sensitivity label.
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_FORMAT_OF_SUFFIX = {".json": "json", ".yml": "yaml", ".yaml": "yaml", ".csv": "delimited", ".tsv": "delimited"}


@dataclass(frozen=True)
class Roster:
    people: list[Person]
    warnings: list[str]


def _no_vault(_data: bytes) -> bytes:
    raise RosterError("The roster is encrypted with Ansible Vault, and there is no secret to open it with.")


def read_roster(
    path: str,
    columns: object = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decrypt: Callable[[bytes], bytes] = _no_vault,
) -> Roster:
    """Read every person in the file, or raise RosterError. No part of a faulty file is ever returned."""
    column_map = parse_column_map(columns)
    findings = Findings(path)
    data = _read_bytes(path, findings)
    if data.startswith(b"$ANSIBLE_VAULT;"):
        data = decrypt(data)
    suffix = os.path.splitext(path)[1].lower()
    if data.startswith(_ZIP):
        from .workbook import read_workbook

        tables = _with_rules(read_workbook(data, sheet, column_map, findings), column_map, findings)
    else:
        _refuse_other_workbooks(data, suffix, findings)
        tables = _read_text(decode(data, encoding, findings), suffix, column_map, decrypt, findings)
    if sum(len(table.rows) for table, _rules in tables) > MAX_PEOPLE:
        raise findings.too_many_rows()
    people = read_people(tables, findings)
    findings.raise_faults()
    if not people:
        raise findings.refusal("it lists nobody. Add the people, or check the export that made it.")
    return Roster(people, findings.warnings)


def _read_bytes(path: str, findings: Findings) -> bytes:
    try:
        status = os.stat(path)
        if not stat.S_ISREG(status.st_mode):
            raise findings.refusal("this is not a file. Give the path of the roster itself.")
        if status.st_size > MAX_BYTES:
            raise findings.refusal("it is larger than 50 MB. Export only the people and columns that Tenable needs.")
        with open(path, "rb") as file:
            return file.read()
    except OSError as error:
        raise findings.refusal(f"cannot read it ({error.strerror}). Check the path and its permissions.") from None


def _refuse_other_workbooks(data: bytes, suffix: str, findings: Findings) -> None:
    if suffix == ".xls":
        raise findings.refusal("the old .xls format is not supported. Save it as .xlsx or CSV.")
    if data.startswith(_COMPOUND_FILE):
        raise findings.refusal("it is an encrypted or an old .xls workbook. Save it as unprotected .xlsx or CSV.")
    if data and suffix in (".xlsx", ".xlsm"):
        raise findings.refusal("it is not an xlsx workbook. If it is CSV, give it a name that ends in .csv.")


def _read_text(
    text: str, suffix: str, column_map: ColumnMap, decrypt: Callable[[bytes], bytes], findings: Findings
) -> list[tuple[Table, Rules]]:
    if not text.strip(PADDING):
        raise findings.refusal("the file is empty. Add the people, or check the export that made it.")
    if text.lstrip().startswith("```"):
        raise findings.refusal("it is wrapped in a Markdown code fence. Remove the lines that start with ```.")
    kind = _FORMAT_OF_SUFFIX.get(suffix) or _guess_format(text)
    if kind == "delimited":
        from .delimited import read_delimited

        return _with_rules(read_delimited(text, column_map, findings), column_map, findings)
    from .records import read_records

    if kind == "json":
        from .json_document import parse_json

        return read_records(parse_json(text, findings), column_map, findings)
    from .yaml_document import parse_yaml

    return read_records(parse_yaml(text, decrypt, findings), column_map, findings)


def _guess_format(text: str) -> str:
    if re.match(r'\s*(\[\s*["{\]]|\{\s*")', text):
        return "json"
    lines = (line.strip() for line in text[:8192].split("\n"))
    first = next((line for line in lines if line and not line.startswith("#")), "")
    return "yaml" if re.match(r"---$|- |users:", first) else "delimited"


def _with_rules(table: Table, column_map: ColumnMap, findings: Findings) -> list[tuple[Table, Rules]]:
    mapped = column_map.resolve(table.headers, table.place(table.header_number, 0), findings)
    return [(table, Rules(mapped, column_map.ignored))]
