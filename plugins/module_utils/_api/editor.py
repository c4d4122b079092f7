# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""A scan's configuration, gathered from the form that Tenable's editor shows."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from .wire import flag, text

_LAYOUT = ("name", "title", "inputs", "sections", "groups")


@dataclass(frozen=True)
class ScanForm:
    owner: str
    template_uuid: str
    # Whether the editor calls it custom, as it does a scan that is built on a user's template.
    is_custom: bool
    is_agent: bool
    settings: dict[str, Any]
    # The settings that hold an uploaded file or a password, of which the editor shows only a trace.
    opaque: list[str]
    in_trash: bool
    # Whether it picks the addresses of its tags from earlier results, which it does only until it is saved.
    has_legacy_tags: bool
    # Neither list holds a password.
    credentials: list[dict[str, Any]]
    audits: list[dict[str, Any]]
    plugins: dict[str, dict[str, Any]]


def parse_form(wire: dict[str, Any]) -> ScanForm:
    kinds = [(group, kind) for group in _data(wire, "credentials") for kind in group.get("types") or ()]
    pages = [wire["settings"], *(kind.get("settings") for _group, kind in kinds)]
    pages += [group.get("settings") for group in _data(wire, "compliance")]
    fields = _fields(pages)
    settings = _values(fields)
    for group in wire["settings"]["basic"].get("groups") or ():
        settings.update({key: value for key, value in group.items() if key not in _LAYOUT})
    text(settings["name"])
    folders = fields.get("folder_id", {}).get("options") or ()
    return ScanForm(
        owner=text(wire["owner"]),
        template_uuid=text(wire["uuid"]),
        is_custom=wire.get("name") == "custom",
        is_agent=bool(flag(wire.get("is_agent")) or settings.get("agent_group_id")),
        settings=settings,
        opaque=[
            name for name, field in fields.items() if field.get("type") in ("file", "password") and field["default"]
        ],
        in_trash=any(each.get("name") == "Trash" and each.get("id") == settings["folder_id"] for each in folders),
        has_legacy_tags=bool(
            settings.get("tag_targets") and flag(fields.get("tag_targets_ip_selection", {}).get("isLegacy"))
        ),
        credentials=[
            {
                "category": group["name"],
                "type": kind["name"],
                "id": instance["id"],
                "embedded": bool(flag(instance.get("ad_hoc"))),
                "summary": instance.get("summary"),
            }
            for group, kind in kinds
            for instance in kind.get("instances") or ()
        ],
        audits=[
            {
                "category": group.get("name"),
                **{key: audit.get(key) for key in ("type", "id", "summary")},
                "variables": _values(_fields(audit.get("inputs"))),
            }
            for group in _data(wire, "compliance")
            for audit in group.get("audits") or ()
            # The form also lists every audit file that is still free to be added.
            if not audit.get("free")
        ],
        plugins={
            name: {key: family[key] for key in ("status", "individual", "mixedDefault") if key in family}
            for name, family in ((wire.get("plugins") or {}).get("families") or {}).items()
        },
    )


def _data(wire: dict[str, Any], part: str) -> list[dict[str, Any]]:
    return (wire.get(part) or {}).get("data") or []


def _values(fields: dict[str, dict[str, Any]]) -> dict[str, Any]:
    return {name: field["default"] for name, field in fields.items() if field.get("type") != "password"}


def _fields(form: Any) -> dict[str, dict[str, Any]]:
    """By id. Where several choices of one field offer the same setting, the one that is chosen counts."""
    return {field["id"]: field for _is_chosen, field in sorted(_walk(form, True), key=lambda found: found[0])}


def _walk(node: Any, is_chosen: bool) -> Iterator[tuple[bool, dict[str, Any]]]:
    if isinstance(node, list):
        for child in node:
            yield from _walk(child, is_chosen)
    elif isinstance(node, dict):
        if "id" in node and "default" in node:
            yield is_chosen, node
        for key, child in node.items():
            if key == "options":
                for option in child or ():
                    if isinstance(option, dict):
                        parts = [option.get(part) for part in _LAYOUT]
                        yield from _walk(parts, is_chosen and option.get("name") == node.get("default"))
            # Modes without an id only describe presets, in the same words as a field.
            elif key != "default" and (key != "modes" or "id" in (child or ())):
                yield from _walk(child, is_chosen)
