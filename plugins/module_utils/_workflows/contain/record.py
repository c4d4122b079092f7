# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""One file for each contained account. A later run keeps its roles and events, and renews its findings."""

from __future__ import annotations

import re
from typing import Any

from ..._api.roles import BASIC, Role
from ..._api.user_records import User
from ..._errors import StorageError
from ..._files import account_file, prepare_folder, read_document, versioned, write_document
from ..._times import to_iso, utc_now
from ..offboard.evidence import merged

_KIND, _VERSION = "containment", 1


class Record:
    """A file that cannot be read is never replaced, and neither that nor a failed write stops the containment."""

    def __init__(self, folder: str, tenant_id: str, user: User, ordinary: Role | None, check_mode: bool) -> None:
        """``ordinary`` is the role that the account has without a loan, or None if that could not be read."""
        self._folder, self._check_mode = folder, check_mode
        self.path = account_file(folder, user.username, user.uuid)
        self.failure: StorageError | None = None
        self._is_readable, earlier = True, {}
        try:
            earlier = _read(self.path)
        except StorageError as error:
            self.failure, self._is_readable = error, False
        account = {"tenant": tenant_id, "username": user.username, "uuid": user.uuid, "email": user.email}
        self.content = versioned(_KIND, _VERSION, {**earlier, **account, **_roles(earlier, user, ordinary)})

    def save(self, **news: Any) -> None:
        # The events go last, where they do not bury the findings.
        activity = merged(self.content.pop("activity", []), news.pop("activity", []))
        self.content.update(news, activity=activity)
        if not self._is_readable:
            return
        try:
            prepare_folder(self._folder, "dir", self._check_mode)
            if not self._check_mode:
                write_document(self.path, _KIND, _VERSION, self.content)
            self.failure = None
        except StorageError as error:
            self.failure = error


def _read(path: str) -> dict[str, Any]:
    document = read_document(path, _KIND, _VERSION)
    if document is None:
        return {}
    found, activity = document.get("found"), document.get("activity")
    is_whole = isinstance(found, list) and isinstance(activity, list) and "previous_role" in document
    if not (is_whole and all(isinstance(each, dict) and {"at", "role", "lent"} <= each.keys() for each in found or ())):
        raise StorageError(f"{path} is damaged: a field is missing or wrong. Restore it, or move it away.")
    return document


def _roles(earlier: dict[str, Any], user: User, ordinary: Role | None) -> dict[str, Any]:
    """Each role that the account was found with, and the one to give back.

    A recorded role is replaced only if the account is enabled and above Basic, which shows that it was given back.
    """
    found, is_basic = earlier.get("found", []), user.role.level == BASIC
    is_known = earlier.get("previous_role") is not None
    if (user.enabled or not is_basic) and not (found and found[-1]["role"] == user.role.name):
        is_lent = ordinary and not ordinary.same_as(user.role)
        found = [*found, {"at": to_iso(utc_now()), "role": user.role.name, "lent": is_lent}]
    if is_known and (is_basic or not user.enabled):
        return {"found": found}
    if is_basic and not user.enabled:
        return {"found": found, "previous_role": None, "role_to_give_back": None}
    option = ordinary and (ordinary.uuid if ordinary.level is None else re.sub(r"\W", "_", ordinary.name.lower()))
    return {"found": found, "previous_role": user.role.name, "role_to_give_back": option}
