# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Keep one user's working API keys in a file, or in the caller's secrets store."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import partial
from typing import Any

from .._api.api_keys import generate_keys, try_keys, was_replaced_after_last_use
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
from .key_file import KeyFile, KeyRecord, as_document, parse_saved
from .references import fail_unless_check_mode, given_name


@dataclass(frozen=True)
class DesiredKeys:
    username: str
    dest: str | None
    saved: Any = field(repr=False)
    max_age_days: int | None
    force: bool


class Saved(Enum):
    """What a file or a store holds. Each value is how a diff says it."""

    NOTHING = "none"
    CURRENT = "current"
    EXPIRED = "older than max_age_days"
    DEAD = "no longer accepted"
    SOMEONE_ELSES = "of another user or tenant"
    UNCONFIRMED = "of an unknown user"
    UNKNOWN = "not a key file"


def reconcile_keys(run: Run, desired: DesiredKeys) -> dict[str, Any]:
    if desired.max_age_days is not None and desired.max_age_days < 0:
        raise InputError(f"max_age_days must be 0 or more, not {desired.max_age_days}.")
    if (desired.dest is None) == (desired.saved is None):
        raise InputError("Give either dest, a file for the keys, or saved, a store's record or {} if it has none.")
    username = given_name("username", desired.username)
    file = None if desired.dest is None else KeyFile(desired.dest)
    # The second of two forks must find the first one's keys, or it would kill them.
    with lock_on(run, f"dest\n{file.path}", file.dest) if file else nullcontext():
        record = _read(file, desired.force) if file else parse_saved(desired.saved)
        directory = Directory(run.client)
        try:
            user = directory.users.require(username)
        except UnknownNameError as error:
            fail_unless_check_mode(run, [error.msg])
            if file is None:
                return _changed(username, Saved.SOMEONE_ELSES if record else Saved.NOTHING)
            file.check_writable()
            return {**_changed(username, Saved.UNKNOWN if file.has_content else Saved.NOTHING), "dest": file.dest}
        if file:
            return _FileTask(run, desired, file, directory, user).carry_out(record)
        return _StoreTask(run, desired, "saved", directory, user).carry_out(record)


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


def _changed(username: str, saved: Saved, new: KeyRecord | None = None) -> dict[str, Any]:
    return {
        "changed": True,
        "created_at": to_iso(new.created_at) if new else None,
        "diff": {"before": {"username": username, "keys": saved.value}, "after": {"username": username, "keys": "new"}},
    }


class _KeyTask:
    """What is the same wherever the keys are kept. Messages call that ``place``."""

    def __init__(self, run: Run, desired: DesiredKeys, place: str, directory: Directory, user: User) -> None:
        self._run, self._desired, self._place, self._directory, self._user = run, desired, place, directory, user
        self._gate = Gate(run, directory)
        permitted = user.authorizations.api_permitted
        if permitted is None:
            permitted = get_authorizations(run.client, user).api_permitted
        self._can_use_keys = user.enabled and permitted
        if not self._can_use_keys:
            obstacle = "may not use the API (api_permitted)" if user.enabled else "is disabled"
            run.warn(f"{user.username} {obstacle}, so their keys cannot be tested, and do not work until that changes.")

    @property
    def _may_be_own(self) -> bool:
        own_uuid = self._directory.own_uuid
        return self._user.is_active_administrator if own_uuid is None else own_uuid == self._user.uuid

    def _is_about_user(self, record: KeyRecord) -> bool:
        return record.tenant in ("", self._directory.tenant_id) and record.user_uuid in ("", self._user.uuid)

    def _judge(self, record: KeyRecord | None) -> Saved:
        if record is None or record.keys is None:
            return Saved.NOTHING
        # Before any trial: another tenant's keys must not be sent to this one.
        if not self._is_about_user(record):
            return Saved.SOMEONE_ELSES
        owner = record.user_uuid
        # The keys of a user who may not use the API get a 401 even if they are good, so those are not tried.
        if self._can_use_keys:
            trial = try_keys(self._run.client, record.keys)
            if trial.is_dead:
                return Saved.DEAD
            if trial.owner_uuid not in (None, self._user.uuid):
                return Saved.SOMEONE_ELSES
            owner = trial.owner_uuid or owner
        limit, made = self._desired.max_age_days, record.created_at
        if limit is None or (made and max(0.0, (utc_now() - made).total_seconds() / 86400) < limit):
            return Saved.CURRENT
        return Saved.EXPIRED if owner else Saved.UNCONFIRMED

    def _kept(self, record: KeyRecord) -> dict[str, Any]:
        kept = {"created_at": to_iso(record.created_at)}
        if self._desired.force:
            kept["msg"] = (
                f"force replaced nothing, since {self._place} holds the current keys of {self._user.username}. If they "
                "have leaked, set max_age_days: 0 to replace them, or state: revoked to end them."
            )
            self._run.warn(str(kept["msg"]))
        return kept

    def _guard(self, saved: Saved, are_unused: Callable[[], bool], way_out: str) -> None:
        """``are_unused`` tells whether the user's last use of the API was with keys that are already given up."""
        username, used = self._user.username, self._user.last_api_access
        if self._desired.force:
            return
        if self._may_be_own:
            certainty = "are" if self._directory.own_uuid else "may be"
            raise RefusedError(
                f"The keys of {username} {certainty} the ones that this task uses, and new ones kill them at once. "
                "Use another Administrator's keys, or set force: true."
            )
        if used and saved is not Saved.EXPIRED and not are_unused():
            raise RefusedError(
                f"{username} used API keys at {to_iso(used)}, and {self._place} "
                f"{'may' if saved is Saved.UNCONFIRMED else 'does'} not hold their current ones. "
                f"New keys would cut off whatever uses those. {way_out}"
            )

    def _write(self, saved: Saved, make_keys: Callable[[], KeyRecord]) -> KeyRecord | None:
        user, fields = self._user, differences({"keys": saved.value}, {"keys": "new"})
        return self._gate.write(Change("api_keys", user.username, "update", user.uuid, fields), make_keys)

    def _blank_record(self) -> KeyRecord:
        url, user = self._run.client.connection.url, self._user
        return KeyRecord(url, self._directory.tenant_id, user.username, user.uuid, utc_now())


