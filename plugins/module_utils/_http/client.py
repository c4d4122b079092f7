# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Requests that are paced, retried where that is safe, and honest about what they wrote."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from types import FunctionType
from typing import Any, TypeVar

from .._errors import BrokenReplyError, RejectedError, TenableError, Topic, UnreachableError
from .connection import Connection
from .replies import interpret
from .retry import MAX_ATTEMPTS, Clock, backoff, seconds_until_reset, with_jitter
from .shared_reads import SharedReads
from .throttle import WINDOW, Throttle, new_ticket
from .transport import Reply, Transport

T = TypeVar("T")
Query = Mapping[str, Any]

SYSTEM_CLOCK = Clock()
_READ_BACK_WAITS = (0.25, 1.0)
_NO_TIME = 0.01


def _as_is(content: Any) -> Any:
    return content


@dataclass
class _Call:
    """One logical request, over all its attempts."""

    method: str
    path: str
    query: Query | None = None
    body: Any = None
    parse: Callable[[Any], Any] = _as_is
    ticket: str = field(default_factory=new_ticket)
    waited: float = 0.0
    failures: int = 0
    # An attempt got no usable reply, so it may have been carried out.
    in_doubt: bool = False
    # What it was to make turned out to be there already.
    by_another: bool = False
    # The username to act as.
    as_user: str | None = None
    # The Location header of the last reply.
    location: str | None = None


