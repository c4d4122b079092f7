# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""A roster in, its people out. Each format's code is imported only for a file of that format."""

from __future__ import annotations

import os
import re
import stat
from collections.abc import Callable, Sequence
from datetime import datetime
from typing import Any

from ...module_utils._times import utc_now
from .cells import PADDING
from .column_map import ColumnMap
from .decoding import decode, narrowed_json
from .faults import MAX_BYTES, Findings, RosterError
from .layout import Hints
from .listing import Listing, Roster, RowWatcher
from .options import Options, parse_options
from .selection import KnownGroups
from .table import Table

_ZIP = b"PK\x03\x04"
# The container of .xls files, and of any workbook with a password or a sensitivity label.
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_FORMAT_OF_SUFFIX = {
    **dict.fromkeys((".json", ".jsonl", ".ndjson"), "json"),
    **dict.fromkeys((".yml", ".yaml"), "yaml"),
    **dict.fromkeys((".csv", ".tsv"), "delimited"),
    **dict.fromkeys((".ldif", ".ldf"), "ldif"),
}


def _no_vault(_data: bytes) -> bytes:
    raise RosterError("The roster is encrypted with Ansible Vault, and there is no secret to open it with.")


def read_roster(
    path: str,
    sheet: str | None = None,
    encoding: str | None = None,
    decrypt: Callable[[bytes], bytes] = _no_vault,
    now: datetime | None = None,
    on_row: RowWatcher | None = None,
    known_groups: KnownGroups | None = None,
    **given: Any,
) -> Roster:
    """Read every person in the file, or raise RosterError. ``given`` are the lookup's other options."""
    options = parse_options(given)
    findings = Findings(path)
    tables = _read_tables(path, sheet, encoding, options, decrypt, findings)
    return Listing(options, now or utc_now(), findings, on_row).read(tables, known_groups)


def read_together(read: Callable[..., Roster], paths: Sequence[str]) -> list[Roster]:
    """``read`` is ``read_roster`` with its options. A name that fits groups in two of the files is a guess too."""
    known: KnownGroups = {}
    rosters = [read(path, known_groups=known) for path in paths]
    if any(len(namesakes) > 1 for groups in known.values() for namesakes in groups.values()):
        rosters[:-1] = [read(path, known_groups=known) for path in paths[:-1]]
    return rosters


def read_table(path: str, findings: Findings) -> Table:
    """The cells of a CSV file or a workbook, with no meaning given to them."""
    return _read_tables(path, None, None, parse_options({}), _no_vault, findings)[-1][0]


def read_data(data: object, now: datetime | None = None, **given: Any) -> Roster:
    """As ``read_roster``, for what a variable holds. Text is read as a file's content."""
    from .data import parse_data
    from .records import read_records

    options, findings = parse_options(given), Findings("the data")
    document = parse_data(data, findings)
    if isinstance(document.root, str):
        text = decode(document.root.encode(errors="replace"), "utf-8", findings)
        tables = _read_text(text, "", options, _no_vault, findings)
    else:
        tables = read_records(document, options, findings)
    return Listing(options, now or utc_now(), findings).read(tables)


def _read_tables(
    path: str,
    sheet: str | None,
    encoding: str | None,
    options: Options,
    decrypt: Callable[[bytes], bytes],
    findings: Findings,
) -> list[tuple[Table, Hints]]:
    data = _read_bytes(path, findings)
    if data.startswith(b"$ANSIBLE_VAULT;"):
        data = decrypt(data)
    suffix = os.path.splitext(path)[1].lower()
    if data.startswith(_ZIP):
        from .workbook import read_workbook

        return _with_hints(read_workbook(data, sheet, options.columns, findings), options.columns, findings)
    _refuse_other_workbooks(data, suffix, findings)
    if encoding is None and _FORMAT_OF_SUFFIX.get(suffix, "json") == "json":
        data = narrowed_json(data)
    text = decode(data, encoding, findings)
    del data
    return _read_text(text, suffix, options, decrypt, findings)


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
    text: str, suffix: str, options: Options, decrypt: Callable[[bytes], bytes], findings: Findings
) -> list[tuple[Table, Hints]]:
    if not re.search(f"[^{PADDING}]", text):
        raise findings.refusal("the file is empty. Add the people, or check the export that made it.")
    if re.match(r"\s*```", text):
        raise findings.refusal("it is wrapped in a Markdown code fence. Remove the lines that start with ```.")
    kind = _FORMAT_OF_SUFFIX.get(suffix) or _guess_format(text)
    if kind == "delimited":
        from .delimited import read_delimited

        return _with_hints(read_delimited(text, options.columns, findings), options.columns, findings)
    from .records import read_records

    if kind == "json":
        from .json_document import parse_json

        document = parse_json(text, findings)
        tables = read_records(document, options, findings)
        # The tables keep the document to word a fault's place, and its objects take four times the room of its text.
        (document.root or []).clear()
        return tables
    if kind == "ldif":
        from .ldif import parse_ldif

        return read_records(parse_ldif(text, findings), options, findings)
    from .yaml_document import parse_yaml

    return read_records(parse_yaml(text, decrypt, findings), options, findings)


def _guess_format(text: str) -> str:
    if re.match(r'\s*(\[\s*["{\]]|\{\s*")', text):
        return "json"
    if re.match(r"(?:#.*\n(?: .*\n)*|version: 1\n|\n)*dn::? ", text[:8192], re.IGNORECASE):
        return "ldif"
    lines = (line.strip() for line in text[:8192].split("\n"))
    first = next((line for line in lines if line and not line.startswith("#")), "")
    return "yaml" if re.match(r"---$|- |users:", first) else "delimited"


def _with_hints(table: Table, column_map: ColumnMap, findings: Findings) -> list[tuple[Table, Hints]]:
    mapped = column_map.resolve(table.headers, table.place(table.header_number, 0), findings)
    return [(table, Hints(mapped))]
