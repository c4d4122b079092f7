# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The fields of a roster entry, and the headers that people and directories give them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache

from . import cells

CellReader = Callable[[str], object]

# Each field's reader, and the headers it is known by besides its own name. Left out on purpose: sAMAccountName (not
# a Tenable username), memberOf (the directory's groups, not Tenable's), type and userType, and phone numbers.
_FIELDS: dict[str, tuple[CellReader, str]] = {
    "username": (cells.read_username, "userprincipalname upn login loginname userlogonname oktausername"),
    "state": (cells.read_state, ""),
    "name": (cells.read_text, "displayname fullname"),
    "first_name": (cells.read_text, "givenname"),
    "last_name": (cells.read_text, "surname sn familyname"),
    "email": (cells.read_text, "mail emailaddress primaryemail workemail"),
    "role": (cells.read_role, "permissions roles userrole tenablerole"),
    "enabled": (cells.read_enabled, "accountenabled isenabled active isactive status accountstatus userstatus"),
    "account_type": (cells.read_keyword, ""),
    "password": (cells.read_password, ""),
    "require_password_change": (cells.read_boolean, ""),
    "update_password": (cells.read_keyword, ""),
    "groups": (cells.read_names, "group usergroups tenablegroups"),
    "groups_mode": (cells.read_keyword, ""),
    "api_permitted": (cells.read_boolean, ""),
    "password_permitted": (cells.read_boolean, ""),
    "saml_permitted": (cells.read_boolean, ""),
    "mfa_required": (cells.read_boolean, "requiremfa"),
    "two_factor.enabled": (cells.read_boolean, "twofactor"),
    "two_factor.sms_enabled": (cells.read_boolean, "smsenabled"),
    "two_factor.email_enabled": (cells.read_boolean, ""),
    "two_factor.sms_phone": (cells.read_phone, "smsphone"),
    "successor": (cells.read_text, ""),
    "waive": (cells.read_names, ""),
}
# Headers that give `enabled` in a form of their own.
_ENABLED_READERS: dict[str, CellReader] = {
    **dict.fromkeys(
        ("disabled", "isdisabled", "accountdisabled", "inactive", "suspended", "blocksignin", "blockcredential"),
        cells.read_disabled,
    ),
    "useraccountcontrol": cells.read_account_control,
}
# Exports carry these beside a better column for the same field. Any other pair is ambiguous.
SECOND_CHOICES = {
    "loginname": {"username"},
    "name": {"displayname", "fullname"},
    "sn": {"surname"},
    "emailaddress": {"mail"},
    "permissions": {"role"},
    "roles": {"role", "permissions"},
    "useraccountcontrol": {"enabled"},
}
FIELDS = tuple(_FIELDS)


@lru_cache(maxsize=1024)
def header_key(header: str) -> str:
    """Reduce a header to what is left when case, spacing, punctuation and an export's decoration are ignored."""
    text = unicodedata.normalize("NFKC", header).casefold().strip()
    # Entra's bulk template labels accountEnabled "Block sign in", where Yes means disabled.
    if text.startswith("block sign in"):
        return "blocksignin"
    attribute = re.fullmatch(r"[^\[]+\[(\w+)\](?: required)?", text)
    if attribute and attribute[1] in ("userprincipalname", "displayname", "givenname", "surname", "mail"):
        return attribute[1]
    text = re.sub(r"^profile\.|^user\.(?!name$)|\((?:required|optional|y/n|yes/no|true/false)\)$", "", text)
    return "".join(filter(str.isalnum, text)) or text


FIELD_NAMED = {
    **{header_key(field): field for field in FIELDS},
    "permissions": "role",
    "twofactor": "two_factor.enabled",
    "smsphone": "two_factor.sms_phone",
}
FIELD_OF_HEADER = {
    **FIELD_NAMED,
    **{key: field for field, (_reader, keys) in _FIELDS.items() for key in keys.split()},
    **dict.fromkeys(_ENABLED_READERS, "enabled"),
}


def reader_for(field: str, key: str) -> CellReader:
    if field == "enabled" and key in _ENABLED_READERS:
        return _ENABLED_READERS[key]
    return _FIELDS[field][0]
