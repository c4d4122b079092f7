# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Asset tags, which permissions refer to."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .._http.client import Client
from .wire import Page, all_pages, page_of, text

_PAGE = 5000


@dataclass(frozen=True)
class Tag:
    uuid: str
    category: str
    value: str

    @property
    def name(self) -> str:
        return f"{self.category}:{self.value}"

    @property
    def name_in_requests(self) -> str:
        return f"{self.category},{self.value}"


def parse_tag(wire: dict[str, Any]) -> Tag:
    if not wire.get("value"):
        return Tag("", text(wire["category_name"]), "")
    return Tag(text(wire["uuid"]), text(wire["category_name"]), text(wire["value"]))


def list_tags(client: Client) -> list[Tag]:
    def fetch(offset: int) -> Page[Tag]:
        query = {"offset": offset, "limit": _PAGE}
        return client.get("/tags/values", lambda content: page_of(content, "values", parse_tag), query)

    # A category without values is listed, and counted in the total, but is no tag.
    return [tag for tag in all_pages(fetch, _PAGE, lambda tag: tag, "tags") if tag.value]
