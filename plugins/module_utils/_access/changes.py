# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What groups, roles and permissions share: how a list is changed, and how a change is reported."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from .._run import Run

K = TypeVar("K")
V = TypeVar("V")
View = dict[str, Any]

# Tenable chooses these, so check mode cannot, and they stay out of a diff.
_NOT_SETTINGS = ("id", "uuid", "user_count")


def combine(current: Mapping[K, V], named: Mapping[K, V], mode: str) -> dict[K, V]:
    if mode == "add":
        return {**current, **{key: value for key, value in named.items() if key not in current}}
    if mode == "remove":
        return {key: value for key, value in current.items() if key not in named}
    return {key: current.get(key, value) for key, value in named.items()}


def report(run: Run, key: str, before: View | None, after: View | None, assumed: bool = False) -> dict[str, Any]:
    """A task's result. ``assumed`` says that check mode met a name which does not exist yet."""
    diff = {
        side: {name: value for name, value in (view or {}).items() if name not in _NOT_SETTINGS}
        for side, view in (("before", before), ("after", after))
    }
    differs = diff["before"] != diff["after"]
    # A real run may find that someone else got there first.
    changed = (differs or assumed) if run.check_mode else run.client.wrote
    return {"changed": changed, key: after, **({"diff": diff} if changed and differs else {})}
