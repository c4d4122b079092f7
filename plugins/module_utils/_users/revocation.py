# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""End an account's API keys. No route deletes keys, so new ones take their place, and nobody reads those."""

from __future__ import annotations

from .._api.api_keys import end_keys
from .._api.user_records import User
from .._plan.change import Change, Impact, differences
from .._plan.gate import Gate, refused


def revocation(user: User) -> Change:
    """Tenable does not say whether an account has keys, so this is always a change."""
    fields = differences({"keys": "any"}, {"keys": "revoked"})
    return Change("api_keys", user.username, "delete", user.uuid, fields, impacts=[Impact(user, user)])


def revoke_keys(gate: Gate, user: User) -> None:
    own = gate.directory.own_uuid
    if own == user.uuid or (own is None and user.is_active_administrator):
        why = "it is the key's own account" if own else "Tenable does not say whose key is in use"
        raise refused([f"Refusing to revoke the keys of {user.username}: {why}. Use another administrator's key."])
    gate.write(revocation(user), lambda: end_keys(gate.run.client, user))
