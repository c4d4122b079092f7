# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The table of a user's options. The argument spec, the entry parser, the planner and the views follow from it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields, replace
from dataclasses import field as dataclass_field
from typing import Any

from .._errors import InputError
from .._names import fold
from .terms import NO_EXPIRY, NO_PROVENANCE, Expiry, Provenance
from .values import ADDRESS, BOOLEAN, PASSWORD, PHONE, TEXT, Kind, list_of, one_of, read_values

LIST_MODES = ("add", "remove", "exact")
WAIVERS = ("no_successor", "web_app_scans", "unreadable")


def option(kind: Kind, attribute: str = "", compared_by: Callable[[Any], Any] = str, **spec: Any) -> Any:
    """A row. One that names an ``attribute`` of ``User`` needs no code of its own. ``spec`` is for Ansible."""
    row = {"kind": Kind(kind.read, {**kind.spec, **spec}), "profile": attribute and (attribute, compared_by)}
    return dataclass_field(default=None, repr=kind is not PASSWORD, metadata=row)


def kinds_of(table: type) -> dict[str, Kind]:
    return {row.name: row.metadata["kind"] for row in fields(table) if row.metadata}


def argument_spec(table: type) -> dict[str, dict[str, Any]]:
    return {name: kind.spec for name, kind in kinds_of(table).items()}


@dataclass(frozen=True)
class DesiredTwoFactor:
    enabled: bool | None = option(BOOLEAN)
    sms_enabled: bool | None = option(BOOLEAN)
    email_enabled: bool | None = option(BOOLEAN)
    sms_phone: str | None = option(PHONE)


def _two_factor(key: str, value: Any) -> DesiredTwoFactor:
    kinds = kinds_of(DesiredTwoFactor)
    if not isinstance(value, Mapping):
        raise InputError(f"{key} must be a dictionary with any of {', '.join(kinds)}.")
    wanted = DesiredTwoFactor(**read_values(value, kinds))
    if wanted.enabled is False and (wanted.sms_enabled or wanted.email_enabled):
        raise InputError(f"{key}: enabled is false, so sms_enabled and email_enabled cannot be true.")
    return wanted


TWO_FACTOR = Kind(_two_factor, {"type": "dict", "options": argument_spec(DesiredTwoFactor)})


@dataclass(frozen=True)
class DesiredUser:
    """What someone wants of one account. None always means "leave alone"."""

    username: str = option(TEXT, required=True)
    state: str | None = option(one_of("present", "absent"), default="present")
    name: str | None = option(TEXT, "name", compared_by=str.strip)
    email: str | None = option(ADDRESS, "email", compared_by=fold)
    role: str | None = option(TEXT, type="raw", aliases=["permissions"])
    enabled: bool | None = option(BOOLEAN)
    account_type: str | None = option(one_of("local", "ldap"), "type")
    password: str | None = option(PASSWORD)
    require_password_change: bool | None = option(BOOLEAN, no_log=False)
    update_password: str | None = option(one_of("on_create", "always"), default="on_create", no_log=False)
    groups: tuple[str, ...] | None = option(list_of(TEXT))
    groups_mode: str | None = option(one_of(*LIST_MODES), default="add")
    api_permitted: bool | None = option(BOOLEAN)
    password_permitted: bool | None = option(BOOLEAN, no_log=False)
    saml_permitted: bool | None = option(BOOLEAN)
    mfa_required: bool | None = option(BOOLEAN)
    two_factor: DesiredTwoFactor | None = option(TWO_FACTOR)  # noqa: RUF009
    successor: str | None = option(TEXT)
    waive: tuple[str, ...] | None = option(list_of(one_of(*WAIVERS)))
    expiry: Expiry = NO_EXPIRY
    provenance: Provenance = NO_PROVENANCE

    def filled_from(self, defaults: DesiredUser) -> DesiredUser:
        gaps = {key: value for key, value in vars(defaults).items() if value is not None and getattr(self, key) is None}
        if self.groups is not None:
            # A default mode goes with the default groups. On the entry's own it would hold for one run only.
            gaps.pop("groups_mode", None)
        return replace(self, **gaps) if gaps else self


# For each option that names one, the attribute of ``User`` and the form in which two values are compared.
PROFILE = {row.name: row.metadata["profile"] for row in fields(DesiredUser) if row.metadata.get("profile")}
