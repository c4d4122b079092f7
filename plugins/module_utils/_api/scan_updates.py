# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Read a scan whole, and send it back with another owner."""

from __future__ import annotations

from typing import Any

from .._http.client import Client
from .._names import fold, join_truncated
from .configurations import Configuration, Routes, Share, Start, Transfer, without_nulls
from .editor import ScanForm
from .ownership import OwnedObject
from .scans import read_form
from .wire import flag, segment

_OWNER = 128
_TARGETS = ("text_targets", "tag_targets", "target_groups", "asset_lists", "agent_group_id")
_KEPT_APART = ("acls", "folder_id", "owner_id", "policy_id", "starttime")


def configuration_of(form: ScanForm, item: OwnedObject) -> Configuration:
    settings = form.settings
    start, is_off = settings.get("starttime"), flag(settings.get("enabled")) is False
    template = settings.get("policy_id") or item.entry.get("policy_id")
    fields = {
        "uuid": form.template_uuid,
        "settings": {key: value for key, value in settings.items() if key not in _KEPT_APART},
        "credentials": form.credentials,
        "audits": form.audits,
        "plugins": form.plugins,
    }
    return Configuration(
        owner=fold(form.owner),
        fields=fields,
        shares={
            _party(entry): Share(entry["permissions"] or None, entry)
            for entry in settings.get("acls") or ()
            if not entry.get("owner") and entry["permissions"] != _OWNER
        },
        start=Start(start, settings.get("rrules"), settings.get("timezone"), is_off) if start else None,
        folder=settings.get("folder_id"),
        in_trash=form.in_trash,
        template=str(template) if template else None,
        names_template=bool(settings.get("policy_id")),
        is_custom=form.is_custom,
        has_legacy_tags=form.has_legacy_tags,
        flaw=_flaw(form, item),
    )


def _party(entry: dict[str, Any]) -> str:
    name = fold(str(entry.get("name") or entry.get("id")))
    return {"user": name, "default": "everyone"}.get(entry["type"], f"{entry['type']} {name}")


def _flaw(form: ScanForm, item: OwnedObject) -> str | None:
    settings = form.settings
    mixed = [
        name for name, family in form.plugins.items() if family["status"] == "mixed" and "individual" not in family
    ]
    if form.opaque:
        return f"The editor does not give the file or password in {join_truncated(form.opaque)}."
    if mixed:
        return f"Single plugins are switched on or off in {join_truncated(mixed)}, and the editor does not say which."
    # An audit of a cloud service has no field for targets. Its credentials say what it scans.
    needs_targets = form.is_agent or any(key in settings for key in _TARGETS) or not (form.credentials or form.audits)
    unseen = {
        "targets": needs_targets and not any(map(settings.get, _TARGETS)),
        "scanner": not form.is_agent and "scanner_id" in settings and not settings["scanner_id"],
        "schedule": (item.entry.get("rrules") and "rrules" not in settings)
        or (item.schedule and "enabled" not in settings),
        "triggers": flag(item.entry.get("has_triggers")) and not settings.get("triggers"),
        "sharing": flag(item.entry.get("shared")) and not settings.get("acls"),
    }
    missing = [part for part, is_unseen in unseen.items() if is_unseen]
    return f"The editor does not show its {' or '.join(missing)}." if missing else None


def body_of(transfer: Transfer) -> dict[str, Any]:
    wanted, taker = transfer.wanted, transfer.taker
    fields = wanted.fields
    owner = {"type": "user", "id": taker.id, "name": taker.username, "permissions": _OWNER, "owner": 1}
    settings = {
        # A mode that is left out is Custom, as in the recorded update.
        **{
            key: value for key, value in fields["settings"].items() if not (key.endswith("_mode") and value == "Custom")
        },
        "owner_id": taker.id,
        "acls": [*wanted.entries_without(taker), owner],
        "starttime": wanted.start and wanted.start.time,
        "policy_id": wanted.template,
        # A folder is its owner's, so the scan goes to the successor's main one.
        "folder_id": wanted.folder if transfer.damaged else None,
    }
    # Credentials and audit files stay unless a request removes them. The recorded update names the current ones.
    credentials = {"current": _by_type(fields["credentials"])}
    body = {"uuid": fields["uuid"], "settings": without_nulls(settings), "credentials": credentials}
    if "scanner_id" in settings:
        # An agent scan has none, and one that is left out becomes a cloud scanner.
        body["settings"]["scanner_id"] = settings["scanner_id"]
    if fields["plugins"]:
        body["plugins"] = fields["plugins"]
    if transfer.damaged:
        lost = {part: _lost(fields[part], transfer.damaged.fields[part]) for part in ("credentials", "audits")}
        managed = _by_type([entry for entry in lost["credentials"] if not entry["embedded"]])
        feed = [
            {key: entry[key] for key in ("id", "variables")} for entry in lost["audits"] if entry["type"] != "custom"
        ]
        credentials.update({"add": managed} if managed else {})
        body.update({"audits": {"feed": {"add": feed}}} if feed else {})
    return body


def _lost(before: list[dict[str, Any]], after: list[dict[str, Any]]) -> list[dict[str, Any]]:
    return [entry for entry in before if all(entry["id"] != other["id"] for other in after)]


def _by_type(credentials: list[dict[str, Any]]) -> dict[str, Any]:
    nested: dict[str, Any] = {}
    for entry in credentials:
        nested.setdefault(entry["category"], {}).setdefault(entry["type"], []).append({"id": entry["id"]})
    return nested


def _read(client: Client, item: OwnedObject, as_user: str | None) -> Configuration:
    return read_form(client, item.id, as_user, lambda form: configuration_of(form, item))


def _replace(client: Client, transfer: Transfer) -> None:
    # Only its owner can hand a scan on.
    client.replace(f"/scans/{segment(transfer.item.id)}", body_of(transfer), transfer.as_user)


SCANS = Routes(_read, _replace, is_asynchronous=False)
