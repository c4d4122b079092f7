# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""LDIF, as ldapsearch and ldifde write it."""

from __future__ import annotations

import base64
import re
from collections.abc import Iterator
from typing import Any

from .document import Document, Path
from .exports import GROUP_HEADERS, MEMBER_HEADERS
from .faults import MAX_PEOPLE, Findings, quoted
from .headers import KNOWN_HEADERS, header_key

_ATTRIBUTE = re.compile(r"([A-Za-z0-9][\w.-]*)(;[^:]*)?:([:<]?) *(.*)")
# What ldapsearch writes between and after the entries.
_REPORT_KEYS = frozenset(("version", "search", "result", "ref", "text", "matcheddn", "control", "pagedresults"))
_NO_RESULT = "it ends before the result of the search"
_NOT_LDIF = (
    "this is not a line of LDIF, which is 'attribute: value', or starts with one space to go on. Export it again."
)


def parse_ldif(text: str, findings: Findings) -> Document:
    entries: list[dict[str, Any]] = []
    starts: list[int] = []
    entry: dict[str, list[str]] | None = None
    spellings: dict[str, str] = {}
    # Whether a search has begun whose result has not come yet, and whether ldapsearch had -L.
    is_open, is_brief, cookie = False, text.startswith("version:"), ""
    for number, line in _lines(text):
        attribute = _ATTRIBUTE.fullmatch(line)
        if paged := re.match(r"#? ?pagedresults: .*cookie=(\S*)", line):
            cookie = paged[1]
        elif limit := re.fullmatch(
            r"(?:result: \d+ )?((?:Size|Time|Administrative) limit exceeded)(?: \(\d+\))?", line
        ):
            findings.one_page(f"the search ended with {quoted(limit[1])}")
        elif line == "# LDAPv3":
            if is_open:
                findings.one_page(_NO_RESULT)
            is_open = True
        elif line == "# search result" and is_brief:
            is_open = False
        elif line.startswith("#"):
            continue
        elif not line.strip():
            entry = None
        elif attribute is None:
            raise findings.refusal(_NOT_LDIF, f"line {number}")
        else:
            name, options, mark, value = attribute.groups()
            key = name.lower()
            if key == "dn":
                entry = {}
                entries.append(entry)
                starts.append(number)
                if len(entries) > MAX_PEOPLE:
                    raise findings.too_many_rows()
            if entry is None:
                if key not in _REPORT_KEYS:
                    raise findings.refusal("an entry must start with 'dn:'. Is a blank line astray?", f"line {number}")
                if key == "result" and not value.startswith("0"):
                    findings.one_page(f"the search ended with {quoted(value)}")
                is_open = is_open and key != "result"
            elif key == "changetype":
                if value.strip().lower() != "add":
                    raise findings.refusal("this is a change to an entry, not an export of one.", f"line {number}")
            elif options and "range=" in options and not options.endswith("*"):
                raise findings.refusal(
                    f"the server gave only some values of {name}. Export without it.", f"line {number}"
                )
            elif not options or "range=" in options:
                decoded = _decoded(name, mark, value, number, findings)
                if decoded is not None:
                    entry.setdefault(spellings.setdefault(key, name), []).append(decoded)
    if cookie:
        findings.one_page("its last page has a cookie for the next")
    if is_open:
        findings.one_page(_NO_RESULT)
    elif is_brief and "\n# LDAPv3\n" in text[:4096]:
        findings.warn("ldapsearch -L does not write whether a size limit cut the search short. Export without -L.")
    for entry_number, found in enumerate(entries):
        entries[entry_number] = {name: _cell(name, values) for name, values in found.items()}

    def find(path: Path) -> str | None:
        return f"the entry at line {starts[int(path[0])]}"

    return Document(entries, find)


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """Yield each line with its continuations, and its number."""
    number = 1
    for line in re.finditer(r"[^\n]+(?:\n [^\n]*)*\n?|\n", text):
        yield number, line[0].replace("\n ", "").rstrip("\n")
        number += line[0].count("\n")


def _decoded(name: str, mark: str, value: str, number: int, findings: Findings) -> str | None:
    """Return None for what is not text, such as a GUID or a photograph. A URL is never opened."""
    if not mark or header_key(name) == "objectsid":
        return value
    try:
        if mark == ":":
            return base64.b64decode(value.strip(), validate=True).decode()
    except ValueError:
        pass
    if header_key(name) in KNOWN_HEADERS | GROUP_HEADERS | MEMBER_HEADERS | {"dn"}:
        findings.fault(0, f"line {number}", f"{name} is not text in base64 and UTF-8. Export the file again.")
    return None


def _cell(name: str, values: list[str]) -> str | list[str]:
    return values[0] if len(values) == 1 and header_key(name) not in GROUP_HEADERS else values
