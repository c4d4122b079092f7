# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Bytes to text, with every line end made a newline."""

from __future__ import annotations

import codecs
import json
import re

from .faults import Findings, place_in_text

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# Accented Latin letters, typographic punctuation and the mark, as UTF-8 writes them.
_UTF8_SEQUENCE = rb"[\xc2-\xc5][\x80-\xbf]|\xe2\x80[\x80-\xbf]|\xef\xbb\xbf"
_BEYOND_LATIN_1 = rb"(?:[\xc4-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})+"
_LARGE = 8 * 1024 * 1024


def decode(data: bytes, encoding: str | None, findings: Findings) -> str:
    """Decode by the byte-order mark, else by ``encoding``, else by what the bytes allow."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    known = marked or encoding or _unmarked_utf16(data)
    text = _decode_as(data, known, findings) if known else _utf8_or_windows(data, findings)
    # DOS tools end a file with Ctrl-Z.
    text = _with_newlines(text).lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        place = place_in_text(text, text.index("\0"))
        raise findings.refusal(f"this is not text, or it mixes encodings. {findings.encoding_advice}", place)
    return text


def narrowed_json(data: bytes) -> bytes:
    """Return a large file of JSON in UTF-8 with its wide characters escaped, and any other file as it is.

    Python gives every character of a text the room of its widest, so one emoji would make 200 MB of 50.
    """
    if len(data) < _LARGE or not re.match(rb'(?:\xef\xbb\xbf)?\s*(?:\[\s*["{]|\{\s*")', data):
        return data
    data = data.removeprefix(codecs.BOM_UTF8)
    return re.sub(_BEYOND_LATIN_1, lambda wide: json.dumps(wide[0].decode(errors="replace"))[1:-1].encode(), data)


def _with_newlines(text: str) -> str:
    # Python's csv module writes CR CR LF on Windows unless it is told not to.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _unmarked_utf16(data: bytes) -> str | None:
    sample = data[:4096]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) * 8 <= len(sample):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _utf8_or_windows(data: bytes, findings: Findings) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        place = _place_of(error, "utf-8")
    if re.search(_UTF8_SEQUENCE, data):
        raise findings.refusal(f"the file mixes UTF-8 with another encoding. {findings.encoding_advice}", place)
    text = _decode_as(data, "windows-1252", findings)
    # Nothing in a file tells one single-byte code page from another.
    doubt = f"Do accented names look wrong? {findings.encoding_advice}"
    findings.warn(f"read as Windows-1252, since {place} is not UTF-8. {doubt}")
    return text


def _decode_as(data: bytes, encoding: str, findings: Findings) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise findings.refusal(f"unknown encoding {encoding!r}. Use a name such as cp1250 or mac_roman.") from None
    except UnicodeDecodeError as error:
        raise findings.refusal(
            f"this is not valid {encoding}. {findings.encoding_advice}", _place_of(error, encoding)
        ) from None


def _place_of(error: UnicodeDecodeError, encoding: str) -> str:
    before = _with_newlines(error.object[: error.start].decode(encoding, "replace")).lstrip("\ufeff")
    return place_in_text(before, len(before))
