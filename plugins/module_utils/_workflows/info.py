# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Read-only questions about users, what they own and what they did."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from .._api.activity import EventFilter, list_events
from .._api.ownership import KINDS, Ownership, read_ownership
from .._api.scans import embedded_credentials
from .._api.sign_in import get_authorizations
from .._api.user_records import User
from .._directory import Directory
from .._errors import InputError, TenableError, UnknownNameError
from .._names import fold
from .._run import Run
from .._times import from_iso, utc_now
from .._users.marks import parse_mark
from .._users.views import event_view, owned_view, user_view

_UUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
_UNITS = {"m": "minutes", "h": "hours", "d": "days", "w": "weeks"}


@dataclass(frozen=True)
class UserQuery:
    username: str | None = None
    email: str | None = None
    id: str | None = None
    current: bool = False
    enabled: bool | None = None
    role: str | int | None = None
    group: str | None = None
    inactive_days: int | None = None


def find_users(run: Run, query: UserQuery, include_authorizations: bool) -> list[dict[str, Any]]:
    directory = Directory.allowing_self_service(run.client, None) if query.current else Directory(run.client)
    try:
        tests = _tests(directory, query)
    except UnknownNameError as error:
        run.fail_unless_check_mode(error)
        return []
    views = []
    for user in sorted(directory.users, key=lambda user: fold(user.username)):
        if all(test(user) for test in tests):
            view = {**user_view(user, directory.groups_of(user)), "marks": directory.marks_view(user)}
            if include_authorizations:
                known = user.authorizations.known()
                view["authorizations"] = known if len(known) == 3 else get_authorizations(run.client, user).known()
            views.append(view)
    return views


def _tests(directory: Directory, query: UserQuery) -> list[Callable[[User], bool]]:
    tests: list[Callable[[User], bool]] = []
    if query.username is not None:
        named = directory.users.find(query.username)
        tests.append(lambda user: user is named)
    if query.email is not None:
        email = fold(query.email)
        tests.append(lambda user: fold(user.email or "") == email)
    if query.id is not None:
        identity = fold(query.id)
        if not (identity.isdecimal() or _UUID.fullmatch(identity)):
            raise InputError(f"id must be a number or a UUID, not {query.id!r}. For a name, use username.")
        tests.append(lambda user: identity in (str(user.id), fold(user.uuid)))
    if query.current:
        if directory.own_uuid is None:
            raise TenableError("Tenable does not say whose key this is. Look the user up by username instead.")
        tests.append(lambda user: user.uuid == directory.own_uuid)
    if query.enabled is not None:
        tests.append(lambda user: user.enabled == query.enabled)
    if query.role is not None:
        role = directory.role(str(query.role).strip())
        tests.append(lambda user: user.role.same_as(role))
    mark = parse_mark(query.group or "")
    if mark:
        tests.append(lambda user: mark in directory.marks_of(user))
    elif query.group is not None:
        group = directory.groups.require(query.group)
        tests.append(lambda user: group.is_all_users or group in directory.groups_of(user))
    if query.inactive_days is not None:
        if not 0 <= query.inactive_days <= 36500:
            raise InputError(f"inactive_days must be from 0 to 36500, not {query.inactive_days}.")
        cutoff = utc_now() - timedelta(days=query.inactive_days)
        tests.append(lambda user: user.last_activity is None or user.last_activity <= cutoff)
    return tests


def ownership_view(ownership: Ownership, user: User) -> dict[str, Any]:
    owned = ownership.of(user)
    return {
        # Null, not empty, for a kind that could not be read.
        **{kind: [owned_view(item) for item in owned[kind]] if kind in owned else None for kind in KINDS},
        "total": sum(map(len, owned.values())),
        "unreadable": list(ownership.unreadable),
        "unavailable": list(ownership.unavailable),
    }


def find_owned_objects(run: Run, usernames: Sequence[str], include_embedded: bool) -> dict[str, dict[str, Any]]:
    directory = Directory(run.client)
    users, problems = [], []
    for username in usernames:
        try:
            users.append(directory.users.require(username))
        except UnknownNameError as error:
            problems.append(error.msg)
    if problems:
        run.fail_unless_check_mode(UnknownNameError(InputError.listing(problems).msg))
    ownership = read_ownership(run.client) if users else Ownership({})
    run.warn_all(f"Could not read {kind}. {cause}" for kind, cause in ownership.unreadable.items())
    owners: dict[str, dict[str, Any]] = {}
    for user in users:
        view = owners[user.username] = {"username": user.username, "uuid": user.uuid, **ownership_view(ownership, user)}
        for kind in ("scans", "remediation_scans") if include_embedded else ():
            for scan, entry in zip(ownership.of(user).get(kind, ()), view[kind] or ()):
                entry["embedded_credentials"] = embedded_credentials(run.client, scan)
    return owners


def find_events(run: Run, options: dict[str, Any]) -> dict[str, Any]:
    limit = options["limit"]
    if limit < 0:
        raise InputError(f"limit must be 0 (for all) or more, not {limit}.")
    since, until = _moment("since", options["since"]), _moment("until", options["until"])
    if since and until and since > until:
        raise InputError("since is later than until. Swap them.")
    parties = {role: options[role].strip() for role in ("actor", "target") if options[role] is not None}
    named = {role: name for role, name in parties.items() if not _UUID.fullmatch(fold(name))}
    if named:
        directory = Directory(run.client)
        try:
            parties.update({role: directory.users.require(name).uuid for role, name in named.items()})
        except UnknownNameError as error:
            run.fail_unless_check_mode(UnknownNameError(f"{error.msg} For a deleted user, give the UUID."))
            return {"events": [], "truncated": False}
    action = (options["action"] or "").strip() or None
    wanted = EventFilter(parties.get("actor"), parties.get("target"), action, since, until)
    events, truncated = list_events(run.client, wanted, limit or None)
    return {"events": [event_view(event) for event in events], "truncated": truncated}


def _moment(option: str, value: str | None) -> datetime | None:
    text = (value or "").strip()
    if not text:
        return None
    age = re.fullmatch(r"-?([0-9]{1,4}) ?([mhdw])", text)
    if age:
        return utc_now() - timedelta(**{_UNITS[age[2]]: int(age[1])})
    try:
        moment = from_iso(text)
    except ValueError:
        raise InputError(
            f"{option} must be a date (2026-01-31), an ISO 8601 time (2026-01-31T09:00:00Z) or an age "
            f"(30m, 12h, 7d, 2w), not {text!r}."
        ) from None
    # "Until the 31st" includes the 31st.
    return moment.replace(hour=23, minute=59, second=59) if option == "until" and len(text) == 10 else moment
