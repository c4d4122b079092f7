# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Keep one user's working API keys in a file."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import Enum
from functools import partial
from typing import Any

from .._api.api_keys import generate_keys, try_keys
from .._api.sign_in import get_authorizations
from .._api.user_records import User
from .._api.users import get_user
from .._directory import Directory
from .._errors import InputError, RefusedError, StorageError, TenableError, UnknownNameError
from .._locks import lock_on
from .._plan.change import Change, differences
from .._plan.gate import Gate
from .._plan.render import diff_of
from .._run import Run
from .._times import to_iso, utc_now
from .._users.revocation import revocation, revoke_keys
from .key_file import KeyFile, KeyRecord
from .references import excuse_in_check_mode, given_name


@dataclass(frozen=True)
class DesiredKeys:
    username: str
    dest: str
    max_age_days: int | None
    force: bool


class Saved(Enum):
    """What a file holds. Each value is how a diff says it."""

    NOTHING = "none"
    CURRENT = "current"
    EXPIRED = "older than max_age_days"
    DEAD = "no longer accepted"
    SOMEONE_ELSES = "of another user or tenant"
    UNKNOWN = "not a key file"


def reconcile_keys(run: Run, desired: DesiredKeys) -> dict[str, Any]:
    if desired.max_age_days is not None and desired.max_age_days < 0:
        raise InputError(f"max_age_days must be 0 or more, not {desired.max_age_days}.")
    username, file = given_name("username", desired.username), KeyFile(desired.dest)
    # The second of two forks must find the first one's keys, or it would kill them.
    with lock_on(run, f"dest\n{file.path}", file.dest):
        record = _read(file, desired.force)
        directory = Directory(run.client)
        try:
            user = directory.users.require(username)
        except UnknownNameError as error:
            excuse_in_check_mode(run, [error.msg])
            file.check_writable()
            return _changed(file, username, Saved.UNKNOWN if file.has_content else Saved.NOTHING, None, None)
        return _KeyTask(run, desired, file, directory, user).carry_out(record)


def reconcile_revoked(run: Run, username: str) -> dict[str, Any]:
    directory = Directory(run.client)
    user = directory.users.require(given_name("username", username))
    revoke_keys(Gate(run, directory), user)
    return {"changed": True, "diff": diff_of([revocation(user)])}


def _read(file: KeyFile, force: bool) -> KeyRecord | None:
    try:
        return file.read()
    except StorageError as error:
        if force:
            return None
        raise error.reworded(f"{error.msg} With force: true it is replaced, and a copy is kept.") from None


def _changed(file: KeyFile, username: str, saved: Saved, new: KeyRecord | None, backup: str | None) -> dict[str, Any]:
    return {
        "changed": True,
        "dest": file.dest,
        "created_at": to_iso(new.created_at) if new else None,
        **({"backup_file": backup} if backup else {}),
        "diff": {"before": {"username": username, "keys": saved.value}, "after": {"username": username, "keys": "new"}},
    }


