# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What the plans for a tag, a role, a group and a permission share, and how a task carries one out."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import partial
from typing import Any, ClassVar, Generic, TypeVar

from .._api.roles import RoleDefinition
from .._http.client import Client
from .._plan.change import Change, Impact, differences
from .._plan.gate import Gate

T = TypeVar("T")
View = dict[str, Any]

# Tenable chooses these, so check mode cannot, and they stay out of a diff.
_NOT_SETTINGS = ("id", "uuid", "user_count")
# These follow from the name or from other keys.
_IMPLIED = ("name", "category", "value", "dynamic", "built_in", "read_only", "all_admins")
_NEW = "new "


@dataclass(frozen=True)
class Plan(ABC, Generic[T]):
    """``before`` is None for something to create, and ``after`` for something to delete. Making one never writes."""

    kind: ClassVar[str]
    before: T | None
    after: T | None
    notes: tuple[str, ...] = ()

    @abstractmethod
    def view(self, record: T) -> View:
        """The record as tasks return it."""

    @abstractmethod
    def apply(self, client: Client) -> Plan[T]:
        """Returns the plan as it was carried out. Someone else may have created the thing first."""

    @property
    def name(self) -> str:
        record = self.before if self.after is None else self.after
        return "" if record is None else self.view(record)["name"]

    @property
    def action(self) -> str:
        if self.before == self.after:
            return "none"
        return "create" if self.before is None else "delete" if self.after is None else "update"

    def diff(self) -> dict[str, View]:
        sides = {"before": self.before, "after": self.after}
        views = {side: {} if record is None else self.view(record) for side, record in sides.items()}
        return {side: {key: view[key] for key in view if key not in _NOT_SETTINGS} for side, view in views.items()}

    def impacts(self, gate: Gate) -> Sequence[Impact]:
        return ()

    def new_role(self) -> RoleDefinition | None:
        return None

    def references(self) -> list[str]:
        """The identities of what it names afterwards, which a plan's id must cover beside their names."""
        return []

    def as_change(self, gate: Gate) -> Change:
        diff = self.diff()
        before, after = (_with_everyone_once(diff[side]) for side in ("before", "after"))
        changed = {
            key: pair
            for key, pair in differences(before, after).items()
            if (key not in _IMPLIED or (key == "name" and self.action == "update"))
            and (pair["before"] or pair["after"] or (key == "enabled" and self.action == "create"))
        }
        old, new = (None if record is None else self.view(record).get("uuid") for record in (self.before, self.after))
        return Change(
            self.kind,
            self.name,
            self.action,
            old or new,
            changed,
            impacts=self.impacts(gate),
            role=self.new_role(),
            whole=after or before,
            identity=(self.kind, [old, *self.references()], diff),
        )

    def write(self, gate: Gate, change: Change) -> Plan[T]:
        """Returns the plan as it was carried out."""
        return gate.write(change, partial(self.apply, gate.run.client), lambda done: done.as_change(gate)) or self


def carry_out(gate: Gate, plan: Plan[T], assumed: bool = False) -> dict[str, Any]:
    """A task's result. ``assumed`` says that check mode met a name which does not exist yet."""
    run, said = gate.run, plan.notes
    run.warn_all(said)
    if plan.action != "none":
        plan = plan.write(gate, plan.as_change(gate))
        run.warn_all(note for note in plan.notes if note not in said)
    diff = plan.diff()
    differs = diff["before"] != diff["after"]
    # A real run may find that someone else got there first.
    changed = (differs or assumed) if run.check_mode else run.client.wrote
    after = None if plan.after is None else plan.view(plan.after)
    return {"changed": changed, plan.kind: after, **({"diff": diff} if changed and differs else {})}


def rebased(before: Any, after: T, stored: T | None) -> T:
    """``stored`` with only what the plan changes. A write replaces the whole record, which may have changed since."""
    if stored is None:
        return after
    names = (row.name for row in fields(before) if getattr(before, row.name) != getattr(after, row.name))
    return replace(stored, **{name: getattr(after, name) for name in names})  # type: ignore[type-var]


def stand_in(kind: str, name: str) -> str:
    """Serves as the UUID of something that the plan creates, until it exists."""
    return f"{_NEW}{kind} {name}"


def is_stand_in(uuid: str | None) -> bool:
    return bool(uuid and uuid.startswith(_NEW))


def _with_everyone_once(view: View) -> View:
    """Tenable has two forms of "everyone"."""
    return (
        {**view, "groups": [name for name in view["groups"] if name != "All Users"]} if view.get("all_users") else view
    )
