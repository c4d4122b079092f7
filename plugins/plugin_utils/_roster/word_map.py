# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The ``values`` option: the user's own word on what a file's words mean."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from .cells import CellError, check_expanded, read_boolean
from .faults import RosterError, quoted
from .headers import FIELD_NAMED, FIELDS, header_key
from .patterns import Pattern


class WordMap:
    """The words of one field. A meaning is text for the field's reader, and an empty one leaves the field alone."""

    def __init__(self, meanings: Mapping[Any, str]) -> None:
        # A word that is spelt out wins over a pattern, wherever it stands.
        pairs = sorted(meanings.items(), key=lambda pair: "*" in str(pair[0]))
        self._meanings = [(Pattern(word), meaning) for word, meaning in pairs]
        self.meaning = lru_cache(maxsize=1024)(self._find)

    def _find(self, cell: str) -> str | None:
        check_expanded(cell)
        return next((meaning for word, meaning in self._meanings if word.matches(cell)), None)

    def translate(self, cell: str) -> str:
        meaning = self.meaning(cell)
        return cell if meaning is None else meaning


def parse_word_maps(option: object) -> dict[str, WordMap]:
    if option is None:
        return {}
    if not isinstance(option, Mapping) or not all(isinstance(words, Mapping) for words in option.values()):
        raise RosterError("'values' must give the words of each field, such as {enabled: {Alumni: false}}.")
    maps = {}
    for name, words in option.items():
        field = FIELD_NAMED.get(header_key(str(name)))
        if field is None:
            raise RosterError(f"'values' goes by field, and {quoted(str(name))} is none. Use {', '.join(FIELDS)}.")
        maps[field] = WordMap({word: _meaning(field, meaning) for word, meaning in words.items()})
    return maps


def _meaning(field: str, meaning: object) -> str:
    if isinstance(meaning, (Mapping, list, tuple)):
        raise RosterError(f"'values' needs one meaning for each word of {field}, or null for none.")
    text = "" if meaning is None else str(meaning).strip()
    if field == "enabled" and text:
        try:
            read_boolean(text)
        except CellError:
            raise RosterError(
                f"'values' needs true, false or null for each word of enabled, not {quoted(text)}."
            ) from None
    return text
