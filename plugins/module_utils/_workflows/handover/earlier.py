# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Compare what an interrupted run moved, and did not read back, with its saved copy."""

from __future__ import annotations

from ..._api.ownership import Ownership, names_as_owner
from ..._api.user_records import User
from ..._directory import Directory
from ..._errors import TenableError
from ..._names import join_truncated
from ..._run import Run
from .comparison import differences, in_words, masked, view
from .kinds import MOVABLE
from .move import acting_as
from .outcome import label
from .saved import Copies


def check_earlier_runs(run: Run, directory: Directory, ownership: Ownership, user: User, copies: Copies) -> None:
    for saved in copies.unchecked(user):
        kind, before = saved.content["kind"], saved.content["configuration"]
        item = next((each for each in ownership.objects.get(kind, ()) if each.id == saved.content["id"]), None)
        # The earlier run may have named another successor than this one does.
        holder = next((each for each in directory.users if item and item.owner & names_as_owner(each)), None)
        if item is None or holder is None or holder.uuid == user.uuid:
            continue
        as_user = acting_as(directory, holder) if MOVABLE[kind].is_scan else None
        after = masked(view(MOVABLE[kind].routes.read(run.client, item, as_user), user, holder))
        names = names_as_owner(user) | names_as_owner(holder)
        sharing = {key: level for key, level in before["sharing"].items() if key not in names}
        # Left out of the comparison: the start, which the move advances, and the private policy of a scan that had no
        # template, which reads back like one.
        aside = {"start": None, **({} if before["template"] else {"template": None})}
        found = differences({**before, "sharing": sharing, **aside}, {**after, **aside})
        if not run.check_mode:
            saved.mark("changed" if found else "moved")
        if found:
            raise TenableError(
                f"An earlier run moved the {label(kind, item.name)} and ended before it could read it back. It "
                f"now differs: {join_truncated(in_words(found))}. Unless someone meant that, correct it in Tenable "
                f"from {saved.path}. Then run again.",
                differences=found,
                put_back=False,
            )
