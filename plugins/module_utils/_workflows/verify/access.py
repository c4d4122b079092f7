# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Whether the tenant can be reached, whose key this is, and which routes answer it. Nothing here writes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..._api import ownership
from ..._api.activity import EventFilter, list_events
from ..._api.groups import list_groups
from ..._api.permissions import PERMISSIONS_PATH, list_permissions
from ..._api.roles import list_roles
from ..._api.user_records import User
from ..._api.users import list_users, own_user
from ..._api.wire import listed
from ..._errors import AuthenticationError, ForbiddenError, TenableError
from ..._http.client import Client

_ONE = {"limit": 1}
# Each reply goes through the collection's own parser, so a route that answers is one that the modules can read.
_ROUTES: dict[str, Callable[[Client], object]] = {
    "GET /groups": list_groups,
    "GET /access-control/v1/roles": list_roles,
    f"GET {PERMISSIONS_PATH}": list_permissions,
    "GET /tags/values": lambda client: client.get("/tags/values", lambda content: listed(content, "values"), _ONE),
    "GET /audit-log/v1/events": lambda client: list_events(client, EventFilter(), 1),
    "GET /scans": lambda client: client.get("/scans", ownership.parse_scans),
    "GET /policies": lambda client: client.get("/policies", ownership.parse_policies),
    "GET /target-groups": ownership.list_target_groups,
    "GET /credentials": lambda client: client.get("/credentials", ownership.parse_credentials, _ONE),
    "POST /was/v2/configs/search": lambda client: client.search(
        "/was/v2/configs/search", {}, ownership.parse_web_app_scans, _ONE
    ),
    "POST /was/v2/user-templates/search": lambda client: client.search(
        "/was/v2/user-templates/search", {}, ownership.parse_web_app_templates, _ONE
    ),
    "GET /shared-collections": lambda client: client.get("/shared-collections", ownership.parse_shared_collections),
    "GET /scans/remediation": lambda client: client.get("/scans/remediation", ownership.parse_remediation_scans, _ONE),
}


@dataclass(frozen=True)
class Check:
    name: str
    passed: bool
    detail: str


def check_access(client: Client, note: Callable[[Check], None]) -> list[User]:
    """The tenant's users. Raises, after noting it, at the first check that fails."""
    reached = Check("connection", True, f"{client.connection.url} answers.")
    try:
        users = list_users(client)
    except AuthenticationError as error:
        note(reached)
        note(Check("key", False, error.msg))
        raise
    except ForbiddenError as error:
        note(reached)
        note(_key_check(client))
        note(Check("role", False, error.msg))
        raise
    except TenableError as error:
        note(Check("connection", False, error.msg))
        raise
    note(reached)
    note(_key_check(client))
    note(Check("role", True, "It reads every account in full, as an Administrator's key does."))
    return users


def _key_check(client: Client) -> Check:
    try:
        me = own_user(client)
    except TenableError:
        # The user list has already proved the key. The probe of these routes reports their failure.
        me = None
    owner = f"It belongs to {me.username} ({me.role.name})." if me else "Tenable does not say whose it is."
    return Check("key", True, f"It is accepted. {owner}")


def try_routes(client: Client) -> dict[str, dict[str, Any]]:
    routes: dict[str, dict[str, Any]] = {}
    for route, read in _ROUTES.items():
        try:
            read(client)
        except AuthenticationError:
            raise
        except TenableError as error:
            routes[route] = {"answers": False, "status": error.status, "detail": error.msg}
        else:
            routes[route] = {"answers": True, "status": None, "detail": None}
    return routes
