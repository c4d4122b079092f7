# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Every failure that the collection can explain. Anything else is a bug."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any


class TenableError(Exception):
    """A failure whose message names the cause and the next step.

    ``details`` are further keys for the task's result. ``said`` is Tenable's own complaint, without our words.
    """

    said = ""

    def __init__(self, msg: str, status: int | None = None, request_id: str | None = None, **details: Any) -> None:
        super().__init__(msg)
        self.msg = msg
        self.status = status
        self.request_id = request_id
        self.details = details

    def reworded(self, msg: str, kind: type[TenableError] | None = None) -> TenableError:
        """The same failure, explained by a caller that knows more, and perhaps of a more exact ``kind``."""
        error = (kind or type(self))(msg, self.status, self.request_id, **self.details)
        error.said = self.said
        return error


class InputError(TenableError):
    """The task's options are wrong."""

    @classmethod
    def listing(cls, problems: Sequence[str]) -> InputError:
        if len(problems) == 1:
            return cls(problems[0], errors=list(problems))
        lines = "\n".join(f"- {problem}" for problem in problems)
        return cls(f"{len(problems)} problems to correct; nothing was changed:\n{lines}", errors=list(problems))


class UnknownNameError(InputError):
    """A user, group or role was named that the tenant does not have."""


class RefusedError(TenableError):
    """A guard stopped the task."""


class StorageError(TenableError):
    """A local file could not be read or written."""


class AuthenticationError(TenableError):
    """Tenable answered 401: no further request can succeed."""


class ForbiddenError(TenableError):
    """The key's role does not allow the request."""


class RejectedError(TenableError):
    """Tenable understood the request and turned it down, so it had no effect."""


class UnreachableError(TenableError):
    """The request never got to Tenable's API, so it had no effect."""


class BrokenReplyError(TenableError):
    """No usable reply came. A write may or may not have taken effect."""
