# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The names that a task gives: looked up together, so that one failure lists every unknown one."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeVar

from .._errors import InputError, UnknownNameError
from .._run import Run

T = TypeVar("T")


def given_name(option: str, value: str | None) -> str:
    name = (value or "").strip()
    if not name:
        raise InputError(f"{option} holds a blank. Check for a variable that is empty.")
    return name


def fail_unless_check_mode(run: Run, problems: list[str]) -> None:
    if problems:
        run.fail_unless_check_mode(UnknownNameError.listing(problems))


class References:
    def __init__(self, run: Run) -> None:
        self._run = run
        self.unknown: list[str] = []

    def look_up(
        self, option: str, names: Iterable[str | None], find: Callable[[str], T], stand_in: Callable[[str], T]
    ) -> list[T]:
        found = []
        for name in [given_name(option, name) for name in names]:
            try:
                found.append(find(name))
            except UnknownNameError as error:
                self.unknown.append(error.msg)
                found.append(stand_in(name))
        return found

    def fail_for_unknown(self) -> None:
        fail_unless_check_mode(self._run, list(dict.fromkeys(self.unknown)))
