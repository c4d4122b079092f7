# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The entries of a YAML, JSON or LDIF roster as tables, one for each set of keys, so that a key is read as a header."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any

from . import exports
from .cells import PADDING
from .document import Document
from .envelope import find_entries
from .faults import MAX_PEOPLE, Findings, quoted
from .flattening import NESTED, flattened
from .headers import FIELD_OF_HEADER, KNOWN_HEADERS, header_key
from .layout import Hints
from .options import Options
from .selection import conditions_of
from .statuses import suspicion
from .table import Cell, Row, Table

Paths = tuple[tuple[str, ...], ...]
_LDAP_KEYS = frozenset(("dn", "DN", "DistinguishedName", "uid"))
_DIGIT = re.compile("[0-9]")


def _unread(options: Options) -> Callable[[str], bool]:
    """Return a test for the columns that nothing reads. Their IDs and times are dropped, as they fill the memory."""
    staff = (key for _reason, keys, _globs in exports.NOT_STAFF for key in keys.split())
    read = {*KNOWN_HEADERS, *exports.HIRE_HEADERS, *exports.REHIRE_HEADERS, *staff, *options.columns.possible_headers()}
    read.update(
        exports.MEMBERSHIP_HEADERS,
        exports.EMPLOYEE_ID_HEADERS,
        exports.MANAGER_HEADERS,
        options.columns.ignored_headers,
    )
    named = [header_key(condition.column) for _option, condition in conditions_of(options)]

    @cache
    def is_unread(header: str) -> bool:
        keys = (header_key(header), header_key(re.sub(r"\.\d+\b", "", header)))
        is_named = any(name in key for name in named for key in keys)
        is_read = (
            is_named
            or keys[0] in read
            or re.fullmatch(exports.STATUS_HEADER, keys[0])
            or exports.ALIAS_HEADER.fullmatch(keys[0])
        )
        return not is_read and suspicion(keys[0]) in (None, "other")

    return is_unread


def _one_of(values: list[str], header: str, is_ldap: bool, findings: Findings) -> Cell:
    """LDAP gives every attribute as a list, and lets a person have several names and addresses."""
    key = header_key(header)
    field = "name" if key == "cn" else FIELD_OF_HEADER.get(key)
    if len(values) > 1 and not (is_ldap and field in ("email", "name", "first_name", "last_name")):
        return values
    if len(values) > 1 and field == "email":
        findings.warn_of(f"of several values of {header}, the first is used: {{}}.", quoted(values[0]))
    return values[0]


def read_records(document: Document, options: Options, findings: Findings) -> list[tuple[Table, Hints]]:
    column_map, is_unread = options.columns, _unread(options)
    entries, path_of = find_entries(document, column_map, findings)
    if len(entries) > MAX_PEOPLE:
        raise findings.too_many_rows()
    secrets = {"password", *(key for key, field in column_map.possible_headers().items() if field == "password")}
    # Most values of an export repeat down its column, and one copy of each is enough.
    trimmed = lru_cache(maxsize=65_536)(lambda text: text.strip(PADDING))
    shared = lru_cache(maxsize=4096)(lambda texts: list(map(trimmed, texts)))
    fields = {**dict.fromkeys(KNOWN_HEADERS), **FIELD_OF_HEADER, **column_map.possible_headers()}
    takes_one = {key for key, field in fields.items() if field not in ("groups", "waive", "password")}
    if options.rules:
        # The directory's own roles are for rules to match, and an item of a list is never parted.
        takes_one -= {key for key in takes_one - column_map.possible_headers().keys() if fields[key] == "role"}
    bare: list[Row] = []
    shapes: dict[tuple[str, ...], tuple[Paths, list[Row]]] = {}
    for number, entry in enumerate(entries):
        if isinstance(entry, dict):
            cells: dict[str, Cell] = {}
            paths = {}
            for header, path, given in flattened(entry):
                if not cells.get(header):
                    paths[header] = path
                    cell = given
                    if isinstance(given, list) and given and header_key(header) in takes_one:
                        cell = _one_of(given, header, not _LDAP_KEYS.isdisjoint(entry), findings)
                    if isinstance(cell, str) and len(cell) > 2 and is_unread(header) and _DIGIT.search(cell):
                        cells[header] = "(not kept)"
                    elif isinstance(cell, str):
                        cells[header] = cell if header_key(header) in secrets else trimmed(cell)
                    else:
                        cells[header] = shared(tuple(cell)) if isinstance(cell, list) else cell
            if not cells and any(entry.values()):
                cells, paths = {"username": NESTED}, {"username": ()}
            if any(cell != "" for cell in cells.values()):
                shape = shapes.setdefault(tuple(cells), (tuple(paths.values()), []))
                shape[1].append(Row(number, tuple(cells.values())))
        elif isinstance(entry, str):
            if entry.strip(PADDING):
                bare.append(Row(number, [entry.strip(PADDING)]))
        elif entry is not None:
            findings.fault(number, document.place(path_of(number)), "an entry must be a username or a dictionary.")

    def placer(paths: Paths) -> Callable[[int, int], str]:
        return lambda number, column: document.place((*path_of(number), *paths[column]))

    tables = [(Table(["username"], 0, bare, placer(((),))), Hints({}))]
    headers: dict[str, Any] = dict.fromkeys(header for names in shapes for header in names)
    for header in headers if conditions_of(options) else ():
        if ranged := re.fullmatch(r"(\w+);range=.*", header):
            raise findings.refusal(f"the server gave only some values of {ranged[1]}. Search without that attribute.")
    mapped = column_map.resolve(headers, "", findings) if shapes else {}
    # Where others have a username, an entry without one has lost it, and its email may be another account's name.
    has_usernames = any(FIELD_OF_HEADER.get(header_key(header)) == "username" for header in headers)
    # Groups and roles that come as objects, with ids of their own, are the directory's and not Tenable's.
    parents = {header_key(header.partition(".")[0]) for header in headers if "." in header}
    foreign = frozenset(parents & {"group", "groups", "role", "roles"})
    for names, (places, rows) in shapes.items():
        hints = Hints(
            mapped,
            email_may_be_username=not has_usernames or "username" in column_map.ignored,
            state_is_ours="username" in names,
            foreign=foreign,
        )
        tables.append((Table(names, rows[0].number, rows, placer(places)), hints))
    return tables
