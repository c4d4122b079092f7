# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The staff list, and which of its people each account belongs to."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from ..._names import fold
from ..._times import from_iso
from .snapshot import Account


@dataclass(frozen=True)
class Person:
    # Folded, with the username first.
    addresses: Sequence[str]
    # Empty if the roster has none. Rows that share one are one person's.
    employee_id: str
    # The first of the manager's addresses.
    manager: str | None
    # False for someone whom the roster's options leave out.
    is_listed: bool
    has_left: bool
    # A day or an exact time.
    last_day: str | None


def end_of(last_day: str | None) -> datetime | None:
    return from_iso(last_day) + timedelta(days=":" not in last_day) if last_day else None


class Staff:
    def __init__(self, rows: Iterable[Mapping[str, Any]], accounts: Sequence[Account]) -> None:
        people = [Person(**row) for row in rows]
        # A username outranks another person's email, and of two emails, that of someone who is still here wins.
        ordered = sorted(people, key=lambda person: not person.has_left)
        self._by_address = {address: person for person in ordered for address in person.addresses}
        self._by_address.update((person.addresses[0], person) for person in people)
        self._by_uuid = {a.user.uuid: person for a in accounts if (person := self.named(a.user.username))}
        taken = {person.addresses[0] for person in self._by_uuid.values()}
        # Service accounts often bear their keeper's email, so it counts only for someone with no other account.
        others = {a.user.uuid: self.named(a.user.email) for a in accounts if a.user.uuid not in self._by_uuid}
        claims = Counter(person.addresses[0] for person in others.values() if person)
        for uuid, person in others.items():
            if person and person.addresses[0] not in taken and claims[person.addresses[0]] == 1:
                self._by_uuid[uuid] = person

    def named(self, address: str | None) -> Person | None:
        return self._by_address.get(fold(address)) if address else None

    def of(self, account: Account) -> Person | None:
        return self._by_uuid.get(account.user.uuid)

    def leaver_of(self, account: Account) -> Person | None:
        person = self.of(account)
        return person if person and person.has_left else None

    def is_own(self, account: Account, reviewer: str) -> bool:
        person, holder, user = self.named(reviewer), self.of(account), account.user
        if (
            person
            and holder
            and (holder is person or (holder.employee_id and holder.employee_id == person.employee_id))
        ):
            return True
        names = person.addresses if person else (reviewer,)
        return any(fold(name) in names for name in (user.username, user.email, user.name) if name)
