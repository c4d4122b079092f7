# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Whether the pages of an answer are all of it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from .document import Document, Path
from .exports import ABOVE_ONE_KEYS, ABOVE_ZERO_KEYS, CURSOR_KEYS, MORE_KEYS, TOTAL_KEYS
from .faults import Findings, quoted
from .headers import header_key

PAGING_KEYS = MORE_KEYS | CURSOR_KEYS | TOTAL_KEYS | ABOVE_ONE_KEYS | ABOVE_ZERO_KEYS
# These speak of what comes before a page, so only the first page's count. Of the others, only the last page's do.
_BACKWARD = re.compile("prev|before|hasprev|startindex|offset|skip$")
_NEXT_LINK = "@odata.nextLink"
_LINK = re.compile(r"""<([^>]*)>[^<]*?\brel\s*=\s*["']?[\w ]*?\b(next|prev)""", re.IGNORECASE)


@dataclass(frozen=True)
class Page:
    """``around`` is what stands beside the entries, by its keys. That includes the HTTP headers that ``uri`` kept."""

    entries: Sequence[Any]
    path: Path
    around: dict[tuple[str, ...], Any] = field(default_factory=dict)
    # PowerShell's ConvertTo-Json leaves out the list around a single person.
    is_bare: bool = False
    url: str = ""


def note_missing_pages(pages: Sequence[Page], document: Document, findings: Findings) -> None:
    start = 0
    for end, page in enumerate(pages, 1):
        if end == len(pages) or not _may_follow(page, pages[end]):
            if page.around.get((_NEXT_LINK,)):
                problem = (
                    "this is one page of a longer list, so people are missing. "
                    f"Follow {_NEXT_LINK} to the last page, and give all the pages in one list."
                )
                raise findings.refusal(problem, document.place((*page.path[:-1], _NEXT_LINK)))
            _note_signs(pages[start:end], findings)
            start = end


def _may_follow(page: Page, following: Page) -> bool:
    """Whether two pages are of one list. A loop over groups makes several lists, and each must be complete."""
    links = [url for rel, url in _links(page) if rel == "next"] + [page.around.get((_NEXT_LINK,))]
    routes = [str(url).partition("?")[0] for url in (page.url, *links) if url]
    return len(routes) < 2 or not following.url or following.url.partition("?")[0].endswith(tuple(routes))


def _links(page: Page) -> Iterator[tuple[str, Any]]:
    for path, value in page.around.items():
        if path[-1].lower() == "link" and isinstance(value, str):
            yield from ((rel.lower(), url) for url, rel in _LINK.findall(value))
        elif header_key(path[-1]) == "links" and isinstance(value, list):
            yield from ((str(link.get("rel")), link.get("href")) for link in value if isinstance(link, dict))


def _note_signs(pages: Sequence[Page], findings: Findings) -> None:
    count = sum(len(page.entries) for page in pages)
    cursor, is_last = None, False
    for page, is_backward in ((pages[-1], False), (pages[0], True)):
        if any(rel == ("prev" if is_backward else "next") for rel, _url in _links(page)):
            findings.one_page(f"it has a 'link' to the {'previous' if is_backward else 'next'} page")
        for path, value in page.around.items():
            key, name = header_key(path[-1].removeprefix("x_")), quoted(".".join(path))
            if key not in PAGING_KEYS or bool(_BACKWARD.match(key)) != is_backward:
                continue
            text = str(value).lower() if isinstance(value, (str, bool)) else ""
            text = "true" if isinstance(value, dict) and any(value.values()) else text
            number = int(text) if text.isdecimal() and len(text) < 20 else 0
            most = count if key in TOTAL_KEYS else 0 if key in ABOVE_ZERO_KEYS else 1 if is_backward else len(pages)
            if key in CURSOR_KEYS:
                cursor = name if text else cursor
            elif key in MORE_KEYS and text not in ("", "false", "0"):
                findings.one_page(f"it has {name}")
            elif number > most:
                findings.one_page(f"{name} is {number:,}, and it lists {count:,}")
            is_last = is_last or (key in MORE_KEYS and text == "false") or (key.startswith("total") and number == count)
    if cursor and not is_last:
        findings.one_page(f"it has {cursor}")