class _KeyTask:
    def __init__(self, run: Run, desired: DesiredKeys, file: KeyFile, directory: Directory, user: User) -> None:
        self._run, self._desired, self._file, self._directory, self._user = run, desired, file, directory, user
        self._gate = Gate(run, directory)
        permitted = user.authorizations.api_permitted
        if permitted is None:
            permitted = get_authorizations(run.client, user).api_permitted
        self._can_use_keys = user.enabled and permitted

    def carry_out(self, record: KeyRecord | None) -> dict[str, Any]:
        run, file, user = self._run, self._file, self._user
        if not self._can_use_keys:
            obstacle = "may not use the API (api_permitted)" if user.enabled else "is disabled"
            run.warn(f"{user.username} {obstacle}, so their keys cannot be tested, and do not work until that changes.")
        draft = file.read_draft()
        if draft and draft.keys and not self._is_about_user(draft):
            raise StorageError(f"{file.draft} holds keys of {draft.username} that never reached dest. Move it away.")
        is_stranded = self._judge(draft) in (Saved.CURRENT, Saved.EXPIRED)
        saved = Saved.UNKNOWN if record is None and file.has_content else self._judge(record)
        if record and saved is Saved.CURRENT and not is_stranded:
            if draft and not run.check_mode:
                file.discard_draft()
            if file.is_exposed:
                run.warn(f"{file.dest} holds API keys and is open to other OS users. Give it mode 0600.")
            kept = {"dest": file.dest, "created_at": to_iso(record.created_at)}
            if self._desired.force:
                kept["msg"] = (
                    f"force replaced nothing, since {file.dest} holds the current keys of {user.username}. If they "
                    "have leaked, set max_age_days: 0 to replace them, or state: revoked to end them."
                )
                run.warn(str(kept["msg"]))
            return kept
        file.check_writable()
        new = draft if is_stranded else self._generate(saved, draft)
        keep_old = saved in (Saved.SOMEONE_ELSES, Saved.UNKNOWN)
        if keep_old:
            held = f"the keys of {record.username}" if record else "something else"
            run.warn(f"{file.dest} held {held}. That content is kept beside it, in a file ending in .bak.")
        backup = None if run.check_mode else file.publish_draft(keep_old)
        return _changed(file, user.username, saved, new, backup)

    def _is_about_user(self, record: KeyRecord) -> bool:
        return (record.tenant, record.user_uuid) == (self._directory.tenant_id, self._user.uuid)

    def _judge(self, record: KeyRecord | None) -> Saved:
        if record is None or record.keys is None:
            return Saved.NOTHING
        # Before any trial: another tenant's keys must not be sent to this one.
        if not self._is_about_user(record):
            return Saved.SOMEONE_ELSES
        # A barred user's keys get a 401 however good they are, so there the file's word is taken.
        if self._can_use_keys:
            trial = try_keys(self._run.client, record.keys)
            if trial.is_dead:
                return Saved.DEAD
            if trial.owner_uuid not in (None, self._user.uuid):
                return Saved.SOMEONE_ELSES
        limit = self._desired.max_age_days
        days = max(0.0, (utc_now() - record.created_at).total_seconds() / 86400)
        return Saved.EXPIRED if limit is not None and days >= limit else Saved.CURRENT

    def _generate(self, saved: Saved, draft: KeyRecord | None) -> KeyRecord | None:
        """Leaves new keys in the draft. In check mode it only applies the guards."""
        run, file, user = self._run, self._file, self._user
        own_uuid = self._directory.own_uuid
        may_be_own = user.is_active_administrator if own_uuid is None else own_uuid == user.uuid
        if not self._desired.force:
            self._guard(saved, draft, may_be_own)
        if may_be_own:
            run.warn(f"Any later task that uses the old keys of {user.username} fails. Give it those in {file.dest}.")
        change = Change(
            "api_keys", user.username, "update", user.uuid, differences({"keys": saved.value}, {"keys": "new"})
        )
        return self._gate.write(change, partial(self._make_keys, draft, may_be_own))

    def _make_keys(self, draft: KeyRecord | None, may_be_own: bool) -> KeyRecord:
        run, file, user = self._run, self._file, self._user
        # Read again, because trying the saved keys has just counted as a use.
        uses = (user.last_api_access, (get_user(run.client, user.id) or user).last_api_access)
        url, tenant = run.client.connection.url, self._directory.tenant_id
        request = KeyRecord(
            url, tenant, user.username, user.uuid, utc_now(), None, max(filter(None, uses), default=None)
        )
        file.reserve(request)
        try:
            keys = generate_keys(run.client, user, may_repeat=not may_be_own)
        except TenableError as error:
            if not run.client.wrote and draft is None:
                file.discard_draft()
            if run.client.wrote and may_be_own:
                raise error.reworded(
                    f"{error.msg} The request is not repeated, because it replaces this task's own keys. If they no "
                    f"longer work, log in to Tenable as {user.username} and generate keys, or use another "
                    "Administrator's."
                ) from None
            raise
        new = replace(request, keys=keys)
        file.fill_draft(new)
        return new

    def _guard(self, saved: Saved, draft: KeyRecord | None, may_be_own: bool) -> None:
        username, used = self._user.username, self._user.last_api_access
        if may_be_own:
            certainty = "are" if self._directory.own_uuid else "may be"
            raise RefusedError(
                f"The keys of {username} {certainty} the ones that this task uses, and new ones kill them at once. "
                "Use another Administrator's keys, or set force: true."
            )
        # An interrupted run has already decided to replace keys that nobody has used since.
        decided = draft.last_api_access if draft and self._is_about_user(draft) else None
        if used and saved is not Saved.EXPIRED and not (decided and used <= decided):
            raise RefusedError(
                f"{username} used API keys at {to_iso(used)}, and {self._file.dest} does not hold their current ones. "
                "New keys would cut off whatever uses those. Point dest at their file, or set force: true."
            )
