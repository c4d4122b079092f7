# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Which accounts were deleted, so that a stale list cannot bring a leaver back.

Each deletion that this collection makes leaves a record in ``state_dir``. The activity log shows the others.
"""

from __future__ import annotations

import os
from dataclasses import dataclass
from functools import cached_property

from .._api.activity import Event, latest_deletions
from .._api.user_records import User
from .._errors import ForbiddenError, RejectedError, StorageError, TenableError, attempt
from .._files import read_document, safe_file_name, write_document
from .._names import fold
from .._run import Run
from .._times import to_iso, utc_now
from .receipts import state_folder

_KIND, _VERSION = "deletion", 1


@dataclass(frozen=True)
class Deletion:
    username: str
    uuid: str
    email: str | None
    day: str
    is_leaver: bool = True
    is_offboarded: bool = True
    is_only_logged: bool = False

    def __str__(self) -> str:
        if self.is_only_logged:
            return f"only the activity log shows that {self.username} was deleted on {self.day}"
        return f"{self.username} was {'offboarded' if self.is_offboarded else 'disabled'} and deleted on {self.day}"


def record_deletion(run: Run, tenant_id: str, user: User, is_offboarded: bool) -> None:
    """Whether the account was a leaver's decides whether a list may make it again.

    It was if it is offboarded, or was disabled before the deletion, perhaps by an offboarding on another machine. A
    list would not have enabled such an account, so it must not get a new one in its place.
    """
    if run.check_mode:
        return
    # The disable may be the work of an earlier attempt at this same deletion.
    is_leaver = is_offboarded or not (user.enabled or _was_begun_while_enabled(run, tenant_id, user))
    content = {
        "username": user.username,
        "uuid": user.uuid,
        "email": user.email,
        "is_leaver": is_leaver,
        "is_offboarded": is_offboarded,
        "deleted_at": to_iso(utc_now()),
    }
    try:
        write_document(_path(run, tenant_id, user), _KIND, _VERSION, content)
    except StorageError as error:
        run.warn(f"The deletion of {user.username} is not on record in state_dir. {error.msg}")


def record_leaving(run: Run, tenant_id: str, user: User) -> None:
    """Offboarding overrules the record of a ``state: absent`` that failed."""
    if _was_begun_while_enabled(run, tenant_id, user):
        record_deletion(run, tenant_id, user, is_offboarded=True)


def _was_begun_while_enabled(run: Run, tenant_id: str, user: User) -> bool:
    try:
        record = read_document(_path(run, tenant_id, user), _KIND, _VERSION) or {}
    except StorageError:
        return False
    return record.get("uuid") == user.uuid and record.get("is_leaver") is False


class Deletions:
    """Reads the records and the log once each, and only if asked."""

    def __init__(self, run: Run, tenant_id: str) -> None:
        self._run, self._folder = run, state_folder(run, tenant_id, "deleted")

    def of_leaver(self, username: str, email: str | None) -> Deletion | None:
        """Raises if the log failed in a way that may pass."""
        names = [fold(name) for name in (username, email) if name]
        known = next((self._leavers[name] for name in names if name in self._leavers), None)
        if known:
            return known
        if isinstance(self._logged, TenableError):
            raise self._logged
        undoable = self._undoable
        events = (self._logged[name] for name in names if name in self._logged)
        event = next((event for event in events if event.target.id not in undoable), None)
        if event is None:
            return None
        day = (to_iso(event.received) or "an unknown day").partition("T")[0]
        return Deletion(str(event.target.name), str(event.target.id), None, day, is_only_logged=True)

    @cached_property
    def _records(self) -> list[Deletion]:
        try:
            names = sorted(name for name in os.listdir(self._folder) if name.endswith(".json"))
        except OSError:
            return []
        records = []
        for path in (os.path.join(self._folder, name) for name in names):
            try:
                record = read_document(path, _KIND, _VERSION) or {}
                identity = (str(record["username"]), str(record["uuid"]), record["email"] and str(record["email"]))
                how = (bool(record["is_leaver"]), bool(record.get("is_offboarded", True)))
                records.append(Deletion(*identity, str(record["deleted_at"])[:10], *how))
            except StorageError as error:
                self._run.warn(error.msg)
            except KeyError:
                self._run.warn(f"{path} is damaged: a field is missing. Restore it, or move it away.")
        return records

    @cached_property
    def _leavers(self) -> dict[str, Deletion]:
        leavers = [record for record in self._records if record.is_leaver]
        by_email = {fold(record.email): record for record in leavers if record.email}
        return {**by_email, **{fold(record.username): record for record in leavers}}

    @cached_property
    def _undoable(self) -> set[str]:
        return {record.uuid for record in self._records if not record.is_leaver}

    @cached_property
    def _logged(self) -> dict[str, Event] | TenableError:
        found = attempt(lambda: latest_deletions(self._run.client))
        if not isinstance(found, TenableError):
            return found
        if not isinstance(found, (ForbiddenError, RejectedError)) or found.status == 429:
            return found.reworded(f"The activity log could not show if this is a leaver. {found.msg}")
        self._run.warn(f"The activity log cannot be read, so a leaver deleted elsewhere may come back. {found.msg}")
        return {}


def _path(run: Run, tenant_id: str, user: User) -> str:
    return state_folder(run, tenant_id, "deleted", f"{safe_file_name(fold(user.username))}.json")
