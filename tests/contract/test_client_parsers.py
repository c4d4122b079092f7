"""The example replies of Tenable's OpenAPI documents, and its recorded replies, through the collection's client."""

from __future__ import annotations

import json
from contextlib import closing
from dataclasses import dataclass
from datetime import datetime, timezone

import pytest
from ansible_collections.accessops.tenable.plugins.module_utils import _errors as errors
from ansible_collections.accessops.tenable.plugins.module_utils._api import (
    activity,
    allow_list,
    api_keys,
    custom_roles,
    groups,
    ownership,
    permissions,
    privileges,
    roles,
    sign_in,
    tags,
    users,
    wire,
)
from ansible_collections.accessops.tenable.plugins.module_utils._api.user_records import parse_user
from ansible_collections.accessops.tenable.plugins.module_utils._http.client import Client
from ansible_collections.accessops.tenable.plugins.module_utils._http.connection import Connection

from tests.contract.reference import load_reference
from tests.support.modules import connection_options

GROUP = groups.Group(1, "uuid", "Any")
USER_FIELDS = {"uuid": "uuid", "id": "id", "username": "username", "enabled": "enabled", "email": "email"}
GROUP_FIELDS = {"uuid": "uuid", "id": "id", "name": "name"}
PERMISSION_FIELDS = {"uuid": "permission_uuid", "name": "name"}
ID_AND_NAME = {"id": "id", "name": "name"}


@dataclass(frozen=True)
class Reader:
    """How the collection reads one operation's reply."""

    read: object
    # Where the reply keeps its list, if under a key.
    key: str | None
    # Attributes of a record, each with the field that it must equal.
    fields: dict


def by(parse):
    return lambda client: client.get("/any", parse)


def page(parse):
    """The examples hold fewer records than their totals say, so only one page can be read."""
    return by(lambda content: parse(content).records)


READERS = {
    "GET /users": Reader(users.list_users, "users", USER_FIELDS),
    "POST /users": Reader(lambda client: users.create_user(client, "a@example.com", "", {})[0], None, USER_FIELDS),
    "GET /users/{user_id}": Reader(lambda client: users.get_user(client, 1), None, USER_FIELDS),
    "GET /session": Reader(users.own_user, None, USER_FIELDS),
    "GET /users/{user_id}/authorizations": Reader(
        by(sign_in.parse_authorizations),
        None,
        {f"{way}_permitted": f"{way}_permitted" for way in ("api", "password", "saml")},
    ),
    "PUT /users/{user_id}/keys": Reader(
        by(api_keys.parse_keys), None, {"access_key": "accessKey", "secret_key": "secretKey"}
    ),
    "GET /groups": Reader(groups.list_groups, "groups", GROUP_FIELDS),
    "POST /groups": Reader(by(groups.parse_group), None, GROUP_FIELDS),
    "GET /access-control/v1/roles": Reader(custom_roles.list_role_records, None, {"uuid": "uuid", "name": "name"}),
    "POST /access-control/v1/roles": Reader(by(custom_roles.parse_role_record), None, {"uuid": "uuid", "name": "name"}),
    "GET /access-control/v1/role-permissions": Reader(
        lambda client: list(privileges.read_catalogue(client).privileges.values()),
        None,
        {"name": "role_permission_string", "title": "name"},
    ),
    "GET /api/v3/access-control/permissions": Reader(permissions.list_permissions, "permissions", PERMISSION_FIELDS),
    "POST /api/v3/access-control/permissions": Reader(by(permissions.parse_permission), None, PERMISSION_FIELDS),
    "GET /tags/values": Reader(
        page(lambda content: wire.page_of(content, "values", tags.parse_tag)), "values", {"category": "category_name"}
    ),
    "GET /audit-log/v1/events": Reader(
        page(lambda content: activity.parse_event_page(content)[0]),
        "events",
        {"id": "id", "action": "action", "is_failure": "is_failure"},
    ),
    "GET /scans": Reader(by(ownership.parse_scans), "scans", ID_AND_NAME),
    "GET /scans/remediation": Reader(page(ownership.parse_remediation_scans), "scans", ID_AND_NAME),
    "GET /shared-collections": Reader(by(ownership.parse_shared_collections), None, {"id": "uuid", "name": "name"}),
    "POST /was/v2/user-templates/search": Reader(
        page(ownership.parse_web_app_templates), "items", {"id": "user_template_id", "name": "name"}
    ),
    "GET /policies": Reader(by(ownership.parse_policies), "policies", ID_AND_NAME),
    "GET /credentials": Reader(page(ownership.parse_credentials), "credentials", {"id": "uuid", "name": "name"}),
    "POST /was/v2/configs/search": Reader(
        page(ownership.parse_web_app_scans), "items", {"id": "config_id", "name": "name"}
    ),
}


@pytest.fixture(scope="module")
def replies(spec):
    """Every example and every recording, as its operation, status and body."""
    found = [
        (operation.name, int(status), example["value"])
        for operation in spec.operations
        for status, response in operation.definition["responses"].items()
        for media in response.get("content", {}).values()
        for example in media.get("examples", {}).values()
    ]
    (scenarios,) = load_reference("recorded-traffic.json")
    for recorded in (exchange for scenario in scenarios for exchange in scenario["exchanges"]):
        method, path = recorded["method"], recorded["path"].partition("?")[0]
        operation = spec.operation(method, path)
        found.append((operation.name if operation else f"{method} {path}", recorded["status"], recorded["response"]))
    return found