class _StoreTask(_KeyTask):
    def carry_out(self, record: KeyRecord | None) -> dict[str, Any]:
        client, user, own_uuid = self._run.client, self._user, self._directory.own_uuid
        saved = self._judge(record)
        if record and saved is Saved.CURRENT:
            return self._kept(record)
        is_in_use = record and record.keys and record.keys.access_key == client.connection.access_key
        if own_uuid == user.uuid or (own_uuid is None and is_in_use):
            raise RefusedError(
                f"The keys of {user.username} are the ones that this task uses, so a failure to store the new ones "
                "would lock it out. Have two Administrator service accounts replace each other's keys."
            )
        if saved is Saved.SOMEONE_ELSES and not self._desired.force:
            raise RefusedError(
                f"saved holds the keys of another user or tenant, which storing new ones for {user.username} would "
                "overwrite. Check which secret was read, or set force: true."
            )
        self._guard(
            saved,
            lambda: saved is Saved.DEAD and was_replaced_after_last_use(client, user, own_uuid),
            "Put those in the store. If they are lost, as after a failure to store them, run once with force: true.",
        )
        new = self._write(saved, partial(self._make_keys, saved))
        return {**_changed(user.username, saved, new), **({"key_record": as_document(new)} if new else {})}

    def _make_keys(self, saved: Saved) -> KeyRecord:
        if saved is Saved.EXPIRED:
            # The log may count whole seconds, and a rerun must be able to tell that the trial came first.
            self._run.client.clock.sleep(1)
        return replace(self._blank_record(), keys=generate_keys(self._run.client, self._user, not self._may_be_own))


class _FileTask(_KeyTask):
    def __init__(self, run: Run, desired: DesiredKeys, file: KeyFile, directory: Directory, user: User) -> None:
        super().__init__(run, desired, file.dest, directory, user)
        self._file = file

    def carry_out(self, record: KeyRecord | None) -> dict[str, Any]:
        run, file, user = self._run, self._file, self._user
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
            return {**self._kept(record), "dest": file.dest}
        file.check_writable()
        new = draft if is_stranded else self._generate(saved, draft)
        keep_old = saved in (Saved.SOMEONE_ELSES, Saved.UNKNOWN)
        if keep_old:
            held = f"the keys of {record.username}" if record else "something else"
            run.warn(f"{file.dest} held {held}. That content is kept beside it, in a file ending in .bak.")
        backup = None if run.check_mode else file.publish_draft(keep_old)
        return {**_changed(user.username, saved, new), "dest": file.dest, **({"backup_file": backup} if backup else {})}

    def _generate(self, saved: Saved, draft: KeyRecord | None) -> KeyRecord | None:
        """Leaves new keys in the draft. In check mode it only applies the guards."""
        run, file, user = self._run, self._file, self._user
        # An interrupted run has already decided to replace keys that nobody has used since.
        decided = draft.last_api_access if draft and self._is_about_user(draft) else None
        is_decided = bool(decided and user.last_api_access and user.last_api_access <= decided)
        self._guard(saved, lambda: is_decided, "Point dest at their file, or set force: true.")
        if self._may_be_own:
            run.warn(f"Any later task that uses the old keys of {user.username} fails. Give it those in {file.dest}.")
        return self._write(saved, partial(self._make_keys, draft, self._may_be_own))

    def _make_keys(self, draft: KeyRecord | None, may_be_own: bool) -> KeyRecord:
        run, file, user = self._run, self._file, self._user
        # Read again, because trying the saved keys has just counted as a use.
        uses = (user.last_api_access, (get_user(run.client, user.id) or user).last_api_access)
        request = replace(self._blank_record(), last_api_access=max(filter(None, uses), default=None))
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
