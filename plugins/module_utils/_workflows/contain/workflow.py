# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Shut the named accounts first, and investigate afterwards."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import timedelta
from functools import cache, partial
from typing import Any, TypeVar

from ..._api.ownership import SCAN_KINDS, Ownership, read_ownership
from ..._api.user_records import User
from ..._directory import Directory
from ..._errors import AuthenticationError, InputError, TenableError
from ..._names import fold
from ..._plan import rules
from ..._plan.gate import Gate
from ..._plan.render import diff_of
from ..._run import Run
from ..._times import to_iso, utc_now
from ..._users.loans import ordinary_role
from ..._users.plan import plan_disable
from ..._users.views import change_of, owned_view
from .investigation import impersonated_changes, investigate
from .record import Record
from .report import describe, next_command, still_open
from .shutting import Account, confirm, shut

T = TypeVar("T")

EXEMPT: dict[rules.Rule, str] = {rules.stopped_scans: "The report names them, and no step waits for that list."}
_FINDINGS = ("accounts", "access_changes", "other_changes", "sources", "stopped_scans")


def contain(run: Run, entries: Sequence[str], days: int, folder: str) -> dict[str, Any]:
    names = [name.strip() for name in entries if name and name.strip()]
    if not names:
        raise InputError("users is empty. Name at least one account, by its username or UUID.")
    if not 1 <= days <= 36500:
        raise InputError(f"days must be from 1 to 36500, not {days}.")
    return _Containment(run, days, folder).carry_out(names)


class _Containment:
    def __init__(self, run: Run, days: int, folder: str) -> None:
        self._run, self._days, self._folder = run, days, folder
        self._directory = Directory(run.client)
        run.client.require_fresh_reads()
        self._gate = Gate(run, self._directory, EXEMPT)
        self._dead: AuthenticationError | None = None
        self._unread: dict[str, str] = {}
        self._since = utc_now() - timedelta(days=days)
        self._impersonated = cache(partial(impersonated_changes, run.client, self._since))

    def carry_out(self, names: Sequence[str]) -> dict[str, Any]:
        run, directory, gate = self._run, self._directory, self._gate
        users, unknown = {}, {}
        for name in names:
            try:
                user = directory.accounts.get(fold(name)) or directory.users.require(name)
                users[user.uuid] = user
            except InputError as error:
                unknown[name] = error
        # Tenable itself refuses a self-disable, so not knowing is no reason to leave an account open.
        directory.own_user = self._read("whose key is in use", lambda: directory.own_user)
        records = {Account(user): self._begin_record(user) for user in users.values()}
        accounts = list(records)
        self._dead = shut(gate, accounts, self._dead)
        if gate.done and not run.check_mode:
            directory = self._read("the accounts afterwards", partial(confirm, gate, accounts)) or directory
        for account, record in records.items():
            self._investigate(directory, account, record)
        owned = self._read("the scans", partial(read_ownership, run.client, SCAN_KINDS)) if records else None
        for account, record in records.items():
            self._add_scans(owned or Ownership({}, {"scans": self._unread["the scans"]}), account.now, record)
        return self._conclude(directory, records, unknown)

    def _read(self, what: str, read: Callable[[], T]) -> T | None:
        try:
            if self._dead:
                raise self._dead
            return read()
        except TenableError as error:
            self._dead = error if isinstance(error, AuthenticationError) else None
            self._unread[what] = error.msg
            self._run.warn(f"Could not read {what}. {error.msg}")
            return None

    def _begin_record(self, user: User) -> Record:
        """It is on disk before the role is lowered, so that the old role is not lost if the run is cut off."""
        ordinary = self._read("which roles are lent", partial(ordinary_role, self._directory, user))
        record = Record(self._folder, self._directory.tenant_id, user, ordinary, self._run.check_mode)
        record.save()
        return record

    def _investigate(self, directory: Directory, account: Account, record: Record) -> None:
        since, what = self._since, "the activity log"
        found = self._read(what, partial(investigate, directory, account.now, since, self._impersonated))
        record.save(
            status="open" if account.open else "contained",
            still_open={way: error.msg for way, error in account.open.items()},
            role=account.now.role.name,
            since=to_iso(since),
            ticket=self._run.journal.ticket or record.content.get("ticket"),
            unreadable={} if found else {"activity": self._unread[what]},
            **{**{key: record.content.get(key, []) for key in _FINDINGS}, **(found or {})},
        )

    def _add_scans(self, owned: Ownership, user: User, record: Record) -> None:
        self._run.warn_all(f"Could not read the {kind}. {why}" for kind, why in owned.unreadable.items())
        running = owned.running(user)
        scans = record.content["stopped_scans"] if running is None else [owned_view(scan) for scan in running]
        record.save(stopped_scans=scans, unreadable={**record.content["unreadable"], **owned.unreadable})

    def _suspects(self, directory: Directory, records: Sequence[dict[str, Any]]) -> tuple[dict[str, str], list[str]]:
        """The usernames of those to contain next, by UUID, and why the gate would refuse the others."""
        suspects, spared = {}, []
        uuids = {entry["uuid"]: None for record in records for entry in record["accounts"]}
        contained = {record["uuid"] for record in records}
        for user in filter(None, map(directory.accounts.get, uuids)):
            if user.uuid not in contained:
                change = change_of(plan_disable(replace(user, enabled=True)))
                ask = partial(self._gate.refusal, change, rules.own_account, rules.break_glass)
                refusal = self._read("the break-glass accounts", ask)
                spared += [refusal] if refusal else []
                suspects.update({} if refusal else {user.uuid: user.username})
        return suspects, spared

    def _conclude(
        self, directory: Directory, records: dict[Account, Record], unknown: dict[str, InputError]
    ) -> dict[str, Any]:
        check_mode, contents = self._run.check_mode, [record.content for record in records.values()]
        suspects, spared = self._suspects(directory, contents)
        command, unsaved = next_command(suspects, self._days), [r.failure for r in records.values() if r.failure]
        files = [record.path for record in records.values() if not (record.failure or check_mode)]
        missing = [f"NOT CONTAINED: {error.msg}" for error in unknown.values()]
        losses = [f"The record is in this result only. {error.msg}" for error in unsaved]
        lines = [*missing, *describe(contents, command, spared, check_mode), *losses]
        left_open = [account for account in records if account.open]
        result = {
            "changed": bool(self._gate.done or self._run.client.wrote),
            "users": contents,
            "not_found": list(unknown),
            "next_command": command,
            "files": files,
            "diff": diff_of(self._gate.done),
            "summary": {"contained": len(records) - len(left_open), "open": len(left_open), "not_found": len(unknown)},
            "summary_text": [*lines, *(f"The whole record is in {path}" for path in files)],
        }
        errors = [*(error for account in left_open for error in account.open.values()), *unknown.values(), *unsaved]
        if errors:
            problems = [*(line for content in contents for line in still_open(content)), *missing, *losses]
            raise TenableError("\n".join(problems), errors[0].status, errors[0].request_id, **result)
        return result