@pytest.fixture
def client(sandbox, clock):
    connection = Connection(**connection_options(sandbox), rate_limit=0, max_wait=0)
    with closing(Client(connection)) as opened, opened.writes_allowed():
        yield opened


@pytest.fixture
def served(replies, sandbox):
    """Yields each successful reply of some operations, while the sandbox answers the next request with it."""

    def serve(*operations):
        bodies = [body for name, status, body in replies if name in operations and status < 300]
        assert bodies
        for body in bodies:
            sandbox.clear_faults()
            sandbox.clear_requests()
            sandbox.inject(200, body="" if body is None else body)
            yield body

    return serve


@pytest.mark.parametrize("operation", READERS)
def test_every_record_is_read_with_its_own_values(client, served, operation):
    reader = READERS[operation]
    for body in served(operation):
        read, sent = reader.read(client), body[reader.key] if reader.key else body
        records, originals = (read, sent) if isinstance(sent, list) else ([read], [sent])

        assert originals
        assert [[getattr(record, name) for name in reader.fields] for record in records] == [
            [original.get(field) for field in reader.fields.values()] for original in originals
        ]


def test_roles_and_times_of_users(client, served):
    seen = set()
    for body in served("GET /users"):
        for user, original in zip(users.list_users(client), body["users"]):
            named = [role["name"] for role in original.get("rbac_roles", [])]
            assert [user.role.name] == (named or [roles.BUILT_IN_NAMES[original["permissions"]]])
            login = original.get("lastlogin")
            assert user.last_login == (login and datetime.fromtimestamp(login / 1000, timezone.utc))
            seen.add((user.role.level, bool(login)))
    assert {(None, True), (64, True), (40, False)} <= seen


def test_members(client, served):
    for body in served("GET /groups/{group_uuid}/users"):
        assert groups.member_ids(client, GROUP) == {user["id"] for user in body["users"]}


def test_target_groups_with_their_owners(client, served):
    for body in served("GET /target-groups", "GET /target-groups/{no_members}"):
        personal = [group for group in body["target_groups"] if group["type"] != "system"]
        read = client.get("/any", ownership.parse_target_groups)
        assert [group.id for group in read] == [group["id"] for group in personal]
        assert all({sent["owner"], str(sent["owner_id"])} <= group.owner for group, sent in zip(read, personal))


def test_session_tokens_are_masked(client, served):
    bodies = ""
    for body in served("GET /audit-log/v1/events"):
        bodies += json.dumps(body)
        assert "replaced-token" not in repr(READERS["GET /audit-log/v1/events"].read(client))
    assert "replaced-token" in bodies


def test_the_reply_to_a_write_confirms_it_without_a_second_request(client, served, sandbox):
    user = parse_user({"id": 1, "uuid": "uuid", "username": "a@example.com", "permissions": 16, "enabled": True})
    # With both given, there is nothing to read before the write.
    profile = ("name", "email")
    writes = {
        "PUT /users/{user_id}": lambda body: users.update_user(client, user, {key: body[key] for key in profile}),
        "PUT /users/{user_id}/enabled": lambda body: users.set_enabled(client, user, body.get("enabled", False)),
        "PUT /access-control/v1/users/{user_uuid}/roles": lambda body: roles.assign_role(
            client, "uuid", *body["role_uuids"]
        ),
        "PUT /users/{user_uuid}/chpasswd": lambda _body: sign_in.change_password(client, user, "any", True),
        "DELETE /users/{user_id}": lambda _body: users.delete_user(client, user, None),
        "POST /groups/{group_uuid}/users/{user_uuid}": lambda _body: groups.set_membership(client, GROUP, 1, True),
    }
    for operation, write in writes.items():
        for body in served(operation):
            write(body)
            assert len(sandbox.requests) == 1, operation


def test_every_error_is_classified_and_quoted(client, replies, sandbox):
    kinds = {401: errors.AuthenticationError, 403: errors.ForbiddenError}
    failures = {(status, json.dumps(body)): body for _operation, status, body in replies if status >= 400}
    assert {status for status, _text in failures} >= {400, 401, 403, 404, 409, 429, 500, 503}

    for (status, _text), body in failures.items():
        sandbox.inject(status, body=body)
        with pytest.raises(
            kinds.get(status, errors.BrokenReplyError if status >= 500 else errors.RejectedError)
        ) as caught:
            client.get("/any", dict)

        assert caught.value.status == status
        for said in ["rate limit"] if status == 429 else words_of(body):
            assert " ".join(said.split())[:40].rstrip(".") in caught.value.msg


def words_of(error):
    if "reasons" in error:
        return [reason["reason"] for reason in error["reasons"]]
    if "fields" in error:
        return [error["code"], *(f"{field['field']}: {field['value']['message']}" for field in error["fields"])]
    return [error.get("message") or error.get("reason") or error["error"]]


def test_the_example_allow_list_is_read_whole(replies):
    operation = "GET /access-control/v1/api-security-settings"
    [example] = [body for name, status, body in replies if (name, status) == (operation, 200)]
    assert set(map(str, allow_list.parse_allow_list(example))) == set(", ".join(example.values()).split(", "))
