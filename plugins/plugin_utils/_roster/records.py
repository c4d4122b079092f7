# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The entries of a YAML or JSON roster as tables, one for each set of keys, so that a key is read as a header is."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from .cells import PADDING
from .column_map import ColumnMap
from .document import Document, Path
from .faults import MAX_PEOPLE, Findings, listed, quoted
from .headers import FIELD_OF_HEADER, header_key
from .layout import Rules
from .table import Cell, Row, Table, Unreadable

# Tenable's API and Ansible variables use the first, Microsoft Graph the second.
_LIST_KEYS = ("users", "value")
_NESTED = Unreadable("is nested. Give plain text, in quotes if it has braces.")
_SHAPE = "it must be a list of usernames or dictionaries, on its own or under the key 'users'."

Keys = tuple[tuple[str, ...], ...]


def read_records(document: Document, column_map: ColumnMap, findings: Findings) -> list[tuple[Table, Rules]]:
    entries, path_of = _entries(document, column_map, findings)
    if len(entries) > MAX_PEOPLE:
        raise findings.too_many_rows()
    bare: list[Row] = []
    shapes: dict[Keys, list[tuple[int, list[Any]]]] = {}
    for number, entry in enumerate(entries):
        if isinstance(entry, dict):
            pairs = dict(_flattened(entry))
            if any(value not in (None, "") for value in pairs.values()):
                shapes.setdefault(tuple(pairs), []).append((number, list(pairs.values())))
        elif isinstance(entry, str):
            if entry.strip(PADDING):
                bare.append(Row(number, [entry.strip(PADDING)]))
        elif entry is not None:
            findings.fault(number, document.place(path_of(number)), "an entry must be a username or a dictionary.")

    def placer(keys: Keys) -> Callable[[int, int], str]:
        return lambda number, column: document.place((*path_of(number), *keys[column]))

    tables = [(Table(["username"], 0, bare, placer(((),))), Rules({}, frozenset()))]
    headers = dict.fromkeys(_header(key) for keys in shapes for key in keys)
    mapped = column_map.resolve(headers, "", findings) if shapes else {}
    # Where others have a username, an entry without one has lost it, and its email may be another account's name.
    has_usernames = any(FIELD_OF_HEADER.get(header_key(header)) == "username" for header in headers)
    secrets = {"password", mapped.get("password")}
    for keys, records in shapes.items():
        names = [_header(key) for key in keys]
        exact = [header_key(name) in secrets for name in names]
        rows = [Row(number, list(map(_cell, values, exact))) for number, values in records]
        rules = Rules(
            mapped,
            column_map.ignored,
            email_may_be_username=not has_usernames or "username" in column_map.ignored,
            state_is_ours=("username",) in keys,
        )
        tables.append((Table(names, rows[0].number, rows, placer(keys)), rules))
    return tables


def _entries(document: Document, column_map: ColumnMap, findings: Findings) -> tuple[list[Any], Callable[[int], Path]]:
    """Return the list of people, and what gives the path of each."""
    root = document.root
    if root is None or isinstance(root, list):
        return root or [], lambda number: (number,)
    if not isinstance(root, dict):
        raise findings.refusal(_SHAPE)
    if root.get("@odata.nextLink"):
        problem = "this is one page of a longer list, so people are missing. Export every page into one list."
        raise findings.refusal(problem, document.place(("@odata.nextLink",)))
    holders = [key for key in root if header_key(key) in _LIST_KEYS]
    if not holders:
        fields = {**FIELD_OF_HEADER, **column_map.possible_headers()}
        has_identity = any(
            fields.get(header_key(_header(key))) in ("username", "email") for key, _v in _flattened(root)
        )
        if not has_identity or any(_lists_dictionaries(value) for value in root.values()):
            raise findings.refusal(_SHAPE)
        # PowerShell's ConvertTo-Json leaves out the list around a single person.
        return [root], lambda _number: ()
    holder, *rivals = holders
    if rivals:
        problem = f"both {quoted(holder)} and {quoted(rivals[0])} may list the people. Keep one."
        raise findings.refusal(problem, document.place((rivals[0],)))
    if not isinstance(root[holder], (list, type(None))):
        raise findings.refusal(_SHAPE, document.place((holder,)))
    others = [quoted(key) for key in root if key != holder and not key.startswith("@odata.")]
    if others:
        findings.warn(f"only {quoted(holder)} is read, not {listed(others)}.")
    return root[holder] or [], lambda number: (holder, number)


def _lists_dictionaries(value: Any) -> bool:
    return isinstance(value, list) and any(isinstance(item, dict) for item in value)


def _flattened(entry: dict[str, Any]) -> Iterator[tuple[tuple[str, ...], Any]]:
    for key, value in entry.items():
        if isinstance(value, dict) and header_key(key) in ("profile", "twofactor"):
            for inner_key, inner_value in value.items():
                yield (key, inner_key), inner_value
        else:
            yield (key,), value


def _header(key: tuple[str, ...]) -> str:
    return ".".join(key)


def _cell(value: Any, exact: bool) -> Cell:
    if isinstance(value, str):
        return value if exact else value.strip(PADDING)
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, list) and all(item is None or isinstance(item, str) for item in value):
        return [item for item in value if item]
    return _NESTED
