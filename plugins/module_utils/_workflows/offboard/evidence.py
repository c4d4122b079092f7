# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""One file for each leaver: who the account was, and what it had. It only ever grows."""

from __future__ import annotations

import fcntl
import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from ..._errors import StorageError
from ..._files import account_file, prepare_folder, read_document, versioned, write_document
from ..._names import fold
from ..._times import from_iso

_KIND, _VERSION = "evidence", 1
_FIELDS: dict[str, Any] = {
    "tenant": str,
    "account": dict,
    "requested_as": list,
    "deleted_at": (str, type(None)),
    "audit": dict,
}

Document = dict[str, Any]


@dataclass(frozen=True)
class Evidence:
    path: str
    document: Document

    @property
    def uuid(self) -> str:
        return str(self.document["account"]["uuid"])

    @property
    def username(self) -> str:
        return str(self.document["account"]["username"])

    @property
    def disabled_at(self) -> datetime:
        return from_iso(self.document["disabled_at"])

    @property
    def access_ended(self) -> Document:
        """For a file of an earlier release, all that it shows: the last use, and that the account was disabled."""
        account = self.document["account"]
        used = max(filter(None, (account.get("last_login"), account.get("last_api_access"))), default=None)
        return self.document.get("access_ended") or ended_between(used, self.document["disabled_at"], None)

    @property
    def earlier_offboardings(self) -> list[Document]:
        return list(self.document.get("earlier_offboardings") or ())

    @property
    def unconfirmed_comebacks(self) -> list[Document]:
        return [each["came_back"] for each in self.earlier_offboardings if not each["came_back"]["confirmed_at"]]

    @property
    def entries(self) -> set[str]:
        """The entries that mean this account."""
        requested = set(self.document["requested_as"]) - set(self.document.get("lapsed") or ())
        return {fold(self.username), fold(self.uuid), *requested}

    def pins_by_email(self, entry: str) -> bool:
        return fold(entry) not in (fold(self.username), fold(self.uuid))

    def versioned(self) -> Document:
        """As the file has it."""
        return versioned(_KIND, _VERSION, self.document)


def ended_between(not_before: str | None, not_after: str | None, last_logged_change: str | None) -> Document:
    known = "between" if not_before else "unknown"
    return {"known": known, "not_before": not_before, "not_after": not_after, "last_logged_change": last_logged_change}


def is_whole(document: Document) -> bool:
    evidence = Evidence("", document)
    try:
        has_fields = all(isinstance(document[name], kind) for name, kind in _FIELDS.items())
        has_comebacks = all({"found_at", "was_enabled", "last_used"} <= set(c) for c in evidence.unconfirmed_comebacks)
        return bool(has_fields and has_comebacks and evidence.entries and evidence.disabled_at)
    except (KeyError, TypeError, ValueError, AttributeError):
        return False


class EvidenceFolder:
    """The evidence that earlier runs left about this tenant."""

    def __init__(self, folder: str, tenant_id: str, check_mode: bool) -> None:
        self.tenant_id = tenant_id
        self.damaged: list[str] = []
        self._folder, self._check_mode = folder, check_mode
        self._by_uuid: dict[str, Evidence] = {}
        self._by_entry: dict[str, list[Evidence]] = {}
        try:
            names = sorted(name for name in os.listdir(folder) if "--" in name and name.endswith(".json"))
        except OSError:
            names = []
        for path in (os.path.join(folder, name) for name in names):
            try:
                document = _read(path)
            except StorageError as error:
                self.damaged.append(error.msg)
                continue
            if document and document["tenant"] == tenant_id:
                self._index(Evidence(path, document))

    def __iter__(self) -> Iterator[Evidence]:
        return iter(self._by_uuid.values())

    def _index(self, evidence: Evidence) -> Evidence:
        self._by_uuid[evidence.uuid] = evidence
        for entry in evidence.entries:
            self._by_entry.setdefault(entry, []).append(evidence)
        return evidence

    def of(self, uuid: str) -> Evidence | None:
        return self._by_uuid.get(uuid)

    def document_of(self, uuid: str) -> Document:
        return self._by_uuid[uuid].document if uuid in self._by_uuid else {}

    def adopt(self, document: Document) -> Evidence:
        """Go on from the evidence in another run's result, unless this folder has its own."""
        username, uuid = document["account"]["username"], document["account"]["uuid"]
        return self.of(uuid) or self._index(Evidence(account_file(self._folder, username, uuid), document))

    def pinned_by(self, entry: str) -> list[Evidence]:
        """The accounts that this entry has meant before, the latest first."""
        return sorted(self._by_entry.get(fold(entry), ()), key=lambda evidence: evidence.disabled_at, reverse=True)

    def update(self, username: str, uuid: str, change: Callable[[Document], Document]) -> Evidence:
        """Change an account's file as it is now, which is empty if there is none. A damaged file is never replaced."""
        known = self._by_uuid.get(uuid)
        path = known.path if known else account_file(self._folder, username, uuid)
        with self._alone():
            stored = _read(path)
            remembered = known.document if known else {}
            document = change(remembered if stored is None or self._check_mode else stored)
            if document != stored and not self._check_mode:
                write_document(path, _KIND, _VERSION, document)
        self._by_uuid[uuid] = Evidence(path, document)
        return self._by_uuid[uuid]

    @contextmanager
    def _alone(self) -> Iterator[None]:
        """Lock the folder itself, which is all that two containers or two OS users may have in common."""
        prepare_folder(self._folder, "evidence_dir", self._check_mode)
        with ExitStack() as stack:
            # In check mode the folder may not exist, and some network file systems cannot lock one.
            with suppress(OSError):
                descriptor = os.open(self._folder, os.O_RDONLY)
                stack.callback(os.close, descriptor)
                fcntl.flock(descriptor, fcntl.LOCK_EX)
            yield


def _read(path: str) -> Document | None:
    document = read_document(path, _KIND, _VERSION)
    if document is not None and not is_whole(document):
        raise StorageError(f"{path} is damaged: a field is missing or wrong. Restore it, or move it away.")
    return document


def merged(earlier: Any, later: Any) -> Any:
    """All that two audits found. A list keeps each item once, as first seen; of two plain values the first stands."""
    if isinstance(earlier, dict) and isinstance(later, dict):
        # An earlier release's file gains a member only when there is something to say in it.
        keys = [*earlier, *(key for key in later if later[key] and key not in earlier)]
        return {key: merged(earlier.get(key), later.get(key)) for key in keys}
    if isinstance(earlier, list) and isinstance(later, list):
        seen = {_identity(item) for item in earlier}
        return earlier + [item for item in later if _identity(item) not in seen]
    return later if earlier is None else earlier


def _identity(item: Any) -> str:
    return str(item.get("id", item.get("uuid", item.get("group"))) if isinstance(item, dict) else item)
