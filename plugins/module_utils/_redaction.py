# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Keep secrets out of text that came from elsewhere."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable
from urllib.parse import quote

MASK = "********"

_TOKEN = re.compile(r"eyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*|\b[0-9a-f]{48,}\b")


def redact(text: str, secrets: Iterable[str] = ()) -> str:
    """Mask the given secrets however an echo may have escaped them, and whatever looks like a key or a token."""
    spellings: set[str] = set()
    for secret in filter(None, secrets):
        escaped = json.dumps(secret)[1:-1]
        spellings.update((secret, escaped, json.dumps(escaped)[1:-1], repr(secret)[1:-1], quote(secret, safe="")))
    for spelling in sorted(spellings, key=len, reverse=True):
        text = text.replace(spelling, MASK)
    return _TOKEN.sub(MASK, text)
