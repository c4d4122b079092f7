# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The folder that holds a tenant's latest review."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime

from ..._errors import StorageError
from ..._files import read_document, remove, write_private
from .comparison import Comparison, compare
from .graph import KIND, VERSION, Graph

# The order of writing. The next review compares with review.json, so that moves only once the rest is safe.
_FILES = {"html": "review.html", "csv": "users.csv", "json": "review.json"}


def content_of(path: str) -> bytes:
    """Empty for a file that is missing or unreadable, either of which calls for writing it."""
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError:
        return b""


class ReviewFolder:
    def __init__(self, path: str) -> None:
        self.path = os.path.abspath(path)
        self.files = {kind: os.path.join(self.path, name) for kind, name in _FILES.items()}
        self.was_changed = False
        # What the latest review was compared with.
        self._baseline = os.path.join(self.path, "earlier", _FILES["json"])
        self._compared_with: str | None = None

    def compare_with_earlier(self, current: Graph) -> tuple[Graph, Comparison] | None:
        """The latest review, and what has changed. Raises StorageError for one that must not be compared with.

        All the reviews of one day share a baseline, or the second would hide what the first had found.
        """
        latest = self._compare(self.files["json"], current)
        if latest and latest[0]["generated_at"][:10] == current["generated_at"][:10]:
            with suppress(StorageError):
                return latest[0], (self._compare(self._baseline, current) or latest)[1]
        return latest

    def _compare(self, path: str, current: Graph) -> tuple[Graph, Comparison] | None:
        earlier = read_document(path, KIND, VERSION)
        if earlier is None:
            return None
        tenant = earlier.get("tenant")
        try:
            if not isinstance(tenant, dict) or "id" not in tenant:
                raise ValueError("it names no tenant")
            if tenant["id"] != current["tenant"]["id"]:
                raise StorageError.unusable(path, f"is of another tenant, {tenant['id']}")
            comparison = compare(earlier, current)
        except ValueError as error:
            raise StorageError.unusable(path, f"is damaged: {error}") from None
        self._compared_with = path
        return earlier, comparison

    def content(self, kind: str) -> bytes:
        return content_of(self.files[kind])

    def set_aside(self, now: datetime) -> str:
        """Move the earlier review into a new subfolder, with its page and table, which may be the only good copy."""
        try:
            shelter = tempfile.mkdtemp(dir=self.path, prefix=f"set-aside-{now:%Y%m%d}-")
            self.was_changed = True
            for path in filter(os.path.lexists, self.files.values()):
                os.rename(path, os.path.join(shelter, os.path.basename(path)))
            if os.path.lexists(self._baseline):
                os.rename(self._baseline, os.path.join(shelter, "earlier-review.json"))
        except OSError as error:
            raise StorageError(
                f"Cannot set aside the earlier review in {self.path}: {error.strerror}. Move it away yourself."
            ) from None
        return shelter

    def write(self, contents: Mapping[str, bytes]) -> None:
        if self._compared_with is None and os.path.exists(self._baseline):
            remove(self._baseline)
        elif self._compared_with == self.files["json"]:
            write_private(self._baseline, self.content("json"))
        for kind, path in self.files.items():
            write_private(path, contents[kind])
            self.was_changed = True
