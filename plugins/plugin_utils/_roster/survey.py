# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What only the whole file shows: which system wrote it, and how each column writes its dates and words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache

from .cells import word_of
from .dates import order_of
from .exports import ACTIVE_DIRECTORY_SIGNS, SYSTEMS, System
from .headers import FIELD_NAMED, FIELD_OF_HEADER, header_key
from .table import Cell, Table


class Survey:
    """The columns of a file's tables, by header key. JSON and LDIF give a table for each set of keys."""

    def __init__(self, tables: Sequence[Table]) -> None:
        self.rows = sum(len(table.rows) for table in tables)
        self.headers: dict[str, str] = {}
        self._columns: dict[str, list[tuple[Table, int]]] = {}
        self.words = cache(self._words)
        self.is_empty = cache(self._is_empty)
        self.date_order = cache(self._date_order)
        for table in (table for table in tables if table.rows):
            for index, header in enumerate(table.headers):
                self.headers.setdefault(header_key(header), header)
                self._columns.setdefault(header_key(header), []).append((table, index))
        systems = [system for system in SYSTEMS.values() if self._is_from(system)]
        self.is_active_directory = self._shows(ACTIVE_DIRECTORY_SIGNS)
        self.system_words = {key: words for system in systems for key, words in system.words.items()}
        self.foreign = frozenset(key for system in systems for key in system.foreign)
        self.short_usernames = any(system.short_usernames for system in systems) or self._has_short_usernames()

    def texts(self, key: str) -> Iterator[str]:
        return (text for table, index in self._columns.get(key, ()) for _number, text in table.texts(index))

    def cells(self, key: str) -> Iterator[tuple[int, Cell]]:
        """Yield the row number and the content of each filled cell under a header."""
        columns = self._columns.get(key, ())
        return ((number, cells[index]) for table, index in columns for number, cells in table.rows if cells[index])

    def _words(self, key: str) -> set[str]:
        return set(map(word_of, set(self.texts(key))))

    def _is_empty(self, key: str) -> bool:
        return not any(self.cells(key))

    def _date_order(self, key: str) -> str | None:
        return order_of(self.headers.get(key, ""), self.texts(key))

    def _shows(self, signs: Sequence[str]) -> bool:
        return any(self.headers.keys() >= set(sign.split()) for sign in signs)

    def _is_from(self, system: System) -> bool:
        present = [(self.words(key), words) for key, words in system.words.items() if key in self.headers]
        return (
            self._shows(system.signs)
            and all(found <= words.keys() for found, words in present)
            and (not present or any(found for found, _words in present))
        )

    def _has_short_usernames(self) -> bool:
        """In a roster written for Tenable a username without @ is a mistake. In an export it is the system's own."""
        is_export = "firstname" in self.headers or not self.headers.keys() <= FIELD_NAMED.keys()
        keys = [key for key in self.headers if FIELD_OF_HEADER.get(key) == "username"]
        found = {"@" in text for key in keys for text in self.texts(key)}
        return is_export and found == {False}
