# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Every failure that the collection can explain. Anything else is a bug."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import Any, TypeVar

E = TypeVar("E", bound="TenableError")
T = TypeVar("T")


class Topic(Enum):
    """What Tenable complains of. It has no error codes, so this is read from its words."""

    DUPLICATE = auto()
    DOMAIN = auto()
    OVERLAP = auto()
    PASSWORD = auto()


class TenableError(Exception):
    """A failure whose message names the cause and the next step.

    ``details`` are further keys for the task's result. The message is for people: code goes by the type and the fields.
    """

    # Tenable's own complaint, without our words.
    said = ""
    topics: frozenset[Topic] = frozenset()
    # The options at fault, the likeliest first, and the item if that is a list.
    options: tuple[str, ...] = ()
    item: str | None = None
    # The single problems, if this error reports several.
    parts: Sequence[TenableError] = ()

    def __init__(self, msg: str, status: int | None = None, request_id: str | None = None, **details: Any) -> None:
        super().__init__(msg)
        self.msg = msg
        self.status = status
        self.request_id = request_id
        self.details = details

    def reworded(self, msg: str, kind: type[TenableError] | None = None) -> TenableError:
        """The same failure, explained by a caller that knows more, and perhaps of a more exact ``kind``."""
        error = (kind or type(self))(msg, self.status, self.request_id, **self.details)
        error.said, error.topics = self.said, self.topics
        return error

    def about(self: E, *options: str, item: str | None = None) -> E:
        self.options, self.item = options, item
        return self


class InputError(TenableError):
    """The task's options are wrong."""

    @classmethod
    def listing(cls, problems: Sequence[str | TenableError]) -> InputError:
        parts = [InputError(problem) if isinstance(problem, str) else problem for problem in problems]
        texts = [part.msg for part in parts]
        lines = "\n- ".join([f"{len(texts)} problems to correct; nothing was changed:", *texts])
        error = cls(texts[0] if len(texts) == 1 else lines, errors=texts)
        error.parts = parts
        return error


class UnknownNameError(InputError):
    """A user, group or role was named that the tenant does not have."""


class RefusedError(TenableError):
    """A guard stopped the task."""


class StorageError(TenableError):
    """A local file could not be read or written."""

    # What is wrong with a file that cannot be used, without its path or the advice.
    fault = ""

    @classmethod
    def unusable(cls, path: str, fault: str, advice: str = "") -> StorageError:
        error = cls(f"{path} {fault}. {advice}".rstrip())
        error.fault = fault
        return error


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


def attempt(step: Callable[[], T]) -> T | TenableError:
    """The result or the failure, for a step that the run can go on without. Dead keys still stop it."""
    try:
        return step()
    except AuthenticationError:
        raise
    except TenableError as error:
        return error
