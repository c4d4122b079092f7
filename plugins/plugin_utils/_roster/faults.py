# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What is wrong with a roster, gathered so that one run reports all of it."""

from __future__ import annotations

import os

MAX_PEOPLE = 100_000
MAX_BYTES = 50 * 1024 * 1024
MAX_FAULTS_SHOWN = 25
MAX_NAMES_SHOWN = 40


class RosterError(Exception):
    """The roster cannot be used. The message is complete and holds no password."""


class Findings:
    """The faults and warnings of one file. Without ``has_options``, no advice names an option of the lookup."""

    def __init__(self, path: str, noun: str = "roster", has_options: bool = True) -> None:
        self.path, self._noun, self.has_options = path, noun, has_options
        other_way = ", or name its encoding with the 'encoding' option" if has_options else ""
        self.encoding_advice = f"Save the file as UTF-8{other_way}."
        self.warnings: list[str] = []
        # Why the file is one page of several.
        self.partial: str | None = None
        self._faults: list[tuple[int, str]] = []
        self._warned: dict[str, list[str]] = {}

    def fault(self, order: int, place: str, problem: str) -> None:
        self._faults.append((order, self._located(place, problem)))

    def warn(self, problem: str) -> None:
        self.warnings.append(self._located("", problem))

    def warn_of(self, problem: str, name: str) -> None:
        """Warn once of all the rows with a problem, whose ``{}`` stands for their names."""
        self._warned.setdefault(problem, []).append(name)

    def all_warnings(self) -> list[str]:
        gathered = (problem.replace("{}", listed(names)) for problem, names in self._warned.items())
        return [*(self._located("", problem) for problem in gathered), *self.warnings]

    def one_page(self, sign: str) -> None:
        self.partial = self.partial or f"{os.path.basename(self.path)} is one page of several: {sign}."

    def refusal(self, problem: str, place: str = "") -> RosterError:
        """Return the error for a fault that leaves nothing more to read."""
        return RosterError(self._located(place, problem))

    def too_many_rows(self) -> RosterError:
        return self.refusal(f"it has more than {MAX_PEOPLE:,} rows. Export only the people who need Tenable.")

    def raise_faults(self) -> None:
        if not self._faults:
            return
        lines = list(dict.fromkeys(text for _order, text in sorted(self._faults, key=lambda fault: fault[0])))
        if len(lines) == 1:
            raise RosterError(lines[0])
        shown = lines[:MAX_FAULTS_SHOWN]
        if len(lines) > len(shown):
            shown.append(f"and {len(lines) - len(shown):,} more.")
        raise RosterError("\n- ".join([f"The {self._noun} has {len(lines):,} faults:", *shown]))

    def _located(self, place: str, problem: str) -> str:
        return f"{self.path}, {place}: {problem}" if place else f"{self.path}: {problem}"


def quoted(text: str) -> str:
    """Show a file's text in a message: short, on one line and free of terminal escapes."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listed(names: list[str]) -> str:
    rest = len(names) - MAX_NAMES_SHOWN
    return ", ".join(names[:MAX_NAMES_SHOWN]) + (f" and {rest:,} more" if rest > 0 else "")


def place_in_text(text: str, offset: int) -> str:
    line = text.count("\n", 0, offset) + 1
    column = offset - text.rfind("\n", 0, offset)
    return f"line {line}, column {column}"
