# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Give what one user owns to a successor, one object at a time."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from ..._api.configurations import Configuration, Transfer
from ..._api.ownership import KINDS, OwnedObject, Ownership
from ..._api.scans import Trash, is_denial, read_trash
from ..._api.user_records import User
from ..._directory import Directory
from ..._errors import RefusedError, TenableError
from ..._files import prepare_folder
from ..._names import join_truncated
from ..._plan.change import Change
from ..._plan.gate import Gate
from ..._run import Run
from ..._times import utc_now
from ..._users.deletion import KIND_NAMES, unfit_successor
from ..._users.views import owned_view
from .comparison import starred, view
from .earlier import check_earlier_runs
from .kinds import IMMOVABLE, MOVABLE, SCAN_MANAGER, TAG_TARGETS
from .move import Move, acting_as
from .outcome import BY_HAND, IN_TRASH, LeftError, Outcome, label
from .recurrence import NoStartError, future_start
from .saved import Copies, save
from .successor import Successor
from .time_limit import TimeLimit

# After so many objects that could not be read, the fault is not theirs.
_MAX_UNREAD = 3
_RUN_AGAIN = "Run again, or change its owner in Tenable's interface."


class Handover:
    """Failures are returned in the Outcome, so that a caller can still disable the user.

    ``leaving`` holds the UUIDs of those who cannot be the successor.
    """

    def __init__(
        self,
        run: Run,
        directory: Directory,
        ownership: Ownership,
        successor: User,
        leaving: Collection[str] = (),
        copies: Copies | None = None,
        waive: Collection[str] = (),
    ) -> None:
        self._run, self._client, self._directory, self._ownership = run, run.client, directory, ownership
        self._gate = Gate(run, directory)
        self._successor = Successor(directory, ownership, successor)
        self._leaving, self._waive = leaving, waive
        self._copies = copies or Copies(run, directory.tenant_id, None)
        self._trash: dict[str, Trash | TenableError] = {}
        # Set by an update that changed a setting, since the next would probably do the same.
        self._damage: TenableError | None = None

    def preview(self, user: User, kinds: Collection[str] = KINDS) -> Outcome:
        return self._go_through(user, kinds, Outcome(is_preview=True), TimeLimit(self._client))

    def carry_out(self, user: User, limit: TimeLimit | None = None, kinds: Collection[str] = KINDS) -> Outcome:
        limit = limit or TimeLimit(self._client)
        with self._client.deadline(limit.left):
            return self._go_through(user, kinds, Outcome(is_preview=self._run.check_mode), limit)

    def expect_refusal(self, user: User) -> None:
        """For check mode, in which an account that a real run would have disabled by now still answers."""
        self._trash[user.uuid] = TenableError(f"Tenable may refuse to act as {user.username}, once disabled.")

    def _go_through(self, user: User, kinds: Collection[str], outcome: Outcome, limit: TimeLimit) -> Outcome:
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
            try:
                if kind in IMMOVABLE:
                    raise LeftError(*IMMOVABLE[kind])
                if halt:
                    raise halt
                done = self._hand_over(user, kind, item, outcome, limit)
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
            # A difference is reported once, so the preview that comes before a real run must not use it up.
            if outcome.is_preview == self._run.check_mode:
                check_earlier_runs(self._run, self._directory, self._ownership, user, self._copies)
        except TenableError as error:
            outcome.errors.append(error)
            return LeftError("What an earlier run moved could not be confirmed.", _RUN_AGAIN)
        if self._damage:
            return LeftError("An earlier update changed more than an owner.", BY_HAND, self._damage)
        return None

    def _hand_over(
        self, user: User, kind: str, item: OwnedObject, outcome: Outcome, limit: TimeLimit
    ) -> dict[str, Any] | None:
        """None for an object that is no longer the user's."""
        successor = self._successor.user
        _need_time(limit, 1 + MOVABLE[kind].requests_to_write, user)
        try:
            self._successor.check_role(kind)
            as_user = acting_as(self._directory, user) if MOVABLE[kind].is_scan else None
            trash = self._trash_of(user, as_user, outcome) if MOVABLE[kind].is_scan else None
            with limit.timing():
                found = self._read(user, kind, item, as_user, trash)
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

        # A scan that is built on a template is read back from the list too.
        requests = MOVABLE[kind].requests_to_write + bool(found.template)
        _need_time(limit, requests, user)
        folder = self._copies.folder_of(user)
        prepare_folder(folder, "state_dir", check_mode=outcome.is_preview)
        caution = _role_caution(user) if as_user else None
        if outcome.is_preview:
            limit.unsent += requests
            outcome.caution = outcome.caution or caution
            return {"start": start, "saved": None}
        wanted = replace(found, start=replace(found.start, time=start) if found.start and start else None)
        transfer = Transfer(item, wanted, user, successor, as_user)
        saved = save(folder, kind, transfer, view(found))
        try:
            owner = {"owner": {"before": user.username, "after": successor.username}}
            change = Change(
                kind.removesuffix("s"), str(item.name), "update", str(item.entry.get("uuid") or item.id), owner
            )
            self._gate.write(change, Move(self._directory, kind, transfer, saved).carry_out)
        except LeftError as left:
            left.next_step = f"{caution} {left.next_step}" if caution else left.next_step
            raise
        return {"start": start, "saved": saved.path}

    def _read(
        self, user: User, kind: str, item: OwnedObject, as_user: str | None, trash: Trash | None
    ) -> Configuration:
        found = MOVABLE[kind].routes.read(self._client, item, as_user)
        if not found.belongs_to(user):
            return found
        if found.in_trash or (trash and trash.holds(item.id, found.folder)):
            raise LeftError(IN_TRASH, "Delete it for good, or restore it and run again.")
        hidden = starred(found.fields)
        flaw = found.flaw or (hidden and f"Tenable hides the value of {join_truncated(hidden)}.")
        if flaw:
            raise LeftError(f"It cannot be rebuilt faithfully. {flaw}", BY_HAND)
        if found.has_legacy_tags and TAG_TARGETS not in self._waive:
            raise LeftError(
                "It scans tags by its earlier results, and saving it can change which addresses it covers.",
                f"Choose its IP Selection in Tenable and save it, or add {TAG_TARGETS} to waive.",
            )
        return found

    def _trash_of(self, user: User, as_user: str | None, outcome: Outcome) -> Trash:
        """This is also the first request to be made as the owner."""
        if user.uuid not in self._trash:
            try:
                self._trash[user.uuid] = read_trash(self._client, as_user)
            except TenableError as error:
                if as_user is None or not is_denial(error):
                    raise
                state = "" if user.enabled else ", who is disabled"
                refusal = f"Tenable refused to act as {user.username}{state} (HTTP {error.status})."
                self._trash[user.uuid] = TenableError(refusal, error.status, error.request_id)
        trash = self._trash[user.uuid]
        if isinstance(trash, TenableError):
            outcome.refusal = trash
            raise LeftError(f"Only its owner can hand a scan on. {trash.msg}", BY_HAND)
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


def _need_time(limit: TimeLimit, requests: int, user: User) -> None:
    if not limit.allows(requests):
        late = TenableError(f"The time for handing over what {user.username} owns ran out.")
        raise LeftError("The time for the handover ran out.", "Raise hand_over_seconds.", late)


def _role_caution(user: User) -> str | None:
    """The update is sent as the owner. Their role is never raised for it, as they may be a leaver."""
    if (user.role.level or 0) >= SCAN_MANAGER:
        return None
    return (
        f"Tenable may refuse to move the scans of {user.username} ({user.role.name}), as its guides let only a Scan "
        "Manager or an Administrator change an owner."
    )
