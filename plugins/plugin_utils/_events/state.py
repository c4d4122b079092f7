# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The last snapshot, kept in a file between runs."""

from __future__ import annotations

import hashlib
import json
import os
from typing import Any

from ...module_utils._api.groups import Group
from ...module_utils._errors import StorageError
from ...module_utils._files import prepare_folder, read_document, write_document
from .snapshot import Account, Snapshot

_KIND, _VERSION = "user_changes", 1


def load_state(path: str) -> Snapshot | None:
    """None if there is no file yet. One that cannot be used is an error, and is left as it is."""
    document = read_document(path, _KIND, _VERSION)
    prepare_folder(os.path.dirname(path), "state_file")
    if document is None:
        return None
    # A user who is missing or altered here would become an event that never happened.
    if document.pop("sha256", None) != _checksum(document):
        raise StorageError(
            f"{path} is damaged: its content does not match its checksum. Restore it, or move it away to start "
            "from a new baseline."
        )
    accounts = {
        uuid: Account(stored["fields"], frozenset(stored["group_uuids"]), stored["role_level"])
        for uuid, stored in document["users"].items()
    }
    groups = {uuid: Group(stored["id"], uuid, stored["name"]) for uuid, stored in document["groups"].items()}
    return Snapshot(document["tenant_id"], accounts, groups)


def save_state(path: str, snapshot: Snapshot) -> None:
    content = {
        "tenant_id": snapshot.tenant_id,
        "users": {
            uuid: {**vars(account), "group_uuids": sorted(account.group_uuids)}
            for uuid, account in snapshot.accounts.items()
        },
        "groups": {uuid: {"id": group.id, "name": group.name} for uuid, group in snapshot.groups.items()},
    }
    write_document(path, _KIND, _VERSION, {"sha256": _checksum(content), **content})


def _checksum(content: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()
