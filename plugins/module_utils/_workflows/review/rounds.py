# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""sheets.json: which rows were put before which reviewer, and the access that each row showed."""

from __future__ import annotations

import hashlib
import os
import re
from dataclasses import asdict, dataclass, field

from ..._errors import StorageError
from ..._files import read_document
from .access import Access, Rank
from .graph import serialize
from .snapshot import Account, Snapshot

_KIND, _VERSION = "sheets", 1
RECORD, FOLDER = "sheets.json", "decisions"
NEXT_ROUND = f"To begin a new round, move {FOLDER}, {RECORD} and any certification files to another folder."


@dataclass(frozen=True)
class Row:
    reference: str
    uuid: str
    username: str
    reviewer: str
    access: str


@dataclass(frozen=True)
class Sheet:
    # The file's name, without .csv.
    name: str
    reviewer: str
    references: list[str]
    # The digests of the sheet's last two versions: a run may be killed between writing this record and the sheet.
    sha256: list[str]


@dataclass
class Round:
    tenant: str
    begun_at: str
    sheets: dict[str, Sheet] = field(default_factory=dict)
    # The latest comes last. None is ever dropped, because a reviewer may send back any version of their sheet.
    rows: dict[str, Row] = field(default_factory=dict)
    accesses: dict[str, Access] = field(default_factory=dict)

    def issue(self, account: Account, reviewer: str, access: Access) -> Row:
        digest = hashlib.sha256(ascii((self.begun_at, account.user.uuid, reviewer, access.id)).encode()).hexdigest()
        # The letter keeps a spreadsheet from reading it as a number.
        row = Row(f"r{digest[:16]}", account.user.uuid, account.user.username, reviewer, access.id)
        self.accesses.setdefault(access.id, access)
        self.rows.pop(row.reference, None)
        return self.rows.setdefault(row.reference, row)

    def current_rows(self) -> dict[str, Row]:
        """By UUID, the latest row of each account that is on a sheet."""
        references = {reference for sheet in self.sheets.values() for reference in sheet.references}
        return {row.uuid: row for row in self.rows.values() if row.reference in references}

    def sheet_named(self, file_name: str) -> Sheet | None:
        """Mail and spreadsheets add to a name, as in "Copy of NAME (1).xlsx"."""
        stem = os.path.splitext(file_name)[0].casefold()
        if stem in self.sheets:
            return self.sheets[stem]
        found = [n for n in self.sheets if n in stem and re.search(rf"(?<![^\W_]|\.){re.escape(n)}(?![^\W_])", stem)]
        return self.sheets[max(found, key=len)] if found else None

    def serialized(self) -> bytes:
        content = {
            "tenant": self.tenant,
            "begun_at": self.begun_at,
            "sheets": [vars(self.sheets[name]) for name in sorted(self.sheets)],
            "rows": [vars(row) for row in self.rows.values()],
            "accesses": [{"id": key, **asdict(access)} for key, access in self.accesses.items()],
        }
        return serialize(_KIND, _VERSION, content)


def read_round(folder: str, snapshot: Snapshot) -> Round | None:
    path = os.path.join(folder, RECORD)
    stored = read_document(path, _KIND, _VERSION)
    if stored is None:
        return None
    try:
        found = Round(
            stored["tenant"],
            stored["begun_at"],
            {sheet["name"]: Sheet(**sheet) for sheet in stored["sheets"]},
            {row["reference"]: Row(**row) for row in stored["rows"]},
            {one["id"]: Access(Rank(**one["role"]), one["groups"], one["others"]) for one in stored["accesses"]},
        )
        references = {reference for sheet in found.sheets.values() for reference in sheet.references}
        if references - found.rows.keys() or {row.access for row in found.rows.values()} - found.accesses.keys():
            raise KeyError
    except (KeyError, TypeError):
        raise StorageError(f"{path} is damaged: a field is missing or wrong. Restore it. {NEXT_ROUND}") from None
    if found.tenant != snapshot.tenant_id:
        raise StorageError(f"{path} is of another tenant, {found.tenant}. Check the keys, or give each tenant a dir.")
    return found


def files_in(folder: str) -> dict[str, str]:
    """The SHA-256 of each file among the sheets, without the lock files that spreadsheets leave."""
    path, digests = os.path.join(folder, FOLDER), {}
    try:
        for name in sorted(os.listdir(path)) if os.path.lexists(path) else ():
            if not name.startswith((".", "~$")) and os.path.isfile(os.path.join(path, name)):
                with open(os.path.join(path, name), "rb") as file:
                    digests[name] = hashlib.sha256(file.read()).hexdigest()
    except OSError as error:
        raise StorageError(f"Cannot read {error.filename}: {error.strerror}. Check its permissions.") from None
    return digests
