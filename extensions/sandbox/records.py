"""The things a tenant holds."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime, timezone
from typing import Any
from uuid import uuid4

ZERO_UUID = "00000000-0000-0000-0000-000000000000"
READ_ONLY, BASIC, SCAN_OPERATOR, STANDARD, SCAN_MANAGER, ADMINISTRATOR = 0, 16, 24, 32, 40, 64


def new_uuid() -> str:
    return str(uuid4())


def now() -> datetime:
    return datetime.now(timezone.utc)


@dataclass(eq=False)
class Role:
    name: str
    privileges: list[str]
    description: str = ""
    level: int | None = None  # Only built-in roles have a number.
    enabled: bool = True
    uuid: str = field(default_factory=new_uuid)

    @property
    def custom(self) -> bool:
        return self.level is None


@dataclass(eq=False)
class User:
    id: int
    username: str
    email: str
    role: Role
    built_in_roles: dict[int, Role] = field(repr=False)
    uuid: str = field(default_factory=new_uuid)
    name: str | None = None
    type: str = "local"
    enabled: bool = True
    password: str | None = field(default=None, repr=False)
    former_passwords: set[str] = field(default_factory=set, repr=False)
    password_temporary: bool = False
    locked: bool = False
    undeletable: bool = False
    api_permitted: bool = True
    password_permitted: bool = True
    saml_permitted: bool = True
    mfa_required: bool = False
    two_factor: dict[str, Any] | None = None
    last_login: datetime | None = None
    last_login_attempt: datetime | None = None
    last_api_access: datetime | None = None
    keys: tuple[str, str] | None = field(default=None, repr=False)
    index: UserIndex | None = field(default=None, repr=False)

    @property
    def permissions(self) -> int:
        """The role's number. The holder of a custom role shows as Basic."""
        return BASIC if self.role.level is None else self.role.level

    @permissions.setter
    def permissions(self, level: int) -> None:
        self.role = self.built_in_roles[level]

    def __setattr__(self, name: str, value: Any) -> None:
        if not hasattr(User, name) and name not in User.__dataclass_fields__:
            raise AttributeError(f"A sandbox user has no attribute {name!r}")
        object.__setattr__(self, name, value)
        if name in ("index", "id", "username", "uuid", "keys") and self.index is not None:
            self.index.add(self)


class UserIndex:
    """Finds users in constant time. Tests edit users in place, so every hit is checked against the user as it is."""

    def __init__(self) -> None:
        self.by_id: dict[int, User] = {}
        self._ids: dict[User, int] = {}
        self._candidates: dict[str, list[User]] = {}

    def add(self, user: User) -> None:
        if self._ids.setdefault(user, user.id) != user.id:
            del self.by_id[self._ids[user]]
            self._ids[user] = user.id
        self.by_id[user.id] = user
        for key in (user.username.casefold(), user.uuid, *(user.keys or ())[:1]):
            candidates = self._candidates.setdefault(key, [])
            if user not in candidates:
                candidates.append(user)

    def remove(self, user: User) -> None:
        del self.by_id[self._ids.pop(user)]
        user.index = None

    def _live(self, key: str) -> list[User]:
        return [user for user in self._candidates.get(key, ()) if self.by_id.get(user.id) is user]

    def named(self, username: str) -> User | None:
        """The user with exactly this name, else one who differs only in case."""
        folded = username.casefold()
        matches = [user for user in self._live(folded) if user.username.casefold() == folded]
        return min(matches, key=lambda user: user.username != username, default=None)

    def with_uuid(self, uuid: str) -> User | None:
        return next((user for user in self._live(uuid) if user.uuid == uuid), None)

    def with_keys(self, access: str, secret: str) -> User | None:
        return next((user for user in self._live(access) if user.keys == (access, secret)), None)


@dataclass(eq=False)
class Group:
    id: int
    name: str
    managed_by_saml: bool = False
    members: set[User] = field(default_factory=set, repr=False)  # Left empty for All Users.
    uuid: str = field(default_factory=new_uuid)


@dataclass(eq=False)
class Tag:
    category: str
    value: str
    category_uuid: str
    description: str = ""
    filters: dict[str, Any] | None = None  # The rules of a dynamic tag, as they are sent.
    uuid: str = field(default_factory=new_uuid)
    created: datetime = field(default_factory=now)

    @property
    def name(self) -> str:
        return f"{self.category}:{self.value}"


@dataclass(eq=False)
class Permission:
    name: str
    actions: list[str]
    objects: list[dict[str, str]]
    subjects: list[dict[str, str]]
    created_by: str
    uuid: str = field(default_factory=new_uuid)
    created: datetime = field(default_factory=now)
    updated_by: str | None = None
    updated: datetime | None = None

    @property
    def is_tag_owners(self) -> bool:
        return self.name.startswith("Tag '") and self.name.endswith("' owner permissions")


@dataclass(eq=False)
class OwnedObject:
    """A scan template, target group, managed credential, web app scan, web app template or shared collection."""

    id: int
    name: str
    owner: User
    settings: dict[str, Any] = field(default_factory=dict)  # By their names on the wire.
    # Who else has access, at a level in the spelling of the object's own routes. None stands for everyone.
    shares: dict[User | Group | None, Any] = field(default_factory=dict)
    in_trash: bool = False
    uuid: str = field(default_factory=new_uuid)
    created: datetime = field(default_factory=now)

    @property
    def scheduled(self) -> bool:
        return bool((self.settings.get("schedule") or {}).get("enabled"))


@dataclass(eq=False)
class Scan(OwnedObject):
    template: OwnedObject | None = None
    # Each has a category, a type, an id and a summary. One that is embedded in the scan has ad_hoc and a password.
    credentials: list[dict[str, Any]] = field(default_factory=list)
    audits: list[str] = field(default_factory=list)
    plugins: dict[str, str] = field(default_factory=dict)  # Each family's status.

    @property
    def scheduled(self) -> bool:
        return bool(self.settings.get("enabled") and (self.settings.get("rrules") or self.settings.get("triggers")))


@dataclass(eq=False)
class Job:
    """An update that Tenable has accepted, and carries out a little later."""

    work: Callable[[], bool]  # Says whether it succeeded.
    requests_to_wait: int = 2
    succeeded: bool | None = None


@dataclass(frozen=True)
class Party:
    """The actor or target of an event, as it was at the time."""

    id: str | None = None
    name: str | None = None
    type: str | None = None

    @classmethod
    def of(cls, thing: User | Group | Role | Permission | None) -> Party:
        if thing is None:
            return cls()
        return cls(thing.uuid, thing.username if isinstance(thing, User) else thing.name, type(thing).__name__)


@dataclass(eq=False)
class Event:
    action: str
    actor: Party
    target: Party
    received: datetime
    fields: dict[str, str]
    is_failure: bool
    id: str = field(default_factory=lambda: uuid4().hex)