class Client:
    """A session with one tenant. It may be shared between threads.

    A ``parse`` function turns a reply's JSON into records. If it raises BrokenReplyError, or what Python raises
    over data of the wrong shape, the reply counts as broken.
    """

    def __init__(self, connection: Connection, clock: Clock | None = None, reads: SharedReads | None = None) -> None:
        self._reads = reads
        self.connection = connection
        self.clock = clock or SYSTEM_CLOCK
        # True once a write has, or may have, taken effect.
        self.wrote = False
        # The UUID of the tenant that the keys belong to, once a reply has shown it.
        self.tenant: str | None = None
        self.requests_sent = 0
        self._deadline = math.inf
        self._permit = threading.local()
        self._throttle = Throttle(connection, self.clock)
        # Most items of a loop send nothing, so theirs is made when it is needed.
        self._transport = None if reads else Transport(connection)

    def with_keys(self, access_key: str, secret_key: str) -> Client:
        """A session as another user, which may write whenever this one may."""
        other = Client(replace(self.connection, access_key=access_key, secret_key=secret_key), self.clock)
        other._permit = self._permit
        return other

    def close(self) -> None:
        if self._transport:
            self._transport.close()

    @contextmanager
    def deadline(self, seconds: float) -> Iterator[None]:
        """No wait lasts beyond this time from now. A request that would start later raises UnreachableError."""
        outer = self._deadline
        self._deadline = min(outer, self.clock.now() + seconds)
        try:
            yield
        finally:
            self._deadline = outer

    @contextmanager
    def writes_allowed(self) -> Iterator[list[str]]:
        """For the gate alone. Yields the paths that this thread has written to, or may have."""
        outer = self._written
        self._permit.written = []
        try:
            yield self._permit.written
        finally:
            if outer is not None:
                outer += self._permit.written
            self._permit.written = outer

    @property
    def _written(self) -> list[str] | None:
        return getattr(self._permit, "written", None)

    @property
    def has_used_shared_reads(self) -> bool:
        return bool(self._reads and self._reads.was_used)

    def get(
        self,
        path: str,
        parse: Callable[[Any], T],
        query: Query | None = None,
        as_user: str | None = None,
        is_shared: bool = True,
    ) -> T:
        fetch = partial(self._persist, _Call("GET", path, query, None, parse, as_user=as_user))
        # What a write is built from is read afresh.
        is_shared = is_shared and self._written is None
        # A parser that holds values of its caller's may make something else of the same reply.
        if self._reads and is_shared and isinstance(parse, FunctionType) and not parse.__closure__:
            fetch = partial(self._reads.read, (self.connection, path, repr(query), as_user, parse.__code__), fetch)
        result: T = fetch()
        return result

    def require_fresh_reads(self) -> None:
        """For a step that must not rest on what an earlier item of a loop read. If it does, the item starts again."""
        if self._reads:
            self._reads.require_fresh()

    def search(self, path: str, body: Any, parse: Callable[[Any], T], query: Query | None = None) -> T:
        """A POST that only reads."""
        result: T = self._persist(_Call("POST", path, query, body, parse))
        return result

    def write(
        self,
        method: str,
        path: str,
        body: Any = None,
        query: Query | None = None,
        took_effect: Callable[[], bool] | None = None,
    ) -> Any:
        """A write that does no harm when repeated. Returns the reply's JSON, if there is any.

        If an attempt was left in doubt and none succeeded, ``took_effect`` settles it by reading the tenant.
        """
        call = _Call(method, path, query, body)
        with self._writing(call):
            try:
                return self._persist(call)
            except TenableError as error:
                if call.in_doubt and method == "DELETE" and isinstance(error, RejectedError) and error.status == 404:
                    # The 404 may be about something else that the request names, such as a successor.
                    if took_effect and self._is_disproved(call, took_effect):
                        raise
                    return None
                if call.in_doubt and took_effect and self._look_up(call, took_effect, error):
                    return None
                raise

    def replace(self, path: str, body: Any, as_user: str | None = None) -> tuple[Any, str | None]:
        """One PUT, never sent again once it may have arrived. Returns the reply's JSON and its Location."""
        call = _Call("PUT", path, None, body, as_user=as_user)
        with self._writing(call):
            return self._persist(call, repeat_in_doubt=False), call.location

    def write_once(self, method: str, path: str, body: Any, parse: Callable[[Any], T]) -> T:
        """A write that is never sent again once it may have arrived."""
        call = _Call(method, path, None, body, parse)
        with self._writing(call):
            result: T = self._persist(call, repeat_in_doubt=False)
            return result

    def create(self, path: str, body: Any, parse: Callable[[Any], T], find: Callable[[], T | None]) -> tuple[T, bool]:
        """Make something exactly once. Returns it, and False if someone else made it first.

        After a lost reply or a complaint that may mean "duplicate", ``find`` looks for it.
        """
        call = _Call("POST", path, None, body, parse)
        sent_before = False
        with self._writing(call):
            while True:
                try:
                    return self._persist(call, repeat_in_doubt=False), True
                except BrokenReplyError as error:
                    sent_before = True
                    found = self._look_up(call, find, error)
                    if found is not None:
                        return found, True
                    self._back_off(call, error)
                except RejectedError as error:
                    if error.status != 409 and not (error.status == 400 and Topic.DUPLICATE in error.topics):
                        raise
                    # What is in the way may be the work of our earlier attempt, and not yet show.
                    call.in_doubt = sent_before
                    found = self._read_back(call, find)
                    if found is None:
                        raise
                    call.by_another = not sent_before
                    return found, sent_before

    def read_back(self, look: Callable[[], T]) -> T:
        """Look until the answer is truthy, a few times: a write may take a moment to show."""
        return self._read_back(_Call("GET", ""), look)

    def _read_back(self, call: _Call, look: Callable[[], T]) -> T:
        seen = look()
        for seconds in _READ_BACK_WAITS:
            if seen:
                break
            self._sleep(call, seconds)
            seen = look()
        return seen

    def _time_left(self, call: _Call) -> float:
        return max(0.0, min(self.connection.max_wait - call.waited, self._deadline - self.clock.now()))

    def _sleep(self, call: _Call, seconds: float) -> None:
        seconds = min(seconds, self._time_left(call))
        self.clock.sleep(seconds)
        call.waited += seconds

    @contextmanager
    def _writing(self, call: _Call) -> Iterator[None]:
        written = self._written
        if written is None:
            raise RuntimeError(f"{call.method} {call.path} did not come through the gate.")
        if self._reads:
            self._reads.before_write()
        try:
            yield
        except TenableError as error:
            if not call.in_doubt:
                raise
            self.wrote = True
            written.append(call.path)
            error.details["outcome_unknown"] = True
            raise error.reworded(f"{error.msg} The change may have taken effect.") from None
        if not call.by_another:
            self.wrote = True
            written.append(call.path)

    def _look_up(self, call: _Call, look: Callable[[], T], failure: TenableError) -> T:
        try:
            seen = self._read_back(call, look)
        except TenableError:
            raise failure from None
        call.in_doubt = False
        return seen

    def _is_disproved(self, call: _Call, took_effect: Callable[[], bool]) -> bool:
        try:
            return not self._read_back(call, took_effect)
        except TenableError:
            return False

    def _persist(self, call: _Call, repeat_in_doubt: bool = True) -> Any:
        while True:
            try:
                return self._attempt(call)
            except UnreachableError as error:
                self._back_off(call, error)
            except BrokenReplyError as error:
                call.in_doubt = True
                if not repeat_in_doubt:
                    raise
                self._back_off(call, error)

    def _back_off(self, call: _Call, error: TenableError) -> None:
        """Wait before the next attempt, or raise the error if there is to be none."""
        call.failures += 1
        if call.failures >= MAX_ATTEMPTS or self._time_left(call) < _NO_TIME:
            raise error
        self._sleep(call, with_jitter(backoff(call.failures)))
        if self.clock.now() >= self._deadline:
            raise error

    def _attempt(self, call: _Call) -> Any:
        reply = self._send_until_admitted(call)
        request = f"{call.method} {call.path}"
        content = interpret(reply, self.connection.url, request, self._secrets(call))
        try:
            return call.parse(content)
        except (BrokenReplyError, LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
            fault = error.msg if isinstance(error, BrokenReplyError) else "its shape is wrong"
            if isinstance(error, KeyError):
                fault = f"it lacks {error}"
            raise BrokenReplyError(
                f"The reply to {request} is not what Tenable Vulnerability Management sends: {fault}. "
                "Check the url, and run again.",
                reply.status,
                reply.request_id,
            ) from None

    def _send_until_admitted(self, call: _Call) -> Reply:
        refusals = 0
        self._transport = self._transport or Transport(self.connection)
        while True:
            with self._throttle.turn(call.ticket, self._time_left(call), self._deadline) as paused:
                call.waited += paused
                self.requests_sent += 1
                seconds = max(_NO_TIME, self._deadline - self.clock.now())
                headers = {"X-Impersonate": f"username={call.as_user}".encode()} if call.as_user else None
                reply = self._transport.send(call.method, call.path, call.query, call.body, seconds, headers)
                call.location = reply.headers.get("Location")
                asked = seconds_until_reset(reply.headers, self.clock.now())
                if reply.status != 429:
                    self._heed_warning(reply, asked)
                    return reply
                refusals += 1
                # A header that says 0 must not make this a busy loop.
                needed = max(asked, min(backoff(refusals), 1.0)) if asked is not None else backoff(refusals)
                left = self._time_left(call)
                if left < _NO_TIME or (asked or 0) > left:
                    # The others still hold back, but a wild header must not stop the next run for hours.
                    self._throttle.pause(min(needed, WINDOW))
                    raise self._rate_limited(call, reply, asked)
                # This request sits the pause out like the others, in its next turn.
                self._throttle.pause(with_jitter(needed))

    def _heed_warning(self, reply: Reply, asked: float | None) -> None:
        """Pause before the next request if this reply says that it would be refused."""
        is_spent = reply.headers.get("X-RateLimit-Remaining", "").strip() == "0"
        seconds = backoff(1) if is_spent and asked is None else asked
        if seconds and (is_spent or reply.status == 503):
            self._throttle.pause(with_jitter(min(seconds, WINDOW)))

    def _rate_limited(self, call: _Call, reply: Reply, asked: float | None) -> TenableError:
        demand = f", and Tenable asks for {round(asked, 1):g} s more" if asked else ""
        return RejectedError(
            f"Tenable's rate limit held back {call.method} {call.path} for {call.waited:.0f} s{demand}; max_wait is "
            f"{self.connection.max_wait:g} s. Run again later, lower rate_limit, or raise max_wait.",
            reply.status,
            reply.request_id,
        )

    def _secrets(self, call: _Call) -> list[str]:
        body = call.body if isinstance(call.body, dict) else {}
        passwords = [value for key, value in body.items() if key.endswith("password") and isinstance(value, str)]
        return [self.connection.access_key, self.connection.secret_key, *passwords]
