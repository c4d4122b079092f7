# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Give what one user owns to a successor, one object at a time."""

from __future__ import annotations

import math
import os
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from ..._api.configurations import Configuration, Transfer
from ..._api.ownership import KINDS, OwnedObject, Ownership, names_as_owner
from ..._api.scans import Trash, is_denial, read_trash
from ..._api.user_records import User
from ..._directory import Directory
from ..._errors import RefusedError, TenableError
from ..._files import prepare_folder, safe_file_name
from ..._names import some
from ..._run import Run
from ..._times import utc_now
from ..._users.deletion import KIND_NAMES, unfit_successor
from ..._users.receipts import default_state_dir
from ..._users.views import owned_view
from .comparison import differences, in_words, masked, starred, view
from .kinds import IMMOVABLE, MOVABLE
from .move import Move, acting_as
from .outcome import BY_HAND, LeftError, Outcome, label
from .recurrence import NoStartError, future_start
from .saved import save, unchecked
from .successor import Successor

# After so many objects that could not be read, the fault is not theirs.
_MAX_UNREAD = 3
_RUN_AGAIN = "Run again, or change its owner in Tenable's interface."


class Handover:
    """Failures are returned in the Outcome, so that a caller can still disable the user.

    ``leaving`` holds the UUIDs of those who cannot be the successor. ``folder`` is where configurations are saved.
    """

    def __init__(
        self,
        run: Run,
        directory: Directory,
        ownership: Ownership,
        successor: User,
        leaving: Collection[str] = (),
        folder: str | None = None,
    ) -> None:
        self._run, self._client, self._directory, self._ownership = run, run.client, directory, ownership
        self._successor = Successor(directory, ownership, successor)
        self._leaving = leaving
        state = os.path.join(run.state_dir or default_state_dir(), safe_file_name(directory.tenant_id))
        self._folder = folder or os.path.join(state, "handover")
        self._trash: dict[str, Trash | LeftError] = {}
        # Set by an update that changed a setting, since the next would probably do the same.
        self._damage: TenableError | None = None

    def preview(self, user: User, kinds: Collection[str] = KINDS) -> Outcome:
        return self._go_through(user, kinds, Outcome(is_preview=True), math.inf)

    def carry_out(self, user: User, seconds: float | None = None, kinds: Collection[str] = KINDS) -> Outcome:
        limit = math.inf if seconds is None else seconds
        # The last object needs time to be read back, and perhaps put back.
        last_start = self._client.clock.now() + limit * 5 / 6
        with self._client.deadline(limit):
            return self._go_through(user, kinds, Outcome(is_preview=self._run.check_mode), last_start)

    def _go_through(self, user: User, kinds: Collection[str], outcome: Outcome, last_start: float) -> Outcome:
        owned = [(kind, item) for kind, items in self._ownership.of(user).items() if kind in kinds for item in items]
        # Templates go before what is built on them. Then, as time may run out, what would stop without an owner.
        owned.sort(key=lambda pair: (pair[0] != "web_app_templates", pair[1].schedule is None, pair[0] in IMMOVABLE))
        outcome.errors += [
            TenableError(f"The {KIND_NAMES[kind][1]} could not be listed, so none was moved. {cause}")
            for kind, cause in self._ownership.unreadable.items()
            if kind in kinds and kind in MOVABLE
        ]
        halt = self._first_obstacle(user, outcome)
        for kind, item in owned:
            entry = {"kind": kind, **owned_view(item)}
            if kind in MOVABLE and not halt and self._client.clock.now() >= last_start:
                late = TenableError(f"The time for handing over what {user.username} owns ran out. {_RUN_AGAIN}")
                halt = LeftError("The time for the handover ran out.", _RUN_AGAIN, late)
            try:
                if kind in IMMOVABLE:
                    raise LeftError(*IMMOVABLE[kind])
                if halt:
                    raise halt
                done = self._hand_over(user, kind, item, outcome)
                outcome.moved += [{**entry, **done}] if done else []
            except LeftError as left:
                outcome.left.append({**entry, "reason": left.reason, "next_step": left.next_step})
                outcome.errors += [left.error] if left.error else []
            except TenableError as error:
                outcome.left.append({**entry, "reason": error.msg, "next_step": "Check it in Tenable."})
                outcome.errors.append(error)
                halt = LeftError("The handover stopped at an earlier failure.", _RUN_AGAIN)
                self._damage = error if "differences" in error.details else None
        return outcome

    def _first_obstacle(self, user: User, outcome: Outcome) -> LeftError | None:
        unfit = unfit_successor(user, self._successor.user, self._leaving)
        if unfit:
            return LeftError("The successor cannot take it.", unfit, RefusedError(unfit))
        try:
            if not outcome.is_preview:
                self._check_earlier_run(user)
        except TenableError as error:
            outcome.errors.append(error)
            return LeftError("What an earlier run moved could not be confirmed.", _RUN_AGAIN)
        if self._damage:
            return LeftError("An earlier update changed more than an owner.", BY_HAND, self._damage)
        return None

    def _hand_over(self, user: User, kind: str, item: OwnedObject, outcome: Outcome) -> dict[str, Any] | None:
        """None for an object that is no longer the user's."""
        successor = self._successor.user
        try:
            self._successor.check_role(kind)
            as_user = acting_as(self._directory, user) if MOVABLE[kind].is_scan else None
            found = self._read(user, kind, item, as_user)
            if not found.belongs_to(user):
                return None
            start = self._start(kind, found)
            if kind == "remediation_scans":
                # Its policy is always its own, and Tenable refuses an update that names a template.
                found = replace(found, template=None)
            elif MOVABLE[kind].is_scan:
                found = replace(found, template=self._successor.scan_template(found, as_user))
            elif found.template and all(found.template != entry["id"] for entry in outcome.moved):
                self._successor.check_web_app_template(found.template)
        except TenableError as error:
            # An imported scan, for one, has no configuration to read.
            if is_denial(error) and error.status != 401:
                raise LeftError(f"Tenable does not show its configuration (HTTP {error.status}).", BY_HAND) from None
            failure = error.reworded(f"The {label(kind, item.name)} could not be read. {error.msg}")
            if sum(not isinstance(each, RefusedError) for each in outcome.errors) + 1 >= _MAX_UNREAD:
                raise failure from None
            raise LeftError(f"It could not be read. {error.msg}", _RUN_AGAIN, failure) from None

        folder = self._folder_of(user)
        prepare_folder(folder, "state_dir", check_mode=outcome.is_preview)
        if outcome.is_preview:
            return {"start": start, "saved": None}
        wanted = replace(found, start=replace(found.start, time=start) if found.start and start else None)
        transfer = Transfer(item, wanted, user, successor, as_user)
        saved = save(folder, kind, transfer, view(found))
        Move(self._directory, kind, transfer, saved).carry_out()
        return {"start": start, "saved": saved.path}

    def _read(self, user: User, kind: str, item: OwnedObject, as_user: str | None) -> Configuration:
        trash = self._trash_of(user, as_user) if MOVABLE[kind].is_scan else None
        found = MOVABLE[kind].routes.read(self._client, item, as_user)
        if not found.belongs_to(user):
            return found
        if found.in_trash or (trash and trash.holds(item.id, found.folder)):
            raise LeftError(
                "It is in the trash, and a new owner would bring it back to life.",
                "Delete it for good, or restore it and run again.",
            )
        hidden = starred(found.fields)
        flaw = found.flaw or (hidden and f"Tenable hides the value of {some(hidden)}.")
        if flaw:
            raise LeftError(f"It cannot be rebuilt faithfully. {flaw}", BY_HAND)
        return found

    def _trash_of(self, user: User, as_user: str | None) -> Trash:
        """This is also the first request to be made as the owner."""
        if user.uuid not in self._trash:
            try:
                self._trash[user.uuid] = read_trash(self._client, as_user)
            except TenableError as error:
                if as_user is None or not is_denial(error):
                    raise
                state = "" if user.enabled else ", who is disabled"
                self._trash[user.uuid] = LeftError(
                    f"Only its owner can hand a scan on, and Tenable refused to act as {user.username}{state} "
                    f"(HTTP {error.status}).",
                    f"{BY_HAND} Deleting the user with a successor also moves it.",
                )
        trash = self._trash[user.uuid]
        if isinstance(trash, LeftError):
            raise trash
        return trash

    def _start(self, kind: str, found: Configuration) -> str | None:
        try:
            return future_start(found.start, utc_now()) if found.start else None
        except NoStartError as error:
            # Nothing says that Web App Scanning refuses a start in the past.
            if found.start and not MOVABLE[kind].is_scan:
                return found.start.time
            raise LeftError(
                str(error), "Change its owner in Tenable's interface, or remove its schedule and run again."
            ) from None

    def _folder_of(self, user: User) -> str:
        return os.path.join(self._folder, safe_file_name(user.uuid))

    def _check_earlier_run(self, user: User) -> None:
        """Compare what an interrupted run moved, and did not read back, with its saved copy."""
        people = (user, self._successor.user)
        for saved in unchecked(self._folder_of(user)):
            kind, before = saved.content["kind"], saved.content["configuration"]
            item = next(
                (each for each in self._ownership.objects.get(kind, ()) if each.id == saved.content["id"]), None
            )
            if item is None or not item.owner & names_as_owner(people[1]):
                continue
            as_user = acting_as(self._directory, people[1]) if MOVABLE[kind].is_scan else None
            after = masked(view(MOVABLE[kind].routes.read(self._client, item, as_user), *people))
            names = names_as_owner(user) | names_as_owner(people[1])
            sharing = {key: level for key, level in before["sharing"].items() if key not in names}
            # The start has moved on, and a scan's own policy is not a template.
            aside = {"start": None, **({} if before["template"] else {"template": None})}
            found = differences({**before, "sharing": sharing, **aside}, {**after, **aside})
            saved.mark("changed" if found else "moved")
            if found:
                raise TenableError(
                    f"An earlier run moved the {label(kind, item.name)} and ended before it could read it back. It "
                    f"now differs: {some(in_words(found))}. Unless someone meant that, correct it in Tenable from "
                    f"{saved.path}. Then run again.",
                    differences=found,
                    put_back=False,
                )
