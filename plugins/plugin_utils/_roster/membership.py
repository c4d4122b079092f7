# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Who is in which group, as far as a file's group entries say: by their members, by nesting, and as a primary group."""

from __future__ import annotations

import base64
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

from .distinguished import key_of
from .exports import MEMBER_HEADERS, MEMBER_OF_HEADERS
from .patterns import values_of
from .survey import Survey
from .table import text_of


class Membership:
    """A group is known by its DN, and a row by its number. ``group_rows`` are those whose class says so."""

    def __init__(self, survey: Survey, group_rows: set[int], separator: str | None) -> None:
        def column(*keys: str) -> Iterator[tuple[int, str]]:
            cells = (pair for key in keys for pair in survey.cells(key))
            return ((number, value) for number, cell in cells for value in values_of(cell, separator))

        self._lists_members = not MEMBER_HEADERS.isdisjoint(survey.headers)
        keys = ("distinguishedname", "dn") if group_rows or self._lists_members else ()
        names = {number: text_of(cell) for key in keys for number, cell in survey.cells(key)}
        members = [(number, member) for number, member in column("member", "uniquemember") if "=" in member]
        self._with_members = {number for number, _member in (*members, *column("memberuid"))}
        self.groups = {number: names[number] for number in group_rows | self._with_members if number in names}
        # The groups whose entries list a row, all the groups that it is directly in, and its primary group.
        self.listing: dict[int, list[str]] = defaultdict(list)
        self._direct: dict[int, list[str]] = defaultdict(list)
        self._primary: dict[int, list[str]] = {}
        # Each condition asks about the same row in turn.
        self.indirect = lru_cache(maxsize=1)(self._follow)
        if not self.groups:
            return
        self._row_of = {key_of(name): number for number, name in names.items()}
        for number, member in members:
            # A uniqueMember may end in an identifier, written as bits.
            self._add(self._row_of.get(key_of(re.sub(r"#'[01]*'B$", "", member))), number)
        owners = defaultdict(list)
        for number, uid in column("uid" if "uid" in survey.headers else "samaccountname"):
            owners[uid].append(number)
        for number, uid in column("memberuid"):
            # A name that two entries have does not say which of them is the member.
            self._add(owners[uid][0] if len(owners[uid]) == 1 else None, number)
        for number, group in column(*MEMBER_OF_HEADERS):
            self._direct[number].append(group)
        sids = [(self.groups[number], sid) for number, sid in column("objectsid") if number in self.groups]
        by_id = {(_domain(group), _relative_id(sid)): [group] for group, sid in sids}
        for number, group_id in column("primarygroupid"):
            self._primary[number] = by_id.get((_domain(names.get(number, "")), group_id), [])
        self._filled = {key_of(name) for each in (*self._direct.values(), *self._primary.values()) for name in each}

    def _add(self, member: int | None, group: int) -> None:
        if member is not None and group in self.groups:
            self.listing[member].append(self.groups[group])
            self._direct[member].append(self.groups[group])

    def _follow(self, number: int) -> list[str]:
        """Return the row's groups, its primary group, and every group that one of those is in, at any depth."""
        found: dict[str, str] = {}
        waiting = [*self._direct.get(number, ()), *self._primary.get(number, ())]
        while waiting:
            group = waiting.pop()
            if key_of(group) not in found:
                found[key_of(group)] = group
                waiting += self._direct.get(self._row_of.get(key_of(group), -1), ())
        return list(found.values())

    def lacks_members(self, number: int) -> bool:
        """Whether a group may have members, and the file shows none of them."""
        if number in self.groups and key_of(self.groups[number]) in self._filled:
            return False
        return number in self._with_members or not self._lists_members


def _domain(name: str) -> str:
    return key_of(name).partition(",dc=")[2]


def _relative_id(sid: str) -> str:
    """Return the last number of a security identifier, given as text, in csvde's hexadecimal or in base64."""
    if sid.startswith("S-"):
        return sid.rpartition("-")[2]
    with suppress(ValueError):
        data = bytes.fromhex(sid[2:-1]) if sid.startswith("X'") else base64.b64decode(sid, validate=True)
        return str(int.from_bytes(data[-4:], "little"))
    return ""
