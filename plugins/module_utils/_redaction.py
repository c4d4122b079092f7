# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Keep secrets out of text that came from elsewhere."""

from __future__ import annotations

import re
from collections.abc import Iterable

MASK = "********"

_TOKEN = re.compile(r"eyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*|[0-9a-f]{48,}")


def redact(text: str, secrets: Iterable[str] = ()) -> str:
    """Mask the given secrets however an echo may have escaped them, and whatever looks like a key or a token."""
    for secret in sorted({secret.strip() for secret in secrets} - {""}, key=len, reverse=True):
        text = re.sub("".join(_spellings(part) for part in re.findall(r"(?s)\\+|.", secret)), MASK, text)
    return _TOKEN.sub(MASK, text)


def _spellings(part: str) -> str:
    """A pattern for one character, or a run of backslashes, as JSON, Python, URLs and HTML write it, nested or not."""
    if part.isascii() and part.isalnum():
        return part
    if part.startswith("\\"):
        return r"(?:\\|%5[cC])+"
    as_json = r"\\+".join("u" + unit for unit in part.encode("utf-16-be", "surrogatepass").hex(" ", 2).split())
    as_bytes = "".join(rf"(?:%|\\+x){byte:02x}" for byte in part.encode("utf-8", "surrogatepass"))
    shorthand = {" ": r"|\+", "\t": "|t", "\n": "|n", "\r": "|r"}.get(part, "")
    return rf"\\{{0,7}}(?i:&#?\w{{1,8}};|{as_json}|{as_bytes}|{re.escape(part)}{shorthand})"
