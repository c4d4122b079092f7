# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What differs between two reviews. Nothing here reads or writes."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ..._api.roles import ADMINISTRATOR, MANAGE_ACCESS
from ..._names import fold
from ..._times import from_iso
from .graph import ALL_USERS, PROFILE_KEYS, Graph, Node

# By type of node, the fields that bear on access, with their names for people. Logins are not changes.
_FIELDS = {
    "user": {
        "name": "Username",
        **{key: key.removeprefix("full_").replace("_", " ").capitalize() for key in PROFILE_KEYS},
        "enabled": "Enabled",
        "locked": "Locked out",
        "password_permitted": "Password login",
        "saml_permitted": "Single sign-on",
        "api_permitted": "API access",
        "second_factor_on_record": "Second factor on record",
        "marks": "Marks",
    },
    "group": {"name": "Name", "managed_by_saml": "Managed by SAML"},
    "role": {"name": "Name", "enabled": "Enabled", "privileges": "Privileges"},
    "permission": {"name": "Name", "actions": "Actions", "objects": "Objects", "subjects": "Granted to"},
}
# Elsewhere null means unknown, and what is unknown has not changed.
_MAY_BE_BLANK = PROFILE_KEYS.keys() - {"account_type"}
_SECTION_OF = {"group": "groups", "role": "roles", "permission": "permissions"}
# What a review takes over from the one before, with the keys of each entry.
_CARRIED_ON = {
    "disabling": {"name", "status", "reason", "day"},
    "leavers": {"id", "name", "email", "last_day", "offboarded", "not_before", "not_after", "known_from"},
}
_SWITCHES = ("enabled", "password_permitted", "saml_permitted", "api_permitted")
_LISTS = ("privileges", "actions", "objects", "subjects")
# In the order in which changes are listed.
NEW_ADMINISTRATOR, ADMINISTRATOR_GAINS, HIGHER_ROLE, OTHER_GAIN, NO_GAIN = range(5)


@dataclass(frozen=True)
class Change:
    type: str
    name: str
    # added, removed or changed.
    verb: str
    details: Sequence[str]
    gain: int


@dataclass(frozen=True)
class Comparison:
    since: str
    changes: Sequence[Change]
    # The sections that either review lacks.
    not_compared: Sequence[str]


class _Side:
    def __init__(self, graph: Graph) -> None:
        self.nodes: dict[str, Node] = {node["id"]: node for node in graph["nodes"]}
        self.roles: dict[str, str] = {}
        self.groups: dict[str, dict[str, str]] = {}
        for edge in graph["edges"]:
            source, target = edge["source"], edge["target"]
            if edge["type"] == "has_role":
                self.roles[source] = target
            elif edge["type"] == "member_of" and target != ALL_USERS:
                self.groups.setdefault(source, {})[target] = self.nodes[target]["name"]

    def role_name(self, user_id: str) -> str:
        return str(self.nodes[self.roles[user_id]]["name"])

    def manages_access(self, key: str) -> bool:
        """Of a user or a role. One that is disabled does not."""
        node = self.nodes.get(key)
        if node is None or node.get("enabled") is False:
            return False
        if node["type"] == "user":
            return self.manages_access(self.roles[key])
        return key == f"role:{ADMINISTRATOR}" or MANAGE_ACCESS in (node.get("privileges") or ())


def compare(earlier: Graph, current: Graph) -> Comparison:
    """Raises ValueError if ``earlier``, which comes from a file, is not shaped like a review."""
    try:
        from_iso(earlier["generated_at"])
        old, new = _Side(earlier), _Side(current)
        if not old.roles or not old.roles.keys() <= old.nodes.keys():
            raise ValueError("its users are missing")
        for member, keys in _CARRIED_ON.items():
            if not all(entry.keys() >= keys for entry in earlier.get(member, [])):
                raise ValueError(f"its {member} is incomplete")
        skipped = [name for name in _SECTION_OF.values() if name in (*earlier["unreadable"], *current["unreadable"])]
        changes = sorted(
            _changes(old, new, skipped),
            key=lambda one: (one.gain, list(_FIELDS).index(one.type), one.verb, fold(one.name), one.details),
        )
    except (AttributeError, KeyError, TypeError) as error:
        raise ValueError(f"it lacks or misspells {error}") from None
    return Comparison(earlier["generated_at"], changes, skipped)


