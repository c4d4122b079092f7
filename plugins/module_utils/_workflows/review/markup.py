# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""HTML in which every string is text, unless it was built here."""

from __future__ import annotations

import base64
import hashlib
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from html import escape

# These would vanish, or turn the text around them back to front, so that one name could pass for another.
_INVISIBLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_NEEDS_CARE = re.compile(r"[^ !#-%(-;=?-~]")
_MOST_ROWS_IN_FULL = 40


class Html(str):
    """Markup. Joining it with plain strings gives a plain string, so a slip shows tags rather than runs them."""


def text(value: object) -> str:
    if isinstance(value, Html):
        return value
    plain = str(value)
    if not _NEEDS_CARE.search(plain):
        return plain
    return escape(_INVISIBLE.sub(lambda match: f"[U+{ord(match[0]):04X}]", plain))


def join(parts: Iterable[object], separator: str = "") -> Html:
    return Html(text(separator).join(map(text, parts)))


def tag(element: str, /, *children: object, **attributes: object) -> Html:
    """``class_`` becomes ``class``, and ``data_key`` becomes ``data-key``. An attribute that is None is left out."""
    opening = element
    for name, value in attributes.items():
        if value is not None:
            opening += f' {name.rstrip("_").replace("_", "-")}="{text(str(value))}"'
    return Html(f"<{opening}>{''.join(map(text, children))}</{element}>")


def names(values: Iterable[object]) -> Html:
    """Each is isolated, so that right-to-left ones keep their places in the list."""
    return join((tag("bdi", value) for value in values), ", ")


def muted(words: str) -> Html:
    return tag("span", words, class_="muted")


def badge(words: str, severity: str) -> Html:
    return tag("span", words, class_=f"badge {severity}")


def headline(numbers: Mapping[str, int | None]) -> Html:
    shown = {name: "Unknown" if number is None else f"{number:,}" for name, number in numbers.items()}
    return _terms(shown, "headline")


def minute(moment: str | None) -> str:
    """A stored day or time, as a person reads it."""
    return (moment or "")[:16].replace("T", " ")


def notice(*children: object) -> Html:
    return tag("p", *children, class_="notice")


def table(what: str, headings: Iterable[str], rows: Sequence[Iterable[object]], otherwise: str = "") -> Html:
    """``otherwise`` is said in place of a table with no rows."""
    if not rows:
        return tag("p", otherwise) if otherwise else Html()
    return table_of_rows(what, headings, [tag("tr", *(tag("td", cell) for cell in row)) for row in rows])


def table_of_rows(what: str, headings: Iterable[str], rows: Sequence[Html], key: str | None = None) -> Html:
    """In a region that the keyboard can reach and scroll. On a screen, a long one keeps to the window's height."""
    head = tag("thead", tag("tr", *(tag("th", heading, scope="col") for heading in headings)))
    content = tag("table", head, tag("tbody", join(rows, "\n")), id=key)
    kind = "scroll long" if len(rows) > _MOST_ROWS_IN_FULL else "scroll"
    return tag("div", content, class_=kind, role="region", aria_label=f"Table of {what}", tabindex=0)


def document(
    title: str,
    moment: datetime,
    facts: Mapping[str, str],
    top: Html,
    sections: Mapping[str, tuple[str, Html]],
    footer: str,
    assets: Mapping[str, str],
    fingerprint: str,
) -> bytes:
    """``assets`` has the ``style`` and the ``script``. The page reads in full without either."""
    style, script = assets.get("style", ""), assets.get("script", "")
    policy = (
        f"default-src 'none'; style-src {_source(style)}; script-src {_source(script)}; "
        "base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'"
    )
    header = tag(
        "header",
        tag("p", "Tenable Vulnerability Management", class_="product"),
        tag("h1", title),
        _terms(facts),
        tag("nav", *(tag("a", name, href=f"#{key}") for key, (name, _part) in sections.items()), aria_label="Page"),
    )
    parts = join((tag("section", tag("h2", name), part, id=key) for key, (name, part) in sections.items()), "\n")
    lines = (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
        f'<meta name="fingerprint" content="{fingerprint}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        tag("title", f"Tenable {title.lower()}, {moment:%Y-%m-%d}"),
        f"<style>{style}</style>\n<script>{script}</script>\n</head>",
        tag("body", header, tag("main", top, parts), tag("footer", f"{footer} Made by accessops.tenable.")),
        "</html>\n",
    )
    return "\n".join(lines).encode()


def _terms(values: Mapping[str, str], kind: str | None = None) -> Html:
    return tag("dl", *(tag("div", tag("dt", name), tag("dd", value)) for name, value in values.items()), class_=kind)


def _source(content: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(content.encode()).digest()).decode()}'"
