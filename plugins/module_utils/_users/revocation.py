# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""End an account's API keys. No route deletes keys, so new ones take their place, and nobody reads those."""

from __future__ import annotations

from .._api.api_keys import end_keys
from .._api.user_records import User
from .._plan.change import Change, Impact, differences
from .._plan.gate import Gate


def revocation(user: User, *cause: str) -> Change:
    """Tenable does not say whether an account has keys, so this is always a change."""
    fields, impact = differences({"keys": "any"}, {"keys": "revoked"}), Impact(user, user, loses=["the API keys"])
    return Change("api_keys", user.username, "delete", user.uuid, fields, cause, [impact])


def revoke_keys(gate: Gate, user: User, *cause: str) -> None:
    gate.write(revocation(user, *cause), lambda: end_keys(gate.run.client, user))
