"""A scan as the editor shows it: a form, with the settings nested in it as the recorded reply has them."""

from __future__ import annotations

from typing import Any

from ..call import Call
from ..records import Scan, User
from ..settings import SCAN_TEMPLATE
from .owned import acls

_SCHEDULE = ("enabled", "rrules", "starttime", "timezone")
_NOTIFICATIONS = ("emails", "filter_type", "filters")


def folders(user: User) -> list[dict[str, Any]]:
    return [
        {"id": 10 * user.id, "name": "My Scans", "type": "main"},
        {"id": 10 * user.id + 1, "name": "Trash", "type": "trash"},
    ]


def folder_of(scan: Scan, viewer: User) -> int | None:
    """A folder belongs to its owner, so nobody else sees that a scan is in the trash."""
    return folders(viewer)[scan.in_trash]["id"] if scan.owner is viewer else None


def editor_form(call: Call, scan: Scan) -> dict[str, Any]:
    rest = dict(scan.settings)

    def field(name: str, kind: str = "entry", **more: Any) -> dict[str, Any]:
        return {"type": kind, "id": name, **({"default": rest.pop(name)} if name in rest else {}), **more}

    def group(name: str, keys: tuple[str, ...]) -> dict[str, Any]:
        return {"name": name, "title": name.title(), **{key: rest.pop(key) for key in keys}}

    ping = {"name": "yes", "sections": [{"inputs": [field("tcp_ping", inputs=[field("tcp_ping_dest_ports")])]}]}
    discovery = {
        "inputs": None,
        "modes": field("discovery_mode", "ui_radio", options=[{"name": "Custom"}]),
        "groups": [
            {"inputs": [field("ping_the_remote_host", "ui_checkbox", options=[{"name": "no", "inputs": None}, ping])]},
            {"inputs": None, "sections": [{"inputs": [field("portscan_range")]}]},
        ],
    }
    advanced = {"inputs": None, "groups": [], "sections": [{"inputs": [field("safe_checks", "checkbox")]}]}
    ssh = {"authentication": {"groups": [{"inputs": [field("ssh_port")]}]}}
    groups = [group("schedule", _SCHEDULE), group("email", _NOTIFICATIONS), {"name": "permissions", "acls": acls(scan)}]
    choices = [{"id": folder["id"], "name": folder["name"]} for folder in folders(call.caller)]
    # Until a request chooses, the form shows Internal, and the scan goes by its earlier results. As recorded.
    is_legacy = bool(rest.get("tag_targets")) and "tag_targets_ip_selection" not in rest
    inputs = [
        *([field("tag_targets_ip_selection", "radio", default=3, isLegacy=True)] if is_legacy else []),
        field("name", default=scan.name),
        field("folder_id", "select", default=folder_of(scan, call.caller), options=choices),
        field("file_targets", "file"),
        *(field(name) for name in list(rest)),
    ]
    form: dict[str, Any] = {
        "uuid": SCAN_TEMPLATE,
        "name": "custom" if scan.template else "basic",
        "owner": scan.owner.username,
        "user_permissions": 128 if scan.owner is call.caller else 64,
        "is_agent": "agent_group_id" in scan.settings,
        "settings": {"basic": {"inputs": inputs, "groups": groups}, "discovery": discovery, "advanced": advanced},
        "credentials": {"data": [{"name": "Host", "types": [_type(scan, "SSH", ssh), _type(scan, "Windows", None)]}]},
    }
    if scan.plugins:
        form["plugins"] = {"families": {family: {"status": status} for family, status in scan.plugins.items()}}
    if scan.audits:
        audits = [{"id": name, "type": "feed", "free": 0, "summary": name} for name in scan.audits]
        form["compliance"] = {"data": [{"name": "Unix", "audits": [*audits, {"type": "custom", "free": 1}]}]}
    return form


def _type(scan: Scan, kind: str, settings: dict[str, Any] | None) -> dict[str, Any]:
    # No source says that the editor hides an embedded password, so a client must expect to be shown it.
    instances = [
        {
            **{key: credential[key] for key in ("id", "summary", "ad_hoc")},
            "inputs": [{"id": "password", "type": "password", "default": credential.get("password")}],
        }
        for credential in scan.credentials
        if credential["type"] == kind
    ]
    return {"name": kind, "instances": instances, "settings": settings}
