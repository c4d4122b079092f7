# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""A parsed file, or the data of a variable."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Union

Path = tuple[Union[str, int], ...]
TOO_DEEP = "it is nested too deeply to be a roster. Give a list of usernames or dictionaries."
REPEATED_KEY = "this key is given twice in one dictionary, and one value would be lost. Is a '-' or a '}' missing?"


@dataclass(frozen=True)
class Document:
    """``root`` holds dictionaries, lists, text, booleans and None. A number stays as it was written."""

    root: Any
    find: Callable[[Path], str | None]
    start: str = "line 1, column 1"

    def place(self, path: Path) -> str:
        """Word the line and column of a value, or of the nearest one around it."""
        for length in range(len(path), 0, -1):
            place = self.find(path[:length])
            if place:
                return place
        return self.start
