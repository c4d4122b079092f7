"""A walk over every route of the sandbox, in success and in the refusals that Tenable documents."""

from __future__ import annotations

from extensions.sandbox import Sandbox, Tenant, populate
from tests.unit.sandbox.api import ALL_WAYS_IN, EVENTS, PASSWORD, PERMISSIONS, ROLES, Api

NOBODY = "11111111-1111-4111-8111-111111111111"


def tour():
    """The exchanges, as the sandbox recorded them."""
    with Sandbox(populate(Tenant())) as box:
        api = Api(box)
        for leg in (_lists, _users, _groups, _roles, _permissions, _tags, _scans, _web_apps, _collections, _gateway):
            leg(api, box)
        return box.requests


def _lists(api, box):
    for path in (
        "/session",
        "/users?withRoles=true",
        "/users?offset=100&limit=100",
        "/tags/values?f=category_name:eq:Environment&limit=1",
        f"{EVENTS}?limit=1000&sort=received:desc&f=date.gt:2020-01-01",
        f"{EVENTS}?next=0&limit=2",
        "/scans",
        "/policies",
        "/target-groups",
        "/target-groups/false",
        "/credentials?limit=300&offset=0",
    ):
        api.get(path)
    api.json("POST", "/was/v2/configs/search?limit=200", {})
    Api(box, "farid.karimi@example.com").get("/scans")
    api("GET", "/users/me")


def _users(api, box):
    new = {"username": "new@example.com", "password": PASSWORD, "permissions": 32, "name": "New", "type": "local"}
    user = api.json("POST", "/users", new)
    api("POST", "/users", new)
    api("POST", "/users", {**new, "username": "new@example.org"})
    path = f"/users/{user['id']}"
    api("PUT", path, {"name": "Renamed", "email": "new@example.com"})
    api("PUT", f"{path}/chpasswd", {"password": PASSWORD + "3", "current_password": PASSWORD, "temporary": True})
    api("PUT", f"{path}/two-factor", {"sms_enabled": False, "email_enabled": False})
    api("PUT", f"{path}/two-factor", {"sms_enabled": True, "email_enabled": True, "sms_phone": "+12025550100"})
    api("PUT", f"{path}/authorizations", {**ALL_WAYS_IN, "mfa_enrollment_required": True})
    api("GET", f"{path}/authorizations")
    api("PUT", f"{path}/keys")
    api("PUT", f"{path}/enabled", {"enabled": False})
    api("GET", path)
    api("DELETE", f"{path}?successor_user_uuid={box.tenant.admin.uuid}")
    api("GET", path)
    api("DELETE", f"/users/{box.tenant.admin.id}")
    api("PUT", f"/users/{box.tenant.admin.id}/enabled", {"enabled": False})


def _groups(api, box):
    group = api.json("POST", "/groups", {"name": "Tour", "managed_by_saml": True})
    api("POST", "/groups", {"name": "Tour"})
    path = f"/groups/{group['id']}"
    member = f"{path}/users/{box.tenant.admin.id}"
    api("PUT", path, {"name": "Renamed"})
    api("POST", member)
    api("GET", "/groups")
    api("GET", f"{path}/users")
    api("DELETE", path)
    api("DELETE", member)
    api("DELETE", path)
    api("DELETE", path)


def _roles(api, box):
    new = {"name": "Tour", "role_permission_strings": ["TIO_BACKEND.SCAN.MANAGE"]}
    role = api.json("POST", ROLES, new)
    api("POST", ROLES, new)
    path = f"{ROLES}/{role['uuid']}"
    holder = f"/access-control/v1/users/{box.tenant.user('ivy.tran@example.com').uuid}/roles"
    for read in (ROLES, path, holder, "/access-control/v1/role-permissions", f"{ROLES}/{NOBODY}"):
        api("GET", read)
    api("PUT", path, {"status": "DISABLED"})
    api("PUT", holder, {"role_uuids": [role["uuid"]]})
    api("DELETE", path)
    api("PUT", holder, {"role_uuids": [box.tenant.role("basic").uuid]})
    api("DELETE", path)


