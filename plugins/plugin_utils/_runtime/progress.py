# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Print what a module writes to its progress file, while it runs."""

from __future__ import annotations

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from ansible import constants
from ansible.utils.display import Display

from ...module_utils._progress import PROGRESS_ARGUMENT

_SECONDS_OF_SILENCE = 3
_SECONDS_BETWEEN_REPORTS = 5
_SECONDS_BETWEEN_LOOKS_FOR_THE_PLAN = 0.2


@contextmanager
def showing_progress(host: str, options: dict[str, Any], is_watched: bool) -> Iterator[dict[str, Any]]:
    """Yields the module's arguments. Work that is soon over prints nothing."""
    if not is_watched or options.get("progress_file"):
        yield options
        return
    path = os.path.join(constants.DEFAULT_LOCAL_TMP, f"tenable-progress-{os.getpid()}")
    finished = threading.Event()
    watcher = threading.Thread(target=_watch, args=(path, host, finished), daemon=True)
    watcher.start()
    try:
        yield {**options, PROGRESS_ARGUMENT: path}
    finally:
        finished.set()
        watcher.join()
        with suppress(OSError):
            os.unlink(path)


def _watch(path: str, host: str, finished: threading.Event) -> None:
    while not os.path.exists(path):
        if finished.wait(_SECONDS_BETWEEN_LOOKS_FOR_THE_PLAN):
            return
    shown: set[str] = set()
    is_over = finished.wait(_SECONDS_OF_SILENCE)
    while not is_over:
        _show_new_lines(path, host, shown)
        is_over = finished.wait(_SECONDS_BETWEEN_REPORTS)
    if shown:
        # Or the count would stop short of its total.
        _show_new_lines(path, host, shown)


def _show_new_lines(path: str, host: str, shown: set[str]) -> None:
    with suppress(OSError), open(path, encoding="utf-8") as file:
        for line in file.read().splitlines():
            if line not in shown:
                shown.add(line)
                # Standard output may belong to a callback that writes JSON.
                Display().display(f"[{host}] {line}", stderr=True)
