# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The copy of each configuration that is written before the object is."""

from __future__ import annotations

import glob
import hashlib
import json
import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from ..._api.configurations import Transfer
from ..._api.user_records import User
from ..._errors import StorageError
from ..._files import prepare_folder, read_document, safe_file_name, write_document
from ..._run import Run
from ..._times import to_iso, utc_now
from ..._users.receipts import state_folder
from .comparison import masked

_KIND, _VERSION = "handover", 1
UNCHECKED = "unchecked"


@dataclass(frozen=True)
class Saved:
    path: str
    content: dict[str, Any]

    def mark(self, state: str) -> None:
        write_document(self.path, _KIND, _VERSION, {**self.content, "state": state})


def save(folder: str, kind: str, transfer: Transfer, found: dict[str, Any]) -> Saved:
    """Named by its content, so that a second try never replaces the copy from before the first."""
    configuration = masked(found)
    digest = hashlib.sha256(json.dumps(configuration, sort_keys=True).encode()).hexdigest()[:32]
    name = safe_file_name(f"{kind}-{transfer.item.id}-{digest}")
    people = {"owner": transfer.giver, "successor": transfer.taker}
    content = {
        "kind": kind,
        "id": transfer.item.id,
        "name": transfer.item.name,
        **{part: {"username": user.username, "uuid": user.uuid} for part, user in people.items()},
        "saved_at": to_iso(utc_now()),
        "folder": transfer.wanted.folder,
        "configuration": configuration,
    }
    saved = Saved(os.path.join(folder, f"{name}.json"), content)
    saved.mark(UNCHECKED)
    return saved


class Copies:
    """They are kept under state_dir, or in an offboarding's own folder, to which state_dir then holds a link."""

    def __init__(self, run: Run, tenant_id: str, folder: str | None) -> None:
        self._state = state_folder(run, tenant_id, "handover")
        self._folder = os.path.abspath(folder or self._state)

    def folder_of(self, user: User) -> str:
        return os.path.join(self._folder, safe_file_name(user.uuid))

    def link_from_state(self) -> None:
        """Lets tenable_user_objects, which knows no evidence_dir, find what an offboarding did not read back."""
        name = hashlib.sha256(os.fsencode(self._folder)).hexdigest()[:16]
        # An offboarding needs no state_dir that can be written.
        with suppress(OSError, StorageError):
            prepare_folder(self._state, "state_dir", check_mode=False)
            os.symlink(self._folder, os.path.join(self._state, f"offboard-{name}"))

    def unchecked(self, user: User) -> Iterator[Saved]:
        """The copies of objects that a run wrote, or was about to write, and did not read back."""
        roots = [self._folder, self._state, *glob.glob(os.path.join(glob.escape(self._state), "offboard-*"))]
        for root in dict.fromkeys(map(os.path.realpath, roots)):
            for path in sorted(glob.glob(os.path.join(glob.escape(root), safe_file_name(user.uuid), "*.json"))):
                content = read_document(path, _KIND, _VERSION)
                if content and content.get("state") == UNCHECKED:
                    yield Saved(path, content)
