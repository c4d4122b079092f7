"""Scans: list, read in the editor, create, replace and delete. None is ever launched."""

from __future__ import annotations

from datetime import datetime, timezone
from typing import Any
from zoneinfo import ZoneInfo

from ..call import Call, Route
from ..privileges import MANAGE_SCANS
from ..records import BASIC, SCAN_OPERATOR, STANDARD, Group, OwnedObject, Scan, User, now
from ..settings import SCAN_DEFAULTS, SCAN_TEMPLATE
from ..wire import Refusal, Reply, json_reply
from .editor import editor_form, folder_of, folders
from .owned import common_fields, found, visible

_TARGETS = ("text_targets", "file_targets", "tag_targets", "target_groups", "agent_group_id")
_KEPT_APART = ("name", "owner_id", "folder_id", "policy_id", "acls")


def list_scans(call: Call) -> Reply:
    scans = visible(call, call.tenant.scans)
    if "folder_id" in call.exchange.query:
        scans = [scan for scan in scans if folder_of(scan, call.caller) == call.number("folder_id", 0)]
    # Tenable sends null for no scans.
    records = [_record(scan) for scan in scans] or None
    return json_reply({"scans": records, "folders": folders(call.caller), "timestamp": int(now().timestamp())})


def list_remediation_scans(call: Call) -> Reply:
    page, pagination = call.page(visible(call, call.tenant.remediation_scans), default=50, most=200)
    return json_reply({"scans": [_record(scan) for scan in page], "pagination": pagination})


def list_templates(_call: Call) -> Reply:
    return json_reply({"templates": [{"name": "basic", "title": "Basic Network Scan", "uuid": SCAN_TEMPLATE}]})


def read_editor(call: Call, reference: str) -> Reply:
    return json_reply(editor_form(call, _scan(call, reference)))


def create_scan(call: Call) -> Reply:
    draft = Scan(0, "", call.caller)
    _replace(call, draft)
    return json_reply({"scan": _written(call.tenant.add_scan(draft.owner, draft.name, **draft.settings))})


def update_scan(call: Call, reference: str) -> Reply:
    scan = _scan(call, reference)
    _replace(call, scan)
    return json_reply(_written(scan))


def delete_scan(call: Call, reference: str) -> Reply:
    call.tenant.scans.remove(found(call, call.tenant.scans, reference))
    return Reply()


def require_future(start: str | None, zone: str | None) -> None:
    try:
        place = timezone.utc if zone in (None, "UTC") else ZoneInfo(str(zone))
        is_past = start and datetime.strptime(start, "%Y%m%dT%H%M%S").replace(tzinfo=place) <= now()
    except (ValueError, LookupError, TypeError):
        raise Refusal(400, "The start time or the time zone cannot be read") from None
    if is_past:
        raise Refusal(400, '"starttime" is not in the future')


def _scan(call: Call, reference: str) -> Scan:
    return found(call, call.tenant.scans + call.tenant.remediation_scans, reference)


def _replace(call: Call, scan: Scan) -> None:
    """Whatever is left out falls back to its default. Only credentials and audit files are changed one by one."""
    call.required("uuid", str)
    sent = call.required("settings", dict)
    if not sent.get("name") or not any(sent.get(key) for key in _TARGETS):
        raise Refusal(400, "A scan needs a name and targets")
    if sent.get("file_targets"):
        raise Refusal(400, '"file_targets" names no uploaded file')
    require_future(sent.get("starttime"), sent.get("timezone"))
    owner = _owner(call, scan, sent.get("owner_id", scan.owner.id))
    template = _template(call, owner, sent.get("policy_id"))
    main, trash = (folder["id"] for folder in folders(owner))
    if sent.get("folder_id") not in (None, main, trash):
        raise Refusal(400, "The folder is not the owner's")
    shares = {_party(call, entry): entry.get("permissions") for entry in sent.get("acls") or ()}

    scan.name, scan.owner, scan.template = sent["name"], owner, template
    scan.in_trash = sent.get("folder_id") == trash
    scan.shares = {party: level for party, level in shares.items() if level not in (0, 128) and party is not owner}
    scan.settings = {**SCAN_DEFAULTS, **{key: value for key, value in sent.items() if key not in _KEPT_APART}}
    families = call.optional("plugins", dict, {})
    scan.plugins = {name: families.get(name, {}).get("status", "enabled") for name in scan.plugins}
    for entry in call.optional("credentials", dict, {}).get("add", {}).get("Host", {}).get("SSH", ()):
        call.tenant.attach_credential(scan, found(call, call.tenant.credentials, entry.get("id")))
    scan.audits += [entry["id"] for entry in call.optional("audits", dict, {}).get("feed", {}).get("add", ())]


def _owner(call: Call, scan: Scan, owner_id: Any) -> User:
    if scan.owner is not call.caller and (owner_id != scan.owner.id or not call.by_administrator):
        raise Refusal(403, "Only its owner can hand a scan on")
    level = call.tenant.level_to_change_owner
    if owner_id != scan.owner.id and level and call.caller.permissions < level:
        raise Refusal(403, "This role cannot change a scan's owner")
    owner = call.tenant.users.get(owner_id)
    if owner is None or MANAGE_SCANS not in owner.role.privileges:
        raise Refusal(400, '"owner_id" must be the id of a user who may own scans')
    return owner


def _template(call: Call, owner: User, policy_id: Any) -> OwnedObject | None:
    if policy_id is None:
        return None
    template = next((policy for policy in call.tenant.policies if str(policy.id) == str(policy_id)), None)
    if template is None or not call.tenant.is_shared_with(template, owner):
        raise Refusal(403, "The owner cannot view the scan's template")
    return template


def _party(call: Call, entry: dict[str, Any]) -> User | Group | None:
    if entry.get("type") == "default":
        return None
    party = (call.tenant.users if entry.get("type") == "user" else call.tenant.groups).get(entry.get("id", -1))
    if party is None:
        raise Refusal(400, '"acls" names an unknown user or group')
    return party


def _policy_id(scan: Scan) -> int:
    # In traffic, a scan that is built on no template of a user's has a policy of its own, which no list shows.
    return scan.template.id if scan.template else 1_000_000 + scan.id


def _record(scan: Scan) -> dict[str, Any]:
    schedule = {key: scan.settings[key] for key in ("rrules", "starttime", "timezone") if scan.settings[key]}
    return {
        **common_fields(scan),
        "uuid": scan.uuid,
        "schedule_uuid": f"template-{scan.uuid}",
        "policy_id": _policy_id(scan),
        "type": "remote",
        "status": "completed",
        "shared": bool(scan.shares),
        "enabled": scan.settings["enabled"],
        "has_triggers": bool(scan.settings.get("triggers")),
        **schedule,
    }


def _written(scan: Scan) -> dict[str, Any]:
    owner = {"owner_id": scan.owner.id, "owner_uuid": scan.owner.uuid}
    return {**common_fields(scan), **owner, "policy_id": _policy_id(scan), "enabled": scan.settings["enabled"]}


ROUTES = [
    Route("GET", "/scans", list_scans, BASIC),
    Route("GET", "/scans/remediation", list_remediation_scans, BASIC),
    Route("GET", "/editor/scan/templates", list_templates, STANDARD),
    Route("GET", "/editor/scan/{}", read_editor, STANDARD),
    Route("POST", "/scans", create_scan, STANDARD),
    Route("PUT", "/scans/{}", update_scan, SCAN_OPERATOR, privilege=MANAGE_SCANS),
    Route("DELETE", "/scans/{}", delete_scan, SCAN_OPERATOR),
]
