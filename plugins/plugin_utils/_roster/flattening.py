# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""A nested entry of YAML or JSON as cells, each under the path of its keys: name.givenName, work.department."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from .cells import PADDING
from .exports import GROUP_HEADERS, LABEL_KEYS, NOISE_KEYS, VALUE_KEYS, WRAPPER_KEYS
from .headers import FIELD_OF_HEADER, IDENTITY_HEADERS, KNOWN_HEADERS, header_key
from .table import Cell, Unreadable

NESTED = Unreadable("is nested. Give plain text, in quotes if it has braces.")
_MAX_DEPTH = 4
_HOLDERS = ("attributes", "profile")
_LABELS = [(key, key[0].upper() + key[1:]) for key in LABEL_KEYS]
_LABELLED = frozenset(_HOLDERS).union(*_LABELS)
# A header, the keys that lead to its value, and the value. Text is not yet trimmed.
Found = tuple[str, tuple[str, ...], Cell]


def flattened(entry: dict[str, Any], prefix: str = "", path: tuple[str, ...] = ()) -> Iterator[Found]:
    for key, given in entry.items():
        header, inner = prefix + key, (*path, key)
        value = _unwrapped(given) if isinstance(given, dict) else given
        if isinstance(value, str):
            yield header, inner, value
        elif header_key(key) in NOISE_KEYS:
            continue
        elif value is None or isinstance(value, bool):
            yield header, inner, "" if value is None else "true" if value else "false"
        elif (
            isinstance(value, dict)
            and header_key(key) in WRAPPER_KEYS
            and len(path) < _MAX_DEPTH
            and not _is_named(entry)
        ):
            yield from flattened(value, prefix, inner)
        elif isinstance(value, dict) and header == "user" and _is_named(entry):
            # Rippling nests the sign-in account in the worker, and its username may be a private address.
            found = flattened(value, "user.", inner)
            yield from (child for child in found if FIELD_OF_HEADER.get(header_key(child[0])) in (None, "enabled"))
        elif isinstance(value, dict):
            yield from _of_dictionary(value, header, inner)
        elif not isinstance(value, list):
            yield header, inner, str(value).lower()
        elif all(item is None or isinstance(item, str) for item in value):
            yield header, inner, [item for item in value if item]
        elif all(isinstance(item, bool) for item in value):
            yield header, inner, [str(item).lower() for item in value]
        elif all(isinstance(item, dict) and item.keys() == {"__datetime__"} for item in value):
            # FreeIPA's way to write a time.
            yield header, inner, [str(item["__datetime__"]) for item in value]
        elif all(isinstance(item, dict) for item in value):
            yield from _of_dictionaries(value, header, inner)
        else:
            yield header, inner, NESTED


def _is_named(entry: dict[str, Any]) -> bool:
    return not IDENTITY_HEADERS.isdisjoint(map(header_key, entry))


def _unwrapped(value: Any) -> Any:
    """Personio, HiBob and PowerShell put each value in a dictionary of its own."""
    while isinstance(value, dict) and "value" in value and ("label" in value or value.keys() <= VALUE_KEYS):
        value = value["value"]
    return value


def _label(value: dict[str, Any]) -> str:
    if _LABELLED.isdisjoint(value):
        return ""
    inner = next((value[key] for key in _HOLDERS if isinstance(value.get(key), dict)), value)
    for key, capitalised in _LABELS:
        name = inner.get(key) or inner.get(capitalised)
        if name and isinstance(name := _unwrapped(name), str) and name.strip(PADDING):
            return name
    return ""


def _address(item: dict[str, Any]) -> str:
    return _label({key: item.get(key) for key in ("value", "address")}) or _label(item)


def _of_dictionary(value: dict[str, Any], header: str, path: tuple[str, ...]) -> Iterator[Found]:
    children = list(flattened(value, header + ".", path)) if len(path) < _MAX_DEPTH else []
    key = header_key(header)
    if any(header_key(child[0]) in KNOWN_HEADERS for child in children) or key == "twofactor":
        yield from children
    elif key != "password" and (label := _label(value)):
        yield header, path, label
        yield from children
    elif key in FIELD_OF_HEADER:
        yield header, path, NESTED
    else:
        yield from children


def _of_dictionaries(items: list[dict[str, Any]], header: str, path: tuple[str, ...]) -> Iterator[Found]:
    """Of a person's addresses or jobs, the primary one counts. Of anything else, such as groups, all do."""
    chosen = [item for item in items if item.get("primary") in (True, "true")]
    if header_key(header) == "emails":
        if len(items) > 1:
            yield f"{header}.all", path, [_address(item) for item in items]
        item = (chosen or [item for item in items if item.get("type") == "work"] or items)[0]
        yield header, path, _address(item)
        return
    if header_key(header) in ("groups", "roles") or not chosen:
        chosen = items
    columns: dict[str, list[str]] = {header: [label for label in map(_label, chosen) if label]}
    for item in chosen if len(path) < _MAX_DEPTH else ():
        for name, _path, cell in flattened(item, header + ".", path):
            texts = [cell] if isinstance(cell, str) else cell if isinstance(cell, list) else []
            columns.setdefault(name, []).extend(filter(None, texts))
    for name, texts in columns.items():
        yield (
            name,
            path,
            texts[0] if len(texts) == 1 and name != header and header_key(header) not in GROUP_HEADERS else texts,
        )