def _permissions(api, box):
    tag = box.tenant.add_tag("Tour", "One")
    new = {
        "name": "Tour",
        "actions": ["CanUse"],
        "objects": [{"type": "Tag", "uuid": tag.uuid, "name": "Tour,One"}],
        "subjects": [{"type": "AllUsers"}],
    }
    path = f"{PERMISSIONS}/{api.json('POST', PERMISSIONS, new)['permission_uuid']}"
    api("POST", PERMISSIONS, new)
    api("PUT", path, {**new, "actions": ["CanUse", "CanEdit"]})
    for suffix in ("", "/users/me", f"/users/{box.tenant.admin.uuid}", f"/user-groups/{box.tenant.all_users.uuid}"):
        api("GET", PERMISSIONS + suffix)
    api("GET", path)
    api("DELETE", path)
    api("GET", path)


def _tags(api, _box):
    rules = {"asset": {"and": [{"property": "ipv4", "operator": "eq", "value": "192.0.2.0/24"}]}}
    new = {"category_name": "Tour", "value": "Two", "filters": rules}
    path = f"/tags/values/{api.json('POST', '/tags/values', new)['uuid']}"
    api("POST", "/tags/values", new)
    api("GET", path)
    api("PUT", path, {"description": "Changed"})
    api("DELETE", path)
    api("GET", path)


def _scans(api, box):
    new = {"uuid": api.get("/editor/scan/templates")["templates"][0]["uuid"], "settings": {"name": "Tour"}}
    new["settings"]["text_targets"] = "192.0.2.1"
    number = api.json("POST", "/scans", new)["scan"]["id"]
    api("PUT", f"/scans/{number}", {**new, "credentials": {"current": {}}})
    api("PUT", f"/scans/{number}", {**new, "settings": {**new["settings"], "starttime": "20200101T000000"}})
    api("DELETE", f"/scans/{number}")
    api("PUT", f"/scans/{number}", new)
    for scan in box.tenant.scans:
        api.get(f"/editor/scan/{scan.id}")
    api.get("/scans/remediation?limit=200")
    api.get(f"/permissions/policy/{box.tenant.policies[0].id}")


def _web_apps(api, box):
    api.json("POST", "/was/v2/user-templates/search", {})
    path = f"/was/v2/user-templates/{box.tenant.was_templates[0].uuid}"
    api("PUT", path, {**api.get(path)["data"], "description": "Changed"})
    path = f"/was/v2/configs/{box.tenant.was_configs[0].uuid}"
    config = api.get(path)
    keys = ("name", "targets", "owner_id", "template_id", "settings", "default_permissions")
    reply = api("PUT", path, {key: config[key] for key in keys})
    api.get(f"/was/v2{reply.headers['Location']}")


def _collections(api, _box):
    path = f"/shared-collections/{api.get('/shared-collections')[0]['uuid']}"
    job = api.json("PUT", path, {"name": "Renamed", "acl": api.get(path)["acl"]})["request_status_id"]
    api.get(f"/shared-collections/request-status/{job}")


def _allow_list(api):
    path = "/access-control/v1/api-security-settings"
    for ipv4 in ("192.0.2.1", "no address", "127.0.0.0/8, 192.0.2.1-192.0.2.9"):
        api("PUT", path, {"allowed_ipv4_addresses": ipv4, "allowed_ipv6_addresses": "2001:db8::/32"})
    api.get(path)


def _gateway(api, box):
    _allow_list(api)
    basic = Api(box, "ivy.tran@example.com")
    basic("GET", "/users")
    basic("GET", EVENTS)
    box.tenant.user("ivy.tran@example.com").enabled = False
    basic("GET", "/users")
    for status in (429, 500):
        box.inject(status)
        api("GET", "/users")
