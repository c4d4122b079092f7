# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Reading, making, changing and deleting accounts."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from .._errors import BrokenReplyError, ForbiddenError, InputError, RejectedError, TenableError, Topic
from .._http.client import Client
from .._http.replies import NEEDS_ADMINISTRATOR, not_tenable
from .._names import fold
from .roles import list_roles_if_offered
from .user_records import WIRE_NAMES, User, is_reduced, parse_user
from .wire import Page, incomplete, page_of

# Where the list is paged, these are its default and largest pages.
_DEFAULT_PAGE, _LARGEST_PAGE = 100, 5000


def list_users(client: Client) -> list[User]:
    """Every user, with the role named. Raises ForbiddenError for a non-administrator's key."""
    users = _all_users(client)
    client.tenant = next((user.container_uuid for user in users if user.container_uuid), client.tenant)
    if any(user.role.name == user.role.uuid for user in users):
        roles = {definition.role.uuid: definition.role for definition in list_roles_if_offered(client)}
        users = [replace(user, role=roles[user.role.uuid]) if user.role.uuid in roles else user for user in users]
    return users


def parse_user_page(content: Any) -> Page[User]:
    def parse(wire: dict[str, Any]) -> User:
        if is_reduced(wire):
            raise ForbiddenError(f"The key's user may not see other accounts' details. {NEEDS_ADMINISTRATOR}")
        return parse_user(wire)

    return page_of(content, "users", parse)


def _all_users(client: Client) -> list[User]:
    def parse_first(content: Any) -> Page[User]:
        first = parse_user_page(content)
        if not first.records:
            raise BrokenReplyError("it lists no user, not even the key's own")
        return first

    try:
        page = client.get("/users", parse_first, {"withRoles": "true"})
    except RejectedError as error:
        if error.status not in (404, 405):
            raise
        sign = f"it answers GET /users with HTTP {error.status}"
        raise InputError(not_tenable(client.connection.url, sign), error.status, error.request_id) from None
    found = {user.uuid: user for user in page.records}
    total, offset = page.total, len(page.records)
    while len(found) < total if total is not None else len(page.records) in (_DEFAULT_PAGE, _LARGEST_PAGE):
        try:
            page = client.get(
                "/users", parse_user_page, {"withRoles": "true", "offset": offset, "limit": _LARGEST_PAGE}
            )
        except RejectedError as error:
            if error.status != 400:
                raise
            break
        known = len(found)
        found.update((user.uuid, user) for user in page.records)
        offset += len(page.records)
        if len(found) == known:
            break
    if total is not None and len(found) < total:
        raise incomplete("users", len(found), total)
    return list(found.values())


def get_user(client: Client, user_id: int) -> User | None:
    """One user, whose custom role, if any, shows as Basic."""
    try:
        return client.get(f"/users/{user_id}", parse_user, is_shared=False)
    except RejectedError as error:
        if error.status != 404:
            raise
        return None


def own_user(client: Client) -> User | None:
    """The key's user, or None if Tenable will not say."""
    for path in ("/session", "/users/me"):
        try:
            return client.get(path, lambda wire: parse_user({"enabled": True, **wire}))
        except (RejectedError, ForbiddenError) as error:
            if error.status == 429:
                raise
    return None


def create_user(client: Client, username: str, password: str, profile: dict[str, Any]) -> tuple[User, bool]:
    """Returns the account, and False if someone else made it first."""

    def find() -> User | None:
        return next((user for user in list_users(client) if fold(user.username) == fold(username)), None)

    body = {"username": username, "password": password, **_on_wire(profile)}
    try:
        return client.create("/users", body, lambda wire: parse_user({"enabled": True, **wire}), find)
    except RejectedError as error:
        raise _explain_refused_username(error, username) from None


def _explain_refused_username(error: RejectedError, username: str) -> TenableError:
    if Topic.DOMAIN in error.topics:
        return error.reworded(
            f"The domain {username.rpartition('@')[2]} is not approved for this tenant, so {username} cannot be "
            f"created. Use an approved domain, or ask Tenable Support to add this one. {error.msg}"
        )
    if error.status == 409 or Topic.DUPLICATE in error.topics:
        return error.reworded(
            f"The username {username} is taken, but not in this tenant: usernames are unique across all of "
            f"Tenable's customers. Choose another, and keep this address as the email. {error.msg}"
        )
    return error


def update_user(client: Client, user: User, changes: dict[str, Any]) -> None:
    """Change any of ``WIRE_NAMES``, ``enabled`` and ``permissions``, the last revoking a custom role."""

    def shows() -> bool:
        now = get_user(client, user.id)
        if now is None:
            return False
        seen = {**vars(now), "permissions": now.role.level}
        return all(seen[key] == value for key, value in changes.items())

    # An email that is left out falls back to the username. Someone may have changed it since the list was read.
    stored = user if {"email", "name"} <= changes.keys() else get_user(client, user.id) or user
    kept = {key: value for key, value in (("email", stored.email), ("name", stored.name)) if value}
    reply = client.write("PUT", f"/users/{user.id}", _on_wire({**kept, **changes}), took_effect=shows)
    echoed = isinstance(reply, dict) and all(reply.get(key) == value for key, value in _on_wire(changes).items())
    if not echoed and not client.read_back(shows):
        raise BrokenReplyError(
            f"Tenable accepted the change of {', '.join(changes)}, but {user.username} does not show it. "
            "Check the account, and run again."
        )


def _on_wire(profile: dict[str, Any]) -> dict[str, Any]:
    return {WIRE_NAMES.get(name, name): value for name, value in profile.items()}


def set_enabled(client: Client, user: User, enabled: bool) -> None:
    def shows() -> bool:
        now = get_user(client, user.id)
        return now is not None and now.enabled == enabled

    try:
        reply = client.write("PUT", f"/users/{user.id}/enabled", {"enabled": enabled}, took_effect=shows)
    except RejectedError as error:
        if error.status not in (404, 405):
            raise
        update_user(client, user, {"enabled": enabled})
        return
    echoed = isinstance(reply, dict) and (reply.get("object") == "user" or reply.get("enabled") == enabled)
    if not echoed and not client.read_back(shows):
        state = "disabled" if enabled else "enabled"
        raise BrokenReplyError(f"Tenable accepted the change, but {user.username} is still {state}. Run again.")


def delete_user(client: Client, user: User, successor: User | None) -> None:
    query = {"successor_user_uuid": successor.uuid} if successor else None
    try:
        client.write("DELETE", f"/users/{user.id}", None, query, took_effect=lambda: not get_user(client, user.id))
    except RejectedError as error:
        # The 404 could as well be about the successor.
        if error.status == 404 and not get_user(client, user.id):
            return
        if error.status == 409 and successor:
            raise error.reworded(
                f"{error.msg} The role of the successor {successor.username} ({successor.role.name}) may not be "
                f"allowed to own what {user.username} owns. Choose a successor with a higher role."
            ) from None
        raise
