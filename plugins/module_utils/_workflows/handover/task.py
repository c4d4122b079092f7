# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The handover as a task of its own, which writes nothing unless the successor can take everything."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..._api.ownership import KINDS, read_ownership
from ..._directory import Directory
from ..._errors import InputError, RefusedError, UnknownNameError
from ..._names import count, join_truncated
from ..._run import Run
from ..._users.deletion import unfit_successor
from .kinds import MOVABLE
from .outcome import Outcome, label
from .workflow import Handover


def hand_over_objects(
    run: Run, username: str, successor_name: str, kinds: Sequence[str] | None, waive: Sequence[str] = ()
) -> dict[str, Any]:
    if kinds is not None and not kinds:
        raise InputError(f"kinds is empty. Leave it out for all, or name some of {', '.join(MOVABLE)}.")
    directory = Directory(run.client)
    try:
        user, successor = directory.users.require(username), directory.users.require(successor_name)
    except UnknownNameError as unknown:
        run.fail_unless_check_mode(unknown)
        return _result(Outcome(), username, successor_name)
    if user is successor:
        raise InputError(f"username and successor are both {user.username}. Name another user as the successor.")
    unfit = unfit_successor(user, successor)
    if unfit:
        raise RefusedError(unfit)

    wanted = tuple(kind for kind in KINDS if kinds is None or kind in kinds)
    ownership = read_ownership(run.client, wanted)
    handover = Handover(run, directory, ownership, successor, waive=waive)
    outcome = handover.preview(user, wanted)
    error = outcome.error
    if error:
        error.details.update(moved=[], left=outcome.left)
        raise error.reworded(f"{error.msg} Nothing was moved.")
    if not run.check_mode:
        outcome = handover.carry_out(user, kinds=wanted)

    run.warn_all(f"Could not list {kind}. {cause}" for kind, cause in ownership.unreadable.items())
    stuck = [label(entry["kind"], entry["name"]) for entry in outcome.left if entry["kind"] in MOVABLE]
    result = _result(outcome, user.username, successor.username)
    run.warn_all(filter(None, [outcome.caution]))
    if outcome.refusal:
        way_out = "Change their owner in Tenable's interface" + ("." if user.enabled else ", or enable the user first.")
        outcome.errors.insert(0, outcome.refusal.reworded(f"{outcome.refusal.msg} No scan can move. {way_out}"))
    error = outcome.error
    if error:
        error.details.update(result)
        raise error
    if stuck:
        run.warn(
            f"{user.username} keeps the {join_truncated(stuck)}. The result's left gives the reasons and the next "
            "steps."
        )
    return result


def _result(outcome: Outcome, username: str, successor: str) -> dict[str, Any]:
    names = [f"{label(entry['kind'], entry['name'])} ({entry['id']})" for entry in outcome.moved]
    verb = "would go" if outcome.is_preview else "went"
    return {
        "changed": bool(outcome.moved),
        "moved": outcome.moved,
        "left": outcome.left,
        "diff": {"before": dict.fromkeys(names, username), "after": dict.fromkeys(names, successor)},
        "summary_text": [f"{count(len(names), 'object')} {verb} from {username} to {successor}.", *outcome.lines()],
    }
