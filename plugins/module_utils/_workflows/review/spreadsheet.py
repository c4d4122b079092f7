# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""users.csv."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable

from ..._times import to_iso
from .access import Grants
from .findings import by_account, has_second_factor
from .report import UNREADABLE, Report
from .snapshot import Account

_COLUMNS = (
    *("username", "name", "email", "enabled", "locked", "role", "groups", "permissions"),
    *("password_permitted", "api_permitted", "second_factor", "created", "last_login", "last_api_access"),
    *("scheduled_scans", "findings", "uuid"),
)
# Where the list separator is a semicolon, Excel ignores the quotes: a semicolon or a line break starts a cell.
# Spreadsheets skip blanks and invisible characters before a formula, and some read the full-width signs too.
_FORMULA = re.compile(
    r"^(?=[\t\r\n])|(?:^|(?<=[;\r\n]))(?=[\s\x00-\x1f\u200b-\u200f\ufeff\"]*[-=+@\uff0d\uff1d\uff0b\uff20])"
)
# A quicker test, which nearly every cell fails.
_SUSPECT = re.compile(r"[;\r\n]|^\W")
_YES_NO = {True: "yes", False: "no", None: "unknown"}


def as_text(cell: str) -> str:
    """The cell with an apostrophe wherever a spreadsheet could start a formula."""
    # Before Python 3.11 the csv module cannot write a NUL.
    return (_FORMULA.sub("'", cell) if _SUSPECT.search(cell) else cell).replace("\0", "\ufffd")


def render_csv(report: Report) -> bytes:
    snapshot, found = report.snapshot, by_account(report.findings)
    grants = Grants(snapshot)

    def listed(names: Iterable[str], *sections: str) -> str:
        gaps = [f"({section} {UNREADABLE})" for section in sections if section in snapshot.unreadable]
        return "; ".join([*names, *gaps])

    def row(account: Account) -> tuple[str, ...]:
        user = account.user
        return (
            user.username,
            str(user.name or ""),
            str(user.email or ""),
            _YES_NO[user.enabled],
            _YES_NO[user.locked],
            user.role.name,
            listed((group.name for group in account.groups), "groups"),
            listed((str(grant.permission.name) for grant in grants.of(account)), "permissions", "groups"),
            _YES_NO[user.authorizations.password_permitted],
            _YES_NO[user.authorizations.api_permitted],
            "on record" if has_second_factor(account) else "none on record",
            to_iso(account.created) or listed((), "activity_log") or "unknown",
            to_iso(user.last_login) or "never",
            "this review" if account.is_own else to_iso(user.last_api_access) or "never",
            listed(account.scheduled_scans, "scans", "web_app_scans"),
            listed(finding.label for finding in found.get(user.uuid, ())),
            user.uuid,
        )

    return as_csv(_COLUMNS, map(row, snapshot.accounts))


def as_csv(columns: Iterable[str], rows: Iterable[Iterable[str]]) -> bytes:
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\r\n")
    writer.writerow(columns)
    writer.writerows(map(as_text, row) for row in rows)
    # Without the byte order mark, Excel reads the file in the machine's legacy code page.
    return output.getvalue().encode("utf-8-sig", "backslashreplace")
