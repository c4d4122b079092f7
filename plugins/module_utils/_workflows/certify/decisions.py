# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""From the cells of the sheets to one decision for each account. Nothing here reads or writes."""

from __future__ import annotations

import re
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ..._api.roles import BUILT_IN_NAMES, Role, built_in_level
from ..._errors import InputError
from ..._names import fold
from ..review.access import Access, Accesses
from ..review.graph import role_id
from ..review.rounds import RECORD, Round, Row

_MOST_PROBLEMS = 50


@dataclass(frozen=True)
class Step:
    """One part of a decision. The key is stored, and says what must hold."""

    key: str
    words: str = field(compare=False)
    role: Role | None = field(default=None, compare=False)
    group_uuid: str | None = field(default=None, compare=False)


KEEP, REVOKE = Step("keep", "keep"), Step("revoke", "revoke")


@dataclass(frozen=True)
class Decision:
    row: Row
    # There are none for a row that has only a comment.
    steps: Sequence[Step]
    comment: str = ""
    # None where no reviewer has decided.
    file: str | None = None
    place: str = ""

    @property
    def words(self) -> str:
        return "; ".join(step.words for step in self.steps)


def read_decisions(
    sheets: Sequence[Mapping[str, Any]], issued: Round, accesses: Accesses, applied: Container[tuple[str, str]]
) -> dict[str, Decision]:
    """By the account's UUID. ``applied`` has the reference and the key of each step that has been taken."""
    by_name: dict[tuple[str, str], list[Row]] = {}
    for row in issued.rows.values():
        by_name.setdefault((row.reviewer, fold(row.username)), []).append(row)
    found: dict[str, list[Decision]] = {}
    problems = []
    for sheet in sheets:
        file, known = sheet["file"], issued.sheet_named(sheet["file"])
        if sheet["fault"]:
            problems.append(sheet["fault"] + ("" if known else " If it is not a sheet, move it away."))
        if known is None:
            if any(cells["decision"] for cells in sheet["rows"]):
                problems.append(f"{file} is nobody's sheet. Give it the name under which it went out, or move it away.")
            continue
        for cells in sheet["rows"]:
            place = f"{file}, {cells['username_place']}"
            try:
                row = _row(cells, known.reviewer, issued, by_name)
                place = f"{file}, {cells['decision_place']}"
                steps = _steps(cells["decision"], issued.accesses[row.access], accesses)
                found.setdefault(row.uuid, []).append(Decision(row, steps, cells["comment"], file, place))
            except InputError as error:
                problems += [f"{place}: {error.msg}"] if cells["decision"] else []
    order = {reference: number for number, reference in enumerate(issued.rows)}
    decisions = {}
    for uuid, given in found.items():
        *others, latest = sorted(given, key=lambda one: (bool(one.steps), order[one.row.reference]))
        for other in (other for other in others if other.steps and other.steps != latest.steps):
            # A row for access that was gained later may differ from the earlier row, once that one is applied.
            is_done = all(step == KEEP or (other.row.reference, step.key) in applied for step in other.steps)
            if other.row.access == latest.row.access or not is_done:
                problems.append(
                    f"{latest.place}: {latest.words!r} for {latest.row.username} disagrees with {other.words!r} at "
                    f"{other.place}. Correct one of them, or empty it."
                )
        comments = dict.fromkeys(one.comment for one in (*others, latest) if one.comment)
        decisions[uuid] = replace(latest, comment="\n".join(comments))
    if problems:
        more = [f"And {len(problems) - _MOST_PROBLEMS} more."] if problems[_MOST_PROBLEMS:] else []
        raise InputError.listing([*problems[:_MOST_PROBLEMS], *more])
    return decisions


def _row(cells: Mapping[str, str], reviewer: str, issued: Round, by_name: Mapping[tuple[str, str], list[Row]]) -> Row:
    # The apostrophe kept a spreadsheet from taking the name for a formula. No username has one.
    name, reference = fold(cells["username"]).lstrip("'"), fold(cells["reference"])
    rows = by_name.get((reviewer, name), [])
    if not rows:
        owners = " or ".join(owner for owner, username in by_name if username == name)
        where = f"It is for {owners} to decide" if owners else "No sheet had it, so check the spelling"
        raise InputError(f"{cells['username']!r} is not on the sheet of {reviewer}. {where}, or empty the decision.")
    if reference and issued.rows.get(reference) not in rows:
        raise InputError(
            f"{RECORD} does not have this row's reference for {name}. The row is from another round, or only some "
            "columns were sorted. Fill in the sheet of this round again."
        )
    if not reference and len({row.uuid for row in rows}) > 1:
        raise InputError(f"More than one account has been called {name}. Put the row's reference back.")
    if reference:
        return issued.rows[reference]
    # With no reference, it is not known which version the reviewer saw, so the one with the least access counts.
    shown = [issued.accesses[row.access] for row in rows]
    return min(rows, key=lambda row: sum(bool(issued.accesses[row.access].gained_since(other)) for other in shown))


def _steps(cell: str, shown: Access, accesses: Accesses) -> list[Step]:
    parts = _parts(cell)
    if parts in ([], [KEEP.key], [REVOKE.key]):
        return [step for step in (KEEP, REVOKE) if step.key in parts]
    roles = [Step(role_id(role), role.name, role) for role in accesses.lower_roles(shown.role)]
    groups = [Step(f"group:{uuid}", f"remove {name}", group_uuid=uuid) for uuid, name in shown.groups.items()]
    choices = {tuple(_parts(step.words)): step for step in (*roles, *groups)}
    steps = set()
    while parts:
        # A group's name may hold a semicolon.
        size = next((size for size in range(len(parts), 0, -1) if tuple(parts[:size]) in choices), 1)
        level = built_in_level(parts[0])
        step = choices.get(tuple(parts[:size])) or (
            None if level is None else choices.get((fold(BUILT_IN_NAMES[level]),))
        )
        if step is None:
            is_role = level is not None or any(parts == _parts(role.name) for role in accesses.roles)
            what = f"is not lower than {shown.role.name}, and a sheet can only take access away" if is_role else ""
            less = f", or any of these with a semicolon between two: {' | '.join(s.words for s in choices.values())}"
            raise InputError(
                f"{parts[0][:80]!r} {what or 'is not a decision for this row'}. "
                f"Type keep or revoke alone{less if choices else ''}."
            )
        steps.add(step)
        del parts[:size]
    if sum(step.role is not None for step in steps) > 1:
        raise InputError(f"{cell[:80]!r} names two roles, and an account has one. Choose between them.")
    return sorted(steps, key=lambda step: (step.role is None, fold(step.words)))


def _parts(text: str) -> list[str]:
    return [" ".join(part.split()) for part in re.split("[;\n]", fold(text)) if part.strip()]
