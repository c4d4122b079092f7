# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""One exchange with the server, on ``requests``."""

from __future__ import annotations

import math
import os
import re
import traceback
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .._errors import BrokenReplyError, InputError, TenableError, UnreachableError
from .adapter import Watch, watched_adapter
from .connection import Connection, is_loopback
from .ledger import MAX_IN_FLIGHT

REQUESTS_IMPORT_ERROR: str | None = None
try:
    import requests
    from urllib3.exceptions import HTTPError, InsecureRequestWarning, MaxRetryError
except ImportError:
    REQUESTS_IMPORT_ERROR = traceback.format_exc()

VERSION = "1.2.0"
MAX_REPLY_BYTES = 128 * 2**20
# `timeout` bounds each silence. A reply that trickles in gets this many of them in all.
_TIMEOUTS_PER_REPLY = 4
# A socket cannot count much further.
_LONGEST_TIMEOUT = 1e6


@dataclass(frozen=True)
class Reply:
    status: int
    headers: Mapping[str, str]
    body: bytes

    @property
    def request_id(self) -> str | None:
        return self.headers.get("x-request-uuid")


class Transport:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._session = session = requests.Session()
        # Proxy and CA variables are read once, here. Beyond them the environment is not trusted, so .netrc is not used.
        verify = (connection.ca_path or True) if connection.validate_certs else False
        environment = session.merge_environment_settings(connection.url, {}, None, verify, None)
        session.trust_env = False
        session.verify = environment["verify"]
        if isinstance(session.verify, str) and not os.path.exists(session.verify):
            raise InputError(
                f"REQUESTS_CA_BUNDLE or CURL_CA_BUNDLE names {session.verify}, which does not exist. "
                "Correct the variable, or set ca_path."
            )
        if not connection.validate_certs:
            # It was asked for, and Ansible would show the module's standard error with every task.
            warnings.simplefilter("ignore", InsecureRequestWarning)
        session.proxies = safe_proxies(connection.url, dict(environment["proxies"]))
        # Otherwise requests reads the whole of a redirect, whatever its size, to prepare a request we never send.
        session.get_redirect_target = lambda resp: None  # type: ignore[method-assign]
        self._watch = Watch()
        for scheme in ("http://", "https://"):
            session.mount(scheme, watched_adapter(requests.adapters.HTTPAdapter, self._watch, MAX_IN_FLIGHT))
        session.headers.update(
            {
                "Accept": "application/json",
                # Older versions of urllib3 inflate a chunk whole, and of the codings only gzip has a modest worst case.
                "Accept-Encoding": "gzip",
                "User-Agent": f"Integration/1.0 (AccessOps; accessops.tenable; Build/{VERSION})",
                "X-ApiKeys": f"accessKey={connection.access_key};secretKey={connection.secret_key}",
            }
        )

    def close(self) -> None:
        self._session.close()

    def send(
        self,
        method: str,
        path: str,
        query: Mapping[str, Any] | None,
        body: Any,
        seconds: float = math.inf,
        headers: Any = None,
    ) -> Reply:
        """``seconds`` is a limit of the caller's, beside the connection's timeout."""
        self._watch.failed_to_connect = False
        self._watch.reply_seconds = min(_TIMEOUTS_PER_REPLY * self._connection.timeout, seconds)
        try:
            with self._session.request(
                method,
                self._connection.url + path,
                params=query,
                json=body,
                headers=headers,
                timeout=min(self._connection.timeout, seconds, _LONGEST_TIMEOUT),
                stream=True,
                allow_redirects=False,
            ) as response:
                return Reply(response.status_code, response.headers, _read(response))
        except (OSError, HTTPError, ValueError) as error:
            raise self._explain(error, f"{method} {path}") from None

    def _explain(self, error: Exception, request: str) -> TenableError:
        url = self._connection.url
        if self._watch.failed_to_connect:
            return _explain_no_connection(error, url)
        if isinstance(error, requests.exceptions.Timeout) or "timed out" in str(error):
            return BrokenReplyError(
                f"{request} got no complete reply from {url} in time (timeout is {self._connection.timeout:g} s). "
                "Run again, or raise timeout."
            )
        # requests has one ValueError that comes after sending: a reply with two different lengths.
        if isinstance(error, ValueError) and not isinstance(error, requests.exceptions.InvalidHeader):
            # Its text may hold a proxy's password.
            return InputError(
                f"Could not send {request} to {url} ({type(error).__name__}). Check url, HTTPS_PROXY and ALL_PROXY."
            )
        return BrokenReplyError(f"The connection to {url} broke before {request} was fully answered. Run again.")


def _explain_no_connection(error: Exception, url: str) -> TenableError:
    wrapped = error.args[0] if error.args else None
    reason = wrapped.reason if isinstance(wrapped, MaxRetryError) else error
    cause = _plain_cause(reason or error)
    if isinstance(error, requests.exceptions.ProxyError):
        return UnreachableError(
            f"The proxy did not open a connection to {url} ({cause}). Check HTTPS_PROXY, any user name and password "
            "in it, and NO_PROXY."
        )
    # A handshake that is merely cut off is a dropped connection, and worth another try.
    if isinstance(error, requests.exceptions.SSLError) and "EOF" not in cause:
        return InputError(
            f"The TLS connection to {url} failed: {cause}. Check the url. If a proxy inspects TLS or "
            "the certificate comes from a private CA, name that CA's PEM file in ca_path."
        )
    return UnreachableError(f"Could not connect to {url} ({cause}). Check the url, the network and any proxy.")


def _plain_cause(error: BaseException) -> str:
    """The innermost error's words, without the layers of class names and addresses that urllib3 puts round them."""
    while True:
        inner = next((part for part in (*error.args, error.__context__) if isinstance(part, BaseException)), None)
        if inner is None:
            return re.sub(r"^\[Errno -?\d+\] |^_ssl\.c:\d+: |\.? \(_ssl\.c:\d+\)$", "", str(error))
        error = inner


def safe_proxies(url: str, proxies: dict[str, str]) -> dict[str, str]:
    """Plain HTTP shows the keys to a proxy, so it may only pass one on this machine."""
    proxy = requests.utils.select_proxy(url, proxies)
    if proxy and url.lower().startswith("http:") and not is_loopback(proxy if "//" in proxy else f"//{proxy}"):
        return {}
    return proxies


def _read(response: requests.Response) -> bytes:
    # Before version 2, urllib3 takes a body that ends early for a whole one.
    response.raw.enforce_content_length = True
    size = response.raw.length_remaining or 0
    content = bytearray()
    if size <= MAX_REPLY_BYTES:
        for chunk in response.iter_content(16384):
            content += chunk
            if len(content) > MAX_REPLY_BYTES:
                break
    if max(size, len(content)) > MAX_REPLY_BYTES:
        raise BrokenReplyError(
            f"Refused a reply larger than {MAX_REPLY_BYTES >> 20} MiB. Check that url names Tenable's API.",
            response.status_code,
            response.headers.get("x-request-uuid"),
        )
    return bytes(content)
