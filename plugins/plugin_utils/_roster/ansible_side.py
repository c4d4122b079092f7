# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What the lookup and the filter share: the names of their options, and how they warn and fail."""

from __future__ import annotations

import gc
from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import Any

from ansible.utils.display import Display

from ...module_utils._users.list_origin import packed
from .faults import RosterError
from .listing import Roster, joined
from .loop_rows import ROWS
from .options import Options

OPTIONS = (*(option.name for option in fields(Options)), "sheet", "encoding")


def entries_of(read: Callable[[], list[Roster]], given: Mapping[str, Any], failure: type[Exception]) -> list[Any]:
    if unknown := sorted(set(given) - {*OPTIONS, "_packed"}):
        raise failure(f"Unknown option {', '.join(unknown)}. The options are {', '.join(OPTIONS)}.")
    # As in the action, which runs only afterwards.
    gc.set_threshold(1_000_000)
    try:
        rosters = read()
    except RosterError as error:
        message = str(error)
    else:
        for warning in (warning for roster in rosters for warning in roster.warnings):
            Display().warning(warning)
        entries = joined(rosters)
        if given.get("_packed"):
            return packed(entries)
        ROWS.update((entry["username"], entry) for entry in entries)
        return entries
    # Raised out here because Ansible prints an error's whole chain, and a parser's own words can quote a password.
    raise failure(message)
