# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What tells a row's person from others, beside the username."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from .cells import is_address, word_of
from .exports import ALIAS_HEADER, EMPLOYEE_ID_HEADERS, MANAGER_HEADERS
from .patterns import values_of
from .survey import Survey
from .table import text_of


@dataclass(frozen=True)
class Identity:
    employee_id: str = ""
    distinguished_name: str = ""
    # As the file gives it: an address, a distinguished name, an employee ID or a name.
    manager: str = ""


class Identities:
    """Those of one file, by the number of the row."""

    def __init__(self, survey: Survey, mapped: Mapping[str, str]) -> None:
        def first_of(*keys: str) -> dict[int, str]:
            return {number: text_of(cell) for key in reversed(keys) for number, cell in survey.cells(key)}

        # Only one column of IDs is read, since two kinds of ID would make two people of one.
        filled = (key for key in EMPLOYEE_ID_HEADERS if not survey.is_empty(key))
        self.id_key = mapped.get("employee_id") or next(filled, "")
        self._ids = first_of(self.id_key) if self.id_key else {}
        self._names = first_of("dn", "distinguishedname")
        self._managers = first_of(mapped["manager"]) if "manager" in mapped else first_of(*MANAGER_HEADERS)
        self.aliases: dict[int, list[str]] = defaultdict(list)
        for key in filter(ALIAS_HEADER.fullmatch, survey.headers):
            for number, cell in survey.cells(key):
                # Exchange puts the protocol before each address.
                parts = re.split(r"[\s,|]+", " ".join(values_of(cell)).lower().replace("smtp:", ""))
                self.aliases[number] += [part for part in parts if is_address(part) and ":" not in part]

    def of(self, number: int) -> Identity:
        return Identity(self._ids.get(number, ""), self._names.get(number, ""), self._managers.get(number, ""))

    def are_two_people(self, first: int, second: int) -> bool:
        ids = {comparable_id(self._ids.get(number, "")) for number in (first, second)}
        return len(ids) == 2 and "" not in ids


def comparable_id(employee_id: str) -> str:
    """A spreadsheet drops the zeros before a number, and may add some after it."""
    return word_of(employee_id).lstrip("0")
