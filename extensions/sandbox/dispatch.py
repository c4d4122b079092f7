"""From a request to its route: keys, then role, then the handler, then the activity log."""

from __future__ import annotations

import re
import traceback
from urllib.parse import unquote

from .call import Call, Route
from .records import ADMINISTRATOR, User, now
from .routes import (
    activity,
    allow_list,
    groups,
    owned,
    permissions,
    roles,
    scans,
    shared_collections,
    sign_in,
    tags,
    users,
    web_apps,
)
from .tenant import Tenant
from .wire import Exchange, Refusal, Reply, error_reply

ROUTES = [
    route
    for resource in (
        users,
        sign_in,
        groups,
        roles,
        permissions,
        tags,
        allow_list,
        activity,
        owned,
        scans,
        web_apps,
        shared_collections,
    )
    for route in resource.ROUTES
]
_PATTERNS = [(re.compile(route.path.replace("{}", "([^/]+)")), route) for route in ROUTES]


def find_route(method: str, path: str, dialect: str) -> tuple[Route, list[str]] | None:
    for pattern, route in _PATTERNS:
        if route.method == method and route.dialect in (None, dialect):
            match = pattern.fullmatch(path)
            if match:
                return route, [unquote(segment) for segment in match.groups()]
    return None


def dispatch(tenant: Tenant, dialect: str, exchange: Exchange) -> Reply:
    with tenant.lock:
        caller = tenant.index.with_keys(*exchange.keys)
        # A lockout bars only the user interface, says the spec.
        if caller is None or not caller.enabled or not caller.api_permitted:
            return error_reply(401)
        if not allow_list.allows(tenant.allowed_addresses, tenant.seen_address or exchange.address):
            return error_reply(401)
        caller.last_api_access = now()
        tenant.advance_jobs()
        fields = {"X-Access-Type": "apikey", "X-Forwarded-For": exchange.address}
        if tenant.logs_key_use:
            tenant.add_event("user.authenticate.api_keys", caller, caller, fields=fields)
        if "X-Impersonate" in exchange.headers:
            holder, caller = caller, _impersonated(tenant, caller, exchange.headers["X-Impersonate"])
            if caller is None:
                return error_reply(401)
            # The spec's example has the start of a visit, and traffic has a write in the visited user's name.
            tenant.add_event("user.impersonation.start", holder, caller, fields=fields)
            fields["X-Impersonator"] = f"userUuid={holder.uuid}"
        found = find_route(exchange.method, exchange.path, dialect)
        if found is None:
            return error_reply(404)
        route, segments = found
        call = Call(tenant, dialect, caller, exchange)
        # Traffic shows the 403 coming before the lookup and before validation.
        if not _permitted(call, route, segments):
            return error_reply(403)
        reply = _run(call, route, segments)
        if route.logs and call.target:
            # Tenable spells this action both ways, so each dialect takes one.
            action = "users.delete" if call.summary and route.logs == "user.delete" else route.logs
            fields["X-User-Uuid"] = caller.uuid
            tenant.add_event(action, caller, call.target, fields=fields, is_failure=reply.status >= 400)
        return reply


def _impersonated(tenant: Tenant, caller: User, header: str) -> User | None:
    """No source says whether a disabled user can be impersonated, or gives the status of a refusal."""
    key, _equals, username = header.encode("latin-1").decode(errors="replace").partition("=")
    user = tenant.user(username) if key == "username" and caller.permissions == ADMINISTRATOR else None
    return user if user and user.enabled else None


def _permitted(call: Call, route: Route, segments: list[str]) -> bool:
    role = call.caller.role
    return (
        call.caller.permissions >= route.level
        or (role.custom and role.enabled and route.privilege in role.privileges)
        or (call.summary and route.self_service and call.find_user(segments[0]) is call.caller)
    )


def _run(call: Call, route: Route, segments: list[str]) -> Reply:
    try:
        return route.handler(call, *segments)
    except Refusal as refusal:
        return refusal.reply
    except Exception:
        # A dropped connection would pass for a network fault, be retried, and hide the bug.
        traceback.print_exc()
        return error_reply(500, "The sandbox has a bug; the traceback is on its standard error")
