# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Move one object: write it, read it back, and put it back if anything else changed."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ..._api.configurations import Configuration, Transfer, look_patiently
from ..._api.ownership import read_ownership
from ..._api.scans import is_denial
from ..._api.user_records import User
from ..._directory import Directory
from ..._errors import BrokenReplyError, TenableError
from ..._names import join_truncated
from ..._redaction import redact
from .comparison import differences, in_words, secrets_in, view
from .kinds import MOVABLE
from .outcome import BY_HAND, LeftError, label
from .saved import Saved

_TRIES = 3


def acting_as(directory: Directory, user: User) -> str | None:
    return None if user.uuid == directory.own_uuid else user.username


class Move:
    def __init__(self, directory: Directory, kind: str, transfer: Transfer, saved: Saved) -> None:
        self._directory, self._client = directory, directory.client
        self._kind_name, self._kind = kind, MOVABLE[kind]
        self._transfer, self._saved = transfer, saved
        self._label = label(kind, transfer.item.name)

    def carry_out(self) -> None:
        """Raises LeftError if Tenable refused, and TenableError if nothing more should be moved."""
        transfer = self._transfer
        try:
            after = self._write(transfer)
        except TenableError as error:
            raise error.reworded(
                f"The {self._label} was not seen to arrive. {error.msg} Its settings are saved in {self._saved.path}."
            ) from None
        except LeftError:
            self._saved.mark("refused")
            raise
        if self._is_untouched(after):
            raise BrokenReplyError(
                f"Tenable accepted the new owner of the {self._label}, but does not show it. Run again."
            )
        found = self._differences(after)
        if found:
            raise self._put_back(after, found)
        self._saved.mark("moved")

    def _write(self, transfer: Transfer) -> Configuration:
        """The object afterwards. An update is sent again only once the object shows that it had no effect."""
        for tries_left in reversed(range(_TRIES)):
            problem = self._send(transfer)
            if problem is None:
                break
            is_repeat = tries_left < _TRIES - 1
            # A refusal of the second try may only mean that the first has just changed the owner.
            if problem.details.get("outcome_unknown") or is_repeat:
                try:
                    after = self._await(transfer, patiently=False)
                except TenableError:
                    raise problem from None
                if after.belongs_to(transfer.taker) or not (transfer.damaged or self._is_untouched(after)):
                    return after
            if is_denial(problem):
                failure = problem.reworded(f"The {self._label} was not moved. {problem.msg}")
                raise LeftError(problem.msg, BY_HAND, failure)
            if not (tries_left and problem.details.get("outcome_unknown")):
                raise problem
        return self._await(transfer, self._kind.routes.is_asynchronous)

    def _send(self, transfer: Transfer) -> TenableError | None:
        """Returns what went wrong, without the object's secrets."""
        try:
            self._kind.routes.replace(self._client, transfer)
        except TenableError as error:
            return error.reworded(redact(error.msg, secrets_in(transfer.wanted.fields)))
        return None

    def _await(self, transfer: Transfer, patiently: bool) -> Configuration:
        readings = []

        def has_arrived() -> bool:
            readings.append(self._read(transfer.taker))
            return readings[-1].belongs_to(transfer.taker)

        if patiently:
            look_patiently(self._client, has_arrived)
        else:
            self._client.read_back(has_arrived)
        return readings[-1]

    def _read(self, owner: User) -> Configuration:
        item = self._transfer.item
        if not self._kind.is_scan:
            return self._kind.routes.read(self._client, item, None)
        if self._transfer.wanted.template is None:
            return replace(self._kind.routes.read(self._client, item, acting_as(self._directory, owner)), template=None)
        # Only the list is sure to say which template a scan is built on.
        lists = read_ownership(self._client, (self._kind_name,))
        if lists.unreadable:
            raise BrokenReplyError(lists.unreadable[self._kind_name])
        item = next((scan for scan in lists.objects[self._kind_name] if scan.id == item.id), item)
        return self._kind.routes.read(self._client, item, acting_as(self._directory, owner))

    def _is_untouched(self, after: Configuration) -> bool:
        """An update without effect leaves the old start too."""
        is_same = all(each["setting"] == "start" for each in self._differences(after))
        return is_same and not after.belongs_to(self._transfer.taker)

    def _differences(self, after: Configuration) -> list[dict[str, Any]]:
        people = (self._transfer.giver, self._transfer.taker)
        return differences(view(self._transfer.wanted, *people), view(after, *people))

    def _put_back(self, damaged: Configuration, found: list[dict[str, Any]]) -> TenableError:
        owner, successor = self._transfer.giver, self._transfer.taker
        holder = successor if damaged.belongs_to(successor) else owner
        as_user = acting_as(self._directory, holder) if self._kind.is_scan else None
        back = replace(self._transfer, giver=holder, taker=owner, as_user=as_user, damaged=damaged)
        try:
            try:
                after = self._write(back)
            except LeftError:
                # The old owner may have lost the use of its template. The settings matter more than who has them.
                after = self._write(replace(back, taker=holder, wanted=replace(back.wanted, folder=None)))
            holder = owner if after.belongs_to(owner) else successor
            rest = in_words(self._differences(after))
            trouble = f"This still differs: {join_truncated(rest)}." if rest else None
        except (LeftError, TenableError) as error:
            trouble = str(error)
        self._saved.mark("changed" if trouble else "put_back")
        ending = (
            f"Putting it back failed. {trouble} It was last seen with {holder.username}. Correct it in Tenable from"
            if trouble
            else f"Its settings were put back, and it belongs to {holder.username}. They are also saved in"
        )
        return TenableError(
            f"Moving the {self._label} changed more than its owner: {join_truncated(in_words(found))}. Nothing more "
            f"was moved. {ending} {self._saved.path}.",
            differences=found,
            put_back=not trouble,
        )
