# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Bring the API allow list to the wanted state. Two lists are the same if they let in the same addresses."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Any

from .._api.activity import EventFilter, list_events
from .._api.allow_list import FAMILIES, Span, get_allow_list, put_allow_list
from .._errors import InputError, TenableError, attempt
from .._http.client import Client
from .._locks import lock_on_name
from .._names import join_truncated
from .._plan.change import Change, differences
from .._plan.gate import Gate
from .._run import Run
from .._times import utc_now
from .plans import Plan, View, carry_out

Spans = tuple[Span, ...]
_EVERYWHERE = (Span.parse("0.0.0.0/0"), Span.parse("::/0"))
_DAYS = 30


@dataclass(frozen=True)
class AllowListPlan(Plan[Spans]):
    kind, name = "setting", "api_allow_list"

    def view(self, record: Spans) -> View:
        return {"addresses": list(map(str, record))}

    def as_change(self, gate: Gate) -> Change:
        """With "all" written out, or a plan would show the first limit as a gain, and its removal as a loss."""
        before, after = (self.view(_allowed(spans or ())) for spans in (self.before, self.after))
        return replace(super().as_change(gate), fields=differences(before, after))

    def apply(self, client: Client) -> AllowListPlan:
        wanted = self.after or ()
        put_allow_list(client, wanted, lambda: _is_same(get_allow_list(client), wanted))
        return self


def read_address(text: Any) -> Span:
    try:
        return Span.parse(str(text))
    except ValueError:
        problem = (
            f"{text!r} is not an IP address, a range such as 192.0.2.1-192.0.2.9, or a network such as 10.0.0.0/8."
        )
    with suppress(ValueError):
        problem = f"{text!r} may mean one address or the network {Span.parse(str(text), False)}. Write the one meant."
    raise InputError(problem)


def current_addresses(client: Client) -> list[str]:
    return list(map(str, get_allow_list(client)))


def describe_allow_list(run: Run) -> View:
    spans = get_allow_list(run.client)
    run.warn_all(_half_open(spans))
    return AllowListPlan(spans, spans).view(spans)


def reconcile_allow_list(run: Run, addresses: Sequence[str], mode: str) -> dict[str, Any]:
    named, problems = [], []
    for number, text in enumerate(addresses):
        try:
            named.append(read_address(text))
        except InputError as error:
            problems.append(f"addresses[{number}]: {error.msg}")
    if problems:
        raise InputError.listing(problems)
    gate = Gate(run)
    with lock_on_name(run, AllowListPlan.kind, AllowListPlan.name):
        result = carry_out(gate, plan_allow_list(run.client, named, mode))
    view = result.pop(AllowListPlan.kind)
    return {**result, **view}


def plan_allow_list(client: Client, named: Sequence[Span], mode: str = "exact") -> AllowListPlan:
    before, notes = get_allow_list(client), list[str]()
    if mode == "add":
        wanted = [*before, *(span for span in named if _without([span], before))]
    else:
        wanted = _without(before, named) if mode == "remove" else list(named)
    after = tuple(sorted(set(wanted)))
    after = before if _is_same(before, after) else after
    for everywhere in _EVERYWHERE:
        was_open, is_open = (not _without([everywhere], _allowed(spans)) for spans in (before, after))
        family = f"IPv{everywhere.family}"
        if is_open and not was_open:
            notes.append(f"This opens the API to everyone on {family}: a key then works from any such address.")
        elif was_open and not is_open:
            notes.append(f"Every {family} address could use the API, and this shuts out all but the listed ones.")
        elif is_open and mode == "remove" and any(span.family == everywhere.family for span in named):
            notes.append(f"Removing shuts nobody out, since every {family} address is allowed. List those to allow.")
    if _without(_allowed(before), _allowed(after)):
        notes += _shut_out(client, before, after)
    return AllowListPlan(before, after, (*notes, *_half_open(after)))


def _allowed(spans: Sequence[Span]) -> Spans:
    limited = {span.family for span in spans}
    return tuple(sorted([*spans, *(span for span in _EVERYWHERE if span.family not in limited)]))


def _without(spans: Iterable[Span], cuts: Iterable[Span]) -> list[Span]:
    rest = list(spans)
    for cut in cuts:
        hit = [span for span in rest if span.family == cut.family and span.first <= cut.last and cut.first <= span.last]
        rest = [span for span in rest if span not in hit] if hit else rest
        rest += [replace(span, last=cut.first - 1) for span in hit if span.first < cut.first]
        rest += [replace(span, first=cut.last + 1) for span in hit if span.last > cut.last]
    return rest


def _is_same(one: Sequence[Span], other: Sequence[Span]) -> bool:
    one, other = _allowed(one), _allowed(other)
    return one == other or not (_without(one, other) or _without(other, one))


def _half_open(spans: Sequence[Span]) -> Iterator[str]:
    unlimited = FAMILIES.keys() - {span.family for span in spans}
    for family in unlimited if spans else ():
        yield (
            f"The API allow list has no IPv{family} entry, so a key works from any IPv{family} address. Tenable "
            "advises listing both families, as a client may connect by either."
        )


def _shut_out(client: Client, before: Spans, after: Spans) -> list[str]:
    found = attempt(lambda: list_events(client, EventFilter(since=utc_now() - timedelta(days=_DAYS)), None)[0])
    if isinstance(found, TenableError):
        return [f"Cannot tell which addresses have used API keys and lose access by the allow list. {found.msg}"]
    users: dict[str, set[str]] = {}
    for event in found:
        if event.is_by_key and event.source and not event.is_failure:
            # A proxy may write an IPv4 address in the form of IPv6.
            source = re.sub(r"(?i)^::ffff:(?=.*\.)", "", event.source)
            users.setdefault(source, set()).add(event.actor.name or "unknown")
    losing, lost = [], _without(_allowed(before), _allowed(after))
    for source in sorted(users):
        with suppress(ValueError):
            if not _without([Span.parse(source)], lost):
                losing.append(f"{source} ({join_truncated(sorted(users[source]))})")
    note = f"These addresses used API keys in the last {_DAYS} days, and are shut out: {', '.join(losing)}."
    return [note] if losing else []
