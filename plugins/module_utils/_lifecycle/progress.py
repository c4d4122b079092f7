# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""A module can print nothing until it ends, so it tells a file how far it has got."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress


def progress_writer(path: str | None) -> Callable[[int, int], None] | None:
    if not path:
        return None

    def write(done: int, total: int) -> None:
        # Progress is not worth failing a half-applied plan for.
        with suppress(OSError), open(path, "w", encoding="utf-8") as file:
            file.write(f"{done} of {total} users done\n")

    return write
