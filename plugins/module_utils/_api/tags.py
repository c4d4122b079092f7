# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Asset tags, which permissions refer to."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import quote

from .._http.client import Client
from .._names import fold
from .confirmed import delete_confirmed, put_confirmed
from .wire import Page, all_pages, page_of, text

_PATH = "/tags/values"
_PAGE = 5000


@dataclass(frozen=True)
class Tag:
    uuid: str
    category: str
    value: str
    description: str = ""
    is_dynamic: bool = False
    # The list of tags leaves these two out: see with_rules.
    filters: dict[str, Any] | None = field(default=None, hash=False)
    access_control: dict[str, Any] | None = field(default=None, compare=False)

    @property
    def name(self) -> str:
        return f"{self.category}:{self.value}"

    @property
    def name_in_requests(self) -> str:
        return f"{self.category},{self.value}"


def parse_tag(wire: dict[str, Any]) -> Tag:
    if not wire.get("value"):
        return Tag("", text(wire["category_name"]), "")
    rules = (wire.get("filters") or {}).get("asset")
    rules = json.loads(rules) if rules and isinstance(rules, str) else rules
    return Tag(
        uuid=text(wire["uuid"]),
        category=text(wire["category_name"]),
        value=text(wire["value"]),
        description=(wire.get("description") or "").strip(),
        is_dynamic=wire.get("type") == "dynamic" or bool(rules),
        filters={"asset": as_sent(rules)} if rules else None,
        access_control=wire.get("access_control"),
    )


def as_sent(rules: Any) -> Any:
    """Rules as a request spells them: every value is text, and what comes back as ``field`` is ``property``."""
    if isinstance(rules, dict):
        return {"property" if key == "field" else str(key): as_sent(value) for key, value in rules.items()}
    if isinstance(rules, list):
        return [as_sent(rule) for rule in rules]
    return str(rules).lower() if isinstance(rules, bool) else None if rules is None else str(rules)


def list_tags(client: Client) -> list[Tag]:
    def fetch(offset: int) -> Page[Tag]:
        query = {"offset": offset, "limit": _PAGE}
        return client.get(_PATH, lambda content: page_of(content, "values", parse_tag), query)

    # A category without values is listed, and counted in the total, but is no tag.
    return [tag for tag in all_pages(fetch, _PAGE, lambda tag: tag, "tags") if tag.value]


def with_rules(client: Client, tag: Tag) -> Tag:
    """Costs a request for a dynamic tag."""
    return _read(client, tag) if tag.is_dynamic and tag.filters is None else tag


def create_tag(client: Client, wanted: Tag) -> tuple[Tag, bool]:
    """Returns the tag, and False if someone else made it first."""

    def find() -> Tag | None:
        same = (tag for tag in list_tags(client) if tag.value == wanted.value)
        return next((tag for tag in same if fold(tag.category) == fold(wanted.category)), None)

    return client.create(_PATH, {"category_name": wanted.category, **_body(wanted)}, parse_tag, find)


def update_tag(client: Client, wanted: Tag, change: Callable[[Tag], Tag], satisfies: Callable[[Tag], bool]) -> None:
    # Nothing says that what is left out is kept, so the rules and the tag's own sharing are sent again.
    stored = _read(client, wanted)
    body = {**_body(change(stored)), **({"access_control": stored.access_control} if stored.access_control else {})}
    put_confirmed(client, _path(wanted), body, lambda: satisfies(_read(client, wanted)), f"the tag {wanted.name!r}")


def delete_tag(client: Client, tag: Tag) -> None:
    def is_gone() -> bool:
        return all(other.uuid != tag.uuid for other in list_tags(client))

    delete_confirmed(client, _path(tag), is_gone, f"the tag {tag.name!r}")


def _read(client: Client, tag: Tag) -> Tag:
    def parse(wire: dict[str, Any]) -> Tag:
        found = parse_tag(wire)
        if found.is_dynamic and found.filters is None:
            raise KeyError("filters")
        return found

    return client.get(_path(tag), parse)


def _path(tag: Tag) -> str:
    return f"{_PATH}/{quote(tag.uuid, safe='')}"


def _body(tag: Tag) -> dict[str, Any]:
    return {"value": tag.value, "description": tag.description, **({"filters": tag.filters} if tag.filters else {})}