def _changes(old: _Side, new: _Side, skipped: Collection[str]) -> Iterator[Change]:
    for key, node in {**old.nodes, **new.nodes}.items():
        kind = node["type"]
        if _SECTION_OF.get(kind) in skipped:
            continue
        if key not in old.nodes or key not in new.nodes:
            verb, side = ("added", new) if key in new.nodes else ("removed", old)
            yield Change(kind, node["name"], verb, list(_introduce(side, node)), _gain(old, new, key, skipped))
            continue
        details = list(_field_changes(old.nodes[key], node))
        if kind == "user":
            if old.roles[key] != new.roles[key]:
                details.append(f"Role: from {old.role_name(key)} to {new.role_name(key)}")
            if "groups" not in skipped:
                details += _list_changes("Groups", old.groups.get(key, {}), new.groups.get(key, {}))
        if details:
            yield Change(kind, node["name"], "changed", details, _gain(old, new, key, skipped))


def _gain(old: _Side, new: _Side, key: str, skipped: Collection[str]) -> int:
    before, after = old.nodes.get(key), new.nodes.get(key)
    if after is None or after.get("enabled") is False:
        return NO_GAIN
    is_same_role = old.roles.get(key) == new.roles.get(key)
    # Where a role has gained the privilege, the gain is the role's, and not each holder's.
    is_holder = after["type"] == "user" and is_same_role and before is not None and before["enabled"]
    if new.manages_access(key) and not old.manages_access(key) and not is_holder:
        return NEW_ADMINISTRATOR
    if before is None:
        return OTHER_GAIN if after["type"] in ("user", "permission") else NO_GAIN
    if not is_same_role:
        was, now = (side.roles[key].removeprefix("role:") for side in (old, new))
        # A custom role has no rank, so it may be higher than any but the Administrator's.
        if was != str(ADMINISTRATOR) and not (was.isdecimal() and now.isdecimal() and int(now) < int(was)):
            return HIGHER_ROLE
    has_gained = (
        any(before.get(name) is False and after.get(name) for name in _SWITCHES)
        or any(_named(after.get(name) or []).keys() - _named(before.get(name) or []).keys() for name in _LISTS)
        or ("groups" not in skipped and new.groups.get(key, {}).keys() - old.groups.get(key, {}).keys())
    )
    return NO_GAIN if not has_gained else ADMINISTRATOR_GAINS if new.manages_access(key) else OTHER_GAIN


def _introduce(side: _Side, node: Node) -> Iterator[str]:
    """The access that came or went with the node."""
    lists = {_FIELDS[node["type"]][key]: _named(node[key]) for key in ("actions", "objects", "subjects") if key in node}
    if node["type"] == "user":
        yield f"Role: {side.role_name(node['id'])}"
        lists["Groups"] = side.groups.get(node["id"], {})
    yield from (f"{label}: {', '.join(sorted(named.values()))}" for label, named in lists.items() if named)


def _field_changes(before: Node, after: Node) -> Iterator[str]:
    for key, label in _FIELDS[after["type"]].items():
        # A review of an earlier release lacks the newer fields.
        was, now = before.get(key, after[key]), after[key]
        if was == now or (None in (was, now) and key not in _MAY_BE_BLANK):
            continue
        if isinstance(now, list):
            yield from _list_changes(label, _named(was or []), _named(now))
        else:
            yield f"{label}: from {_spoken(was)} to {_spoken(now)}"


def _named(entries: list[Any]) -> dict[str, str]:
    return dict((entry, entry) if isinstance(entry, str) else (entry["id"], entry["name"]) for entry in entries)


def _list_changes(label: str, was: dict[str, str], now: dict[str, str]) -> Iterator[str]:
    """By identity, so that renaming a group does not look as if everyone had left it."""
    for verb, these, those in (("added", now, was), ("removed", was, now)):
        names = sorted(name for key, name in these.items() if key not in those)
        if names:
            yield f"{label}: {verb} {', '.join(names)}"


def _spoken(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "(none)" if value is None else str(value)
