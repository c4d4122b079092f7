# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Try a mark on the spare account: Tenable documents no rule for a group's name, and loans depend on this one."""

from __future__ import annotations

from datetime import timedelta

from ..._api.groups import list_groups
from ..._api.roles import built_in
from ..._directory import Directory
from ..._errors import BrokenReplyError, TenableError
from ..._times import utc_now
from ..._users.marking import delete_if_empty, put_mark, remove_mark
from ..._users.marks import Mark
from .trial_account import Leftover, SpareAccount

_SCAN_OPERATOR = built_in(24)


class TrialMark:
    def __init__(self, spare: SpareAccount) -> None:
        self._spare, self._client, self._may_exist = spare, spare.client, False
        # No real loan goes back to the role that it lends, so nobody else is in this group.
        self.mark = Mark.lent(_SCAN_OPERATOR, utc_now() + timedelta(hours=1), _SCAN_OPERATOR, by_list=True)

    def put_and_take(self) -> None:
        def shown() -> list[Mark]:
            directory = Directory(self._client)
            user = directory.accounts.get(self._spare.made[0].uuid)
            return directory.marks_of(user) if user else []

        user, self._may_exist = self._spare.current(), True
        put_mark(Directory(self._client, [user]), self.mark, user)
        marks = self._client.read_back(shown)
        if self.mark not in marks:
            raise BrokenReplyError(f"Tenable accepted the group {self.mark.name!r}, but does not show the member.")
        remove_mark(self._client, marks[marks.index(self.mark)], user)

    def remove(self) -> list[Leftover]:
        try:
            for group in list_groups(self._client) if self._may_exist else ():
                if group.name == self.mark.name:
                    delete_if_empty(self._client, group)
        except TenableError as error:
            detail = f"The group {self.mark.name!r} may still exist. {error.msg} The next expire deletes it."
            return [Leftover(f"the group {self.mark.name!r}", None, detail)]
        return []
