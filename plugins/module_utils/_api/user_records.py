# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""A user, from any of the shapes in which Tenable sends one."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from datetime import datetime
from functools import lru_cache
from typing import Any

from .._times import from_wire
from .roles import ADMINISTRATOR, BASIC, Role, built_in, built_in_level
from .wire import ZERO_UUID, flag, text


@dataclass(frozen=True)
class TwoFactor:
    sms_enabled: bool = False
    email_enabled: bool = False
    sms_phone: str | None = None

    @property
    def enabled(self) -> bool:
        return self.sms_enabled or self.email_enabled


@dataclass(frozen=True)
class Authorizations:
    """The ways in which a user may sign in. None is unknown, or in a wish, "leave alone"."""

    api_permitted: bool | None = None
    password_permitted: bool | None = None
    saml_permitted: bool | None = None

    def known(self) -> dict[str, bool]:
        return {name: value for name, value in vars(self).items() if value is not None}


@dataclass(frozen=True)
class User:
    id: int
    uuid: str
    username: str
    role: Role
    enabled: bool
    login_name: str | None = None
    name: str | None = field(default=None, metadata={"wire": "name"})
    email: str | None = field(default=None, metadata={"wire": "email"})
    type: str | None = field(default=None, metadata={"wire": "type"})
    # Without All Users. None if the reply did not say.
    group_uuids: frozenset[str] | None = None
    locked: bool | None = None
    undeletable: bool = False
    last_login: datetime | None = None
    last_login_attempt: datetime | None = None
    last_api_access: datetime | None = None
    two_factor: TwoFactor | None = None
    authorizations: Authorizations = Authorizations()
    container_uuid: str | None = None

    @property
    def is_active_administrator(self) -> bool:
        return self.enabled and self.role.level == ADMINISTRATOR

    @property
    def can_sign_in(self) -> bool:
        """A way in that is not known counts as open."""
        return self.enabled and any(way is not False for way in vars(self.authorizations).values())

    @property
    def last_activity(self) -> datetime | None:
        """API use counts: a service account never logs in."""
        return max(filter(None, (self.last_login, self.last_api_access)), default=None)


# The attributes that are read with the user, and written with it, as they are.
WIRE_NAMES = {row.name: row.metadata["wire"] for row in fields(User) if row.metadata}


def is_reduced(wire: dict[str, Any]) -> bool:
    """Whether this is the four-field record that a non-administrator's key gets."""
    return "username" in wire and "uuid" in wire and "permissions" not in wire and "enabled" not in wire


def parse_user(wire: dict[str, Any]) -> User:
    groups = wire.get("group_uuids")
    two_factor = wire.get("two_factor")
    enabled = flag(wire["enabled"])
    if enabled is None:
        raise KeyError("enabled")
    return User(
        id=int(wire["id"]),
        uuid=text(wire["uuid"]),
        username=text(wire["username"]),
        role=_role(wire),
        enabled=enabled,
        login_name=wire.get("user_name"),
        group_uuids=None if groups is None else frozenset(groups) - {ZERO_UUID},
        locked=None if wire.get("lockout") is None else wire["lockout"] not in (0, "0"),
        undeletable=bool(flag(wire.get("undeletable"))),
        last_login=from_wire(wire.get("lastlogin") or wire.get("last_login")),
        last_login_attempt=from_wire(wire.get("last_login_attempt")),
        last_api_access=from_wire(wire.get("last_apikey_access")),
        two_factor=_two_factor(two_factor) if two_factor else None,
        authorizations=_authorizations(wire.get("api_permitted"), wire.get("ui_permitted"), wire.get("ui_saml_only")),
        container_uuid=wire.get("container_uuid"),
        **{name: wire[key] for name, key in WIRE_NAMES.items() if wire.get(key, "") != ""},
    )


def _role(wire: dict[str, Any]) -> Role:
    level = int(wire["permissions"])
    # A user with a custom role shows as Basic in `permissions`.
    for held in wire.get("rbac_roles") or ():
        named = built_in_level(held["name"])
        # A custom role may be called "Standard User", but its holder does not have Standard's level.
        if named is None or (level == BASIC and named != BASIC):
            return Role(held["name"], None, text(held["uuid"]))
        return built_in(level, held.get("uuid"))
    uuid = wire.get("role_uuid")
    if uuid and level == BASIC:
        # Basic or custom: only the list of roles can tell, and gives it its name.
        return Role(uuid, None, uuid)
    return built_in(level, uuid or None)


def _two_factor(wire: dict[str, Any]) -> TwoFactor:
    is_on = flag(wire.get("enabled")) is not False
    return TwoFactor(
        sms_enabled=is_on and bool(flag(wire.get("sms_enabled"))),
        email_enabled=is_on and bool(flag(wire.get("email_enabled"))),
        sms_phone=wire.get("sms_phone") or None,
    )


@lru_cache(maxsize=64)
def _authorizations(*flags: object) -> Authorizations:
    """What the user list gives away. Whether someone with a password may also use SAML, it does not say."""
    api, ui, saml_only = map(flag, flags)
    if ui is False:
        return Authorizations(api, False, False)
    if ui is None or saml_only is None:
        return Authorizations(api)
    return Authorizations(api, False, True) if saml_only else Authorizations(api, True)
