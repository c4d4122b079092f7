# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The records as lines for someone who has just been woken: what needs doing comes first."""

from __future__ import annotations

import re
import shlex
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from ..._names import count, join_truncated

Record = Mapping[str, Any]
DEFAULT_DAYS = 30
_OPEN = {
    "account": "the account may be enabled",
    "role": "its role may manage access",
    "api_keys": "its API keys are not ended",
    "password": "its password is not replaced",
}
_VERBS = {"user.create": "CREATED", "users.create": "CREATED", "impersonation": "impersonated"}
_STATES = {"absent": "not in the tenant today", "unknown": "the log does not say which"}
_LENT = {False: "", True: " (lent, so not given back)", None: " (perhaps lent, so not given back)"}
_COUNTED = {"sign_ins": "sign-in", "key_uses": "key use", "in_session": "session action", "failures": "failure"}
# The record has the rest. Accounts and changes of access are never cut.
_MOST_LINES = 20
_LIMITS = [
    "What cannot be known or done here:",
    "- The log does not say what an update changed. Check each changed account's role, email, phone and keys.",
    "- No route ends a session, and one that is open may keep some access until it times out.",
    "- Deal with the identity provider too: end the person's sessions there, and reset their credentials.",
    "- A sync with reenable: true, or a task that says enabled: true, enables the account again. Pause those.",
]


def still_open(record: Record) -> list[str]:
    if not record["still_open"]:
        return []
    # A rule that refuses every step gives the same reason for each, after the colon.
    reasons: dict[str, str] = {}
    for reason in record["still_open"].values():
        reasons.setdefault(reason.partition(": ")[2] or reason, f"- {reason}")
    ways = ", ".join(_OPEN[way] for way in record["still_open"])
    return [f"{record['username']}: STILL OPEN: {ways}.", *reasons.values()]


def next_command(names: Mapping[str, str], days: int) -> str | None:
    """``names`` has the usernames by UUID. One that a shell or a template could misread gives way to its UUID."""
    users = ",".join(name if re.fullmatch(r"[\w.+-]+@[\w.-]+", name, re.A) else uuid for uuid, name in names.items())
    period = "" if days == DEFAULT_DAYS else f" -e tenable_contain_days={days}"
    command = f"ansible-playbook accessops.tenable.contain -e {shlex.quote(f'tenable_contain_users={users}')}{period}"
    return command if users else None


def describe(records: Sequence[Record], command: str | None, spared: Sequence[str], check_mode: bool) -> list[str]:
    def section(title: str, lines_of: Callable[[Record], Iterator[str]]) -> list[str]:
        lines = []
        for record in records:
            lines += [title.format(**record), *([f"- {line}" for line in lines_of(record)] or ["- None."])]
        return lines

    lines = [line for record in records for line in still_open(record) or [_outcome(record, check_mode)]]
    lines += section("What may still be a way in, from what {username} did since {since}:", _ways_in)
    if command:
        lines += ["Nothing was done to those. To contain the accounts too, run this on the same tenant:", command]
    lines += [f"Not in that command. {reason}" for reason in spared]
    lines += section("Sign-ins and key use of {username}, by source address:", _sources)
    lines += section("Other changes by {username}:", _other_changes)
    lines += section("Scheduled scans of {username}, which do not run while it is disabled:", _scans)
    lines += section("To give {username} back, once it is safe:", _way_back)
    return [*lines, *_LIMITS] if records else []


def _outcome(record: Record, check_mode: bool) -> str:
    was, now = record["previous_role"], record["role"]
    role = f"role lowered from {was} to {now}" if was not in (None, now) else f"role still {now}"
    verb = "would be contained" if check_mode else "contained"
    return f"{record['username']}: {verb}. Disabled, API keys ended, password known to nobody, {role}."


def _plain(text: object) -> str:
    """Whoever stole the account chose these names, so none may pass for a line of the report."""
    return str(text) if str(text).isprintable() else ascii(text)


def _when(entry: Record) -> str:
    return f"at {entry['last']}" if entry["first"] == entry["last"] else f"first {entry['first']}, last {entry['last']}"


def _thing(entry: Record) -> str:
    return f"{', '.join(entry['actions'])} {entry['name'] or entry['uuid'] or '(not named)'!r}, {_when(entry)}"


def _cut(lines: Sequence[str]) -> Iterator[str]:
    yield from lines[:_MOST_LINES]
    if len(lines) > _MOST_LINES:
        yield f"{len(lines) - _MOST_LINES} more are in the record."


def _ways_in(record: Record) -> Iterator[str]:
    if "activity" in record["unreadable"]:
        yield f"UNKNOWN, as the activity log could not be read. {record['unreadable']['activity']}"
    for entry in sorted(record["accounts"], key=lambda e: (e["state"] != "enabled", e["role"] != "Administrator")):
        verbs = dict.fromkeys(_VERBS.get(action, f"changed ({action})") for action in entry["actions"])
        today = _STATES.get(entry["state"]) or f"today {_plain(entry['role'])}, {entry['state']}"
        yield f"{_plain(entry['name'] or entry['uuid'] or 'An account')}: {today}. {', '.join(verbs)}, {_when(entry)}."
    yield from (f"{_thing(entry)}. Check it by hand." for entry in record["access_changes"])


def _sources(record: Record) -> Iterator[str]:
    if "activity" in record["unreadable"]:
        yield "Unknown."
    lines = []
    for source in record["sources"]:
        counts = ", ".join(count(source[key], noun) for key, noun in _COUNTED.items() if source[key])
        lines.append(f"{_plain(source['address'] or 'No address logged')}: {counts}, {_when(source)}.")
    yield from _cut(lines)


def _other_changes(record: Record) -> Iterator[str]:
    if "activity" in record["unreadable"]:
        yield "Unknown."
    yield from _cut([f"{_thing(entry)}." for entry in record["other_changes"]])


def _scans(record: Record) -> Iterator[str]:
    yield from (f"Could not list its {kind}. {why}" for kind, why in record["unreadable"].items() if "scans" in kind)
    yield from _cut([repr(scan["name"]) for scan in record["stopped_scans"]])


def _way_back(record: Record) -> Iterator[str]:
    role, found = record["role_to_give_back"], record["found"]
    if record["previous_role"] is None:
        yield (
            "Its earlier role is not known: it was already disabled and Basic, and dir holds no record of it. If it "
            "was contained before, the report or the journal of that run has the role."
        )
    else:
        states = (f"{_plain(each['role'])}{_LENT[each['lent']]} at {each['at']}" for each in found)
        yield (
            f"It was found as {join_truncated(states)}. If the thief made it or gave it that "
            "role, do not give that back."
        )
    yield f"Check its email, {_plain(record['email'])}, and its two-factor phone, which the thief may have changed."
    arguments = f"username={_plain(record['username'])} enabled=true{f' role={role}' if role else ''}"
    yield f"ansible localhost -m accessops.tenable.tenable_user -a {shlex.quote(arguments)}"
    yield "Give it a new password with tenable_user_password, and new keys with tenable_user_api_key and force: true."
