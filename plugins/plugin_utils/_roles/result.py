# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What a role keeps and publishes of its main task's result."""

from __future__ import annotations

from collections.abc import Mapping
from functools import reduce
from typing import Any

from .job_disk import without_lost_files

# A role lets its main task fail quietly, which overwrites `failed`.
FAILURE = "module_failed"
_RUNS, _LOOPS = "role_runs", "role_loops"
_ANSIBLES_OWN = (
    "_ansible_",
    "ansible_",
    "deprecations",
    "diff",
    "exception",
    "failed_when",
    "invocation",
    "module_stderr",
    "module_stdout",
    "warnings",
    FAILURE,
    _RUNS,
    _LOOPS,
)


def role_result(registered: Mapping[str, Any]) -> dict[str, Any]:
    result = {key: registered[key] for key in registered if not key.startswith(_ANSIBLES_OWN)}
    result["failed"] = bool(registered.get(FAILURE) or registered.get("failed"))
    result.setdefault("changed", False)
    result.setdefault("summary_text", ["Stopped half-way." if result["changed"] else "Nothing was changed."])
    return result


def is_awx_job(variables: Mapping[str, Any]) -> bool:
    return "awx_job_id" in variables or "tower_job_id" in variables


def with_report(
    role: str, result: dict[str, Any], outputs: Mapping[str, Any], variables: Mapping[str, Any], task: Any
) -> dict[str, Any]:
    """The task's result, with what set_stats would return. That spares the role a task, and templates no name."""
    if is_awx_job(variables):
        result = without_lost_files(result, role, outputs)
    # A role registers its main task under this name, which is how a later run on this host finds the earlier ones.
    earlier, report = variables.get(f"_{role}_run"), role_result(result)
    loop = _outermost_loop(task)
    loops = [loop]
    if earlier and not earlier.get("skipped"):
        runs, loops = [*(earlier.get(_RUNS) or [role_result(earlier)]), report], [*earlier.get(_LOOPS, ()), loop]
        counted = runs[-loops.count(loop) :] if loop else [report]
        report = {**reduce(_added, counted), "runs": runs}
        result = {**result, _RUNS: runs}
    data = {f"{role}_report": {str(variables["inventory_hostname"]): report}}
    return {**result, _LOOPS: loops, "ansible_stats": {"data": data, "per_host": False, "aggregate": True}}


def _outermost_loop(task: Any) -> str | None:
    """An id that the runs of one loop share."""
    include = task.get_first_parent_include()
    if include is None:
        return None
    return _outermost_loop(include) or (None if include.loop is None else str(include._uuid))


def _added(first: Mapping[str, Any], second: Mapping[str, Any]) -> dict[str, Any]:
    """Two results as one: lists are joined, the summary's counts are added, and otherwise the later value stands."""
    total = {**first, **second, **{key: first[key] or second[key] for key in ("changed", "failed")}}
    for key in first.keys() & second.keys():
        if isinstance(first[key], list) and isinstance(second[key], list):
            total[key] = [*first[key], *second[key]]
        elif key == "summary":
            counts = {name: value for name, value in first[key].items() if isinstance(second[key].get(name), int)}
            total[key] = {**second[key], **{name: value + second[key][name] for name, value in counts.items()}}
    return total
