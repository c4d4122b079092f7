# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Distinguished names (RFC 4514), and how a cell that may hold some is parted."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple
from unicodedata import normalize

# Older tools put a value in quotes, and then escape nothing in it.
_QUOTED = r'"[^"\\\n]*"'
_VALUE = rf"(?:{_QUOTED})?[^\\,;\n]*(?:\\.[^\\,;\n]*)*"
# A name ends with its domain, organisation or country. Only there can it be told from the start of the next one.
_ROOT = r"(?:dc *= *(?:[\w.-]|\\.)+ *|[oc] *=(?:\\.|(?!\| *cn *=)[^\\,;\n])*)"
_BRANCH = rf"(?!(?:dc|o|c) *=)[a-z0-9][\w.-]* *={_VALUE}"
_NAME = rf"(?:cn|ou|dc|uid) *={_VALUE}(?:, *{_BRANCH})*(?:, *{_ROOT}(?:, *(?:{_ROOT}|(?!cn *=|uid *=){_BRANCH}))*)?"
_is_name = re.compile(_NAME, re.IGNORECASE).fullmatch
# A type, its value, and what follows. Exports leave the plus of "C++" unescaped.
_PART = re.compile(r"((?:\\.|[^\\,=])*)=? *((?:\\.|\+(?! *[\w.-]+ *=)|[^\\,+])*)([,+]|\\?\Z)", re.DOTALL)
_ESCAPE = re.compile(r"((?:\\[0-9a-fA-F]{2})+)|\\(.)")
_SIGNS = {ord(sign): f"\\{ord(sign):x}" for sign in "\\,+="}


class Name(NamedTuple):
    # The same for every spelling of the name.
    key: str
    # What people call it: the value of its first part, if that is a CN.
    common: str


@lru_cache(maxsize=16_384)
def parse_name(text: str) -> Name | None:
    if not _is_name(text):
        return None
    kind, value, mark = _parts(text)[0]
    return Name(key_of(text), _unescaped(value) if kind.strip().lower() == "cn" and mark != "+" else "")


@lru_cache(maxsize=16_384)
def key_of(text: str) -> str:
    """Return the one spelling of a name, or of a pattern for names. Commas and equals signs in values are escaped."""
    parts: list[list[str]] = [[]]
    for kind, value, mark in _parts(text):
        parts[-1] += [f"{kind.strip()}={_unescaped(value).translate(_SIGNS)}"] if value else [kind.strip()] * bool(kind)
        if mark == ",":
            parts.append([])
    return normalize("NFC", ",".join("+".join(sorted(map(str.lower, part))) for part in parts))


@lru_cache(maxsize=4096)
def parted(cell: str, mark: str) -> list[str]:
    """Part a cell at a regular expression, and between distinguished names, but never inside one."""
    values = (name or text for name, text in _parting(mark).findall(cell)) if "=" in cell else re.split(mark, cell)
    return [value.strip() for value in values if value.strip()]


@lru_cache(maxsize=16)
def _parting(mark: str) -> re.Pattern[str]:
    # PowerShell joins a list with spaces unless it is told otherwise.
    name = rf"\s*((?i:{_NAME}))(?:{mark}|\Z|(?:[\s,;|]{{1,9}}|(?<= ))(?=(?i:cn|uid) *=))"
    return re.compile(rf"{name}|((?s:.*?))(?:{mark}|\Z)")


def _parts(text: str) -> list[tuple[str, str, str]]:
    return _PART.findall(re.sub(f"(?<==){_QUOTED}", lambda quoted: quoted[0][1:-1].translate(_SIGNS), text))


def _unescaped(value: str) -> str:
    value = value.rstrip(" ") + " " * value.rstrip(" ").endswith("\\") if value.endswith(" ") else value
    return _ESCAPE.sub(
        lambda escape: escape[2] or bytes.fromhex(escape[1].replace("\\", "")).decode(errors="replace"), value
    )
