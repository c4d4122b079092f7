"""One customer's state, and the calls that tests use to arrange and inspect it."""

from __future__ import annotations

import itertools
import secrets
import threading
from collections.abc import Callable, Iterable, Mapping
from copy import deepcopy
from datetime import datetime
from typing import Any

from .privileges import built_in_roles, with_implied
from .records import (
    ADMINISTRATOR,
    ZERO_UUID,
    Event,
    Group,
    Job,
    OwnedObject,
    Party,
    Permission,
    Role,
    Scan,
    Tag,
    User,
    UserIndex,
    new_uuid,
    now,
)
from .settings import SCAN_DEFAULTS, WEB_APP_SCAN, WEB_APP_TEMPLATE, WEEKLY, WEEKLY_WEB_APP
from .snapshot import snapshot

ACTIONS = (
    "CanScan",
    "CanView",
    "CanEdit",
    "CanUse",
    "CanViewMssp",
    "CanEditMssp",
    "CanImpersonateAdmin",
    "CanImpersonateScanManager",
    "CanImpersonateScanOperator",
)


class Tenant:
    """A fresh tenant has one administrator, All Users, the built-in roles and the two system permissions."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.container_uuid = new_uuid()
        self.domains = {"example.com"}
        self.foreign_usernames: set[str] = set()
        self.was_licensed = True
        # The spec lets any owner hand a scan on. Set 40 for the guides, which ask for a Scan Manager.
        self.level_to_change_owner = 0
        # Tenable may log each request as a sign-in with API keys. It is off here, since those events bury all others.
        self.logs_key_use = False
        # The API's allow list for IPv4 and for IPv6, as it was sent. An empty one allows all.
        self.allowed_addresses = {4: "", 6: ""}
        # The address that the allow list takes every request to come from, in place of the loopback one.
        self.seen_address: str | None = None
        # One sequence for everything, so an id sent to the wrong route finds nothing.
        self._ids = itertools.count(1001)
        self.index = UserIndex()
        self.users = self.index.by_id
        self.all_users = Group(0, "All Users", uuid=ZERO_UUID)
        self.groups = {0: self.all_users}
        self.built_in_roles = built_in_roles()
        self.roles = {role.uuid: role for role in self.built_in_roles.values()}
        self.tags: dict[str, Tag] = {}
        self.tag_categories: dict[str, str] = {}
        self.scans: list[Scan] = []
        self.remediation_scans: list[Scan] = []
        self.policies: list[OwnedObject] = []
        self.target_groups: list[OwnedObject] = []
        self.credentials: list[OwnedObject] = []
        self.was_configs: list[OwnedObject] = []
        self.was_templates: list[OwnedObject] = []
        self.shared_collections: list[OwnedObject] = []
        self.jobs: dict[str, Job] = {}
        self.events: list[Event] = []
        self.admin = self.add_user("admin@example.com", "administrator", name="Tenant Administrator")
        self.issue_keys(self.admin)
        everyone = {"type": "UserGroup", "uuid": ZERO_UUID, "name": self.all_users.name}
        system = (
            Permission(
                "Administrators", list(ACTIONS), [{"type": "AllObjects"}], [{"type": "AllAdmins"}], "System", ZERO_UUID
            ),
            Permission(
                "All Assets [CanScan, CanView]", ["CanView", "CanScan"], [{"type": "AllAssets"}], [everyone], "System"
            ),
        )
        self.permissions = {permission.uuid: permission for permission in system}

    def add_user(
        self,
        username: str,
        role: str | int | Role = "basic",
        name: str | None = None,
        email: str | None = None,
        enabled: bool = True,
        groups: Iterable[str] = (),
        password: str | None = None,
        created: datetime | None = None,
        **attributes: Any,
    ) -> User:
        """Skips the API's validation, so a test can hold a name that only single sign-on could have made."""
        with self.lock:
            twin = self.user(username)
            if twin and twin.username == username:
                raise ValueError(f"The tenant already has the user {username!r}")
            held = role if isinstance(role, Role) else self.role(role)
            if held is None:
                raise ValueError(f"The tenant has no role {role!r}; add it with add_role first")
            user = User(next(self._ids), username, email or username, held, self.built_in_roles)
            for key, value in {"name": name, "enabled": enabled, "password": password, **attributes}.items():
                setattr(user, key, value)
            user.index = self.index
            for group_name in groups:
                (self.group(group_name) or self.add_group(group_name)).members.add(user)
            if created:
                self.add_event("user.create", self.admin, user, created)
            return user

    def user(self, username: str) -> User | None:
        return self.index.named(username)

    def remove_user(self, user: User, successor: User | None = None) -> None:
        """Scans, their templates and target groups go to the successor, or are lost. Nothing else moves."""
        with self.lock:
            for scan in self.scans + self.remediation_scans:
                if scan.owner is user:
                    scan.credentials = [credential for credential in scan.credentials if not credential["ad_hoc"]]
                    scan.audits = []
            inherited: tuple[list[Any], ...] = (self.scans, self.remediation_scans, self.policies, self.target_groups)
            for objects in inherited:
                for owned in objects:
                    if successor and owned.owner is user:
                        owned.owner = successor
                objects[:] = [owned for owned in objects if owned.owner is not user]
            for group in self.groups.values():
                group.members.discard(user)
            self.drop_subject(user.uuid)
            self.index.remove(user)

    def issue_keys(self, user: User) -> tuple[str, str]:
        user.keys = (secrets.token_hex(32), secrets.token_hex(32))
        return user.keys

    def add_group(self, name: str, members: Iterable[User | str] = (), managed_by_saml: bool = False) -> Group:
        with self.lock:
            group = Group(next(self._ids), name, managed_by_saml)
            for member in members:
                user = self.user(member) if isinstance(member, str) else member
                if user is None:
                    raise ValueError(f"The tenant has no user {member!r}; add it with add_user first")
                group.members.add(user)
            self.groups[group.id] = group
            return group

    def group(self, name: str) -> Group | None:
        return next((group for group in self.groups.values() if group.name == name), None)

    def group_with_uuid(self, uuid: str) -> Group | None:
        return next((group for group in self.groups.values() if group.uuid == uuid), None)

    def members_of(self, group: Group) -> list[User]:
        return sorted(self.users.values() if group is self.all_users else group.members, key=lambda user: user.id)

    def memberships(self, user: User) -> list[Group]:
        return [group for group in self.groups.values() if user in group.members or group is self.all_users]

    def groups_of(self, user: User) -> list[str]:
        return sorted(group.name for group in self.memberships(user) if group is not self.all_users)

    def add_role(self, name: str, privileges: Iterable[str] = (), description: str = "") -> Role:
        with self.lock:
            role = Role(name, with_implied(privileges), description)
            self.roles[role.uuid] = role
            return role

    def role(self, name: str | int) -> Role | None:
        """By name, or a built-in role by its number or its name in snake case."""
        if isinstance(name, int):
            return self.built_in_roles.get(name)
        snake = {role.name.lower().replace(" ", "_").replace("-", "_"): role for role in self.built_in_roles.values()}
        return next((role for role in self.roles.values() if role.name == name), snake.get(name))

    def add_tag(self, category: str, value: str, description: str = "", filters: dict[str, Any] | None = None) -> Tag:
        with self.lock:
            tag = Tag(category, value, self.tag_categories.setdefault(category, new_uuid()), description, filters)
            self.tags[tag.uuid] = tag
            return tag

    def add_permission(
        self,
        name: str,
        actions: Iterable[str],
        objects: Iterable[Mapping[str, str]],
        subjects: Iterable[Mapping[str, str]],
    ) -> Permission:
        """Objects and subjects are shaped as on the wire; either of `uuid` and `name` is enough."""
        with self.lock:
            permission = Permission(
                name,
                list(actions),
                [self.reference(entry) for entry in objects],
                [self.reference(entry) for entry in subjects],
                self.admin.username,
            )
            self.permissions[permission.uuid] = permission
            return permission

    def permission(self, name: str) -> Permission | None:
        return next((permission for permission in self.permissions.values() if permission.name == name), None)

    def reference(self, entry: Mapping[str, str]) -> dict[str, str]:
        """A permission's object or subject as Tenable returns it. Raises LookupError when it does not exist."""
        kind, uuid, name = entry["type"], entry.get("uuid"), entry.get("name", "")
        found: User | Group | Tag | None
        if kind == "User":
            found = self.index.with_uuid(uuid) if uuid else self.user(name)
        elif kind == "UserGroup":
            found = self.group_with_uuid(uuid) if uuid else self.group(name)
        elif kind == "Tag":
            named = (tag for tag in self.tags.values() if name in (tag.name, f"{tag.category},{tag.value}"))
            found = self.tags.get(uuid) if uuid else next(named, None)
        else:
            return {"type": kind}
        if found is None:
            raise LookupError(f"{kind} {uuid or name} does not exist")
        return {"type": kind, "uuid": found.uuid, "name": found.username if isinstance(found, User) else found.name}

    def drop_subject(self, uuid: str) -> None:
        for permission in self.permissions.values():
            permission.subjects = [subject for subject in permission.subjects if subject.get("uuid") != uuid]

    def _own(self, objects: list[OwnedObject], owner: User, name: str, **settings: Any) -> OwnedObject:
        with self.lock:
            objects.append(OwnedObject(next(self._ids), name, owner, deepcopy(settings)))
            return objects[-1]

    def add_scan(
        self, owner: User, name: str, scheduled: bool = False, remediation: bool = False, **settings: Any
    ) -> Scan:
        usual = {**SCAN_DEFAULTS, "text_targets": "192.0.2.0/24", **(WEEKLY if scheduled else {})}
        with self.lock:
            scan = Scan(next(self._ids), name, owner, deepcopy({**usual, **settings}))
            (self.remediation_scans if remediation else self.scans).append(scan)
            return scan

    def embed_credential(self, scan: Scan, kind: str = "SSH") -> None:
        secret = {"id": next(self._ids), "ad_hoc": True, "password": secrets.token_urlsafe()}
        scan.credentials.append({"category": "Host", "type": kind, "summary": "User: scanner", **secret})

    def attach_credential(self, scan: Scan, managed: OwnedObject) -> None:
        link = {"id": managed.uuid, "ad_hoc": False}
        scan.credentials.append({"category": "Host", "type": "SSH", "summary": managed.name, **link})

    def add_policy(self, owner: User, name: str) -> OwnedObject:
        return self._own(self.policies, owner, name)

    def add_target_group(self, owner: User, name: str) -> OwnedObject:
        return self._own(self.target_groups, owner, name)

    def add_credential(self, owner: User, name: str) -> OwnedObject:
        return self._own(self.credentials, owner, name)

    def add_was_config(self, owner: User, name: str, scheduled: bool = False, **settings: Any) -> OwnedObject:
        usual = {**WEB_APP_SCAN, "schedule": WEEKLY_WEB_APP if scheduled else None}
        return self._own(self.was_configs, owner, name, **{**usual, **settings})

    def add_was_template(self, owner: User, name: str, **settings: Any) -> OwnedObject:
        return self._own(self.was_templates, owner, name, **{**WEB_APP_TEMPLATE, **settings})

    def add_shared_collection(self, owner: User, name: str, description: str = "") -> OwnedObject:
        return self._own(self.shared_collections, owner, name, description=description)

    def is_shared_with(self, owned: OwnedObject, user: User) -> bool:
        if owned.owner is user or user.permissions == ADMINISTRATOR:
            return True
        return any(
            owned.shares.get(party) not in (None, 0, "no_access") for party in (None, user, *self.memberships(user))
        )

    def queue(self, work: Callable[[], bool]) -> str:
        """Returns the job's id."""
        uuid = new_uuid()
        self.jobs[uuid] = Job(work)
        return uuid

    def advance_jobs(self) -> None:
        """Time is counted in requests, so that no test has to wait."""
        for job in self.jobs.values():
            job.requests_to_wait -= 1
            if job.requests_to_wait == 0:
                job.succeeded = job.work()

    def add_event(
        self,
        action: str,
        actor: User | None = None,
        target: User | Group | Role | Permission | None = None,
        received: datetime | None = None,
        fields: Mapping[str, str] | None = None,
        is_failure: bool = False,
    ) -> Event:
        # The log keeps whole seconds, in the spec and in traffic.
        moment = (received or now()).replace(microsecond=0)
        event = Event(action, Party.of(actor), Party.of(target), moment, dict(fields or {}), is_failure)
        with self.lock:
            self.events.append(event)
        return event

    def snapshot(self) -> dict[str, Any]:
        with self.lock:
            return snapshot(self)
