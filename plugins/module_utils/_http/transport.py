# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""One exchange with the server, on ``requests``."""

from __future__ import annotations

import time
import traceback
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .._errors import BrokenReplyError, InputError, TenableError, UnreachableError
from .connection import Connection, is_loopback
from .ledger import MAX_IN_FLIGHT

REQUESTS_IMPORT_ERROR: str | None = None
try:
    import requests
    from urllib3.exceptions import HTTPError, MaxRetryError
except ImportError:
    REQUESTS_IMPORT_ERROR = traceback.format_exc()

VERSION = "1.0.0"
MAX_REPLY_BYTES = 128 * 2**20
# `timeout` bounds each silence. A reply that trickles in gets this many of them in all.
_TIMEOUTS_PER_REPLY = 4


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
        session.proxies = _safe_proxies(connection.url, dict(environment["proxies"]))
        # Otherwise requests reads the whole of a redirect, whatever its size, to prepare a request we never send.
        session.get_redirect_target = lambda resp: None  # type: ignore[method-assign]
        session.mount(connection.url, requests.adapters.HTTPAdapter(pool_maxsize=MAX_IN_FLIGHT))
        session.headers.update(
            {
                "Accept": "application/json",
                "User-Agent": f"Integration/1.0 (AccessOps; accessops.tenable; Build/{VERSION})",
                "X-ApiKeys": f"accessKey={connection.access_key};secretKey={connection.secret_key}",
            }
        )

    def close(self) -> None:
        self._session.close()

    def send(self, method: str, path: str, query: Mapping[str, Any] | None, body: Any) -> Reply:
        timeout = self._connection.timeout
        try:
            with self._session.request(
                method,
                self._connection.url + path,
                params=query,
                json=body,
                timeout=timeout,
                stream=True,
                allow_redirects=False,
            ) as response:
                return Reply(response.status_code, response.headers, _read(response, _TIMEOUTS_PER_REPLY * timeout))
        except (OSError, HTTPError, ValueError) as error:
            raise self._explain(error, f"{method} {path}") from None

    def _explain(self, error: Exception, request: str) -> TenableError:
        url = self._connection.url
        # urllib3 wraps what went wrong in MaxRetryError only while it is setting up the connection and its TLS.
        wrapped = error.args[0] if error.args else None
        reason = wrapped.reason if isinstance(wrapped, MaxRetryError) else error
        if isinstance(error, requests.exceptions.SSLError):
            if any(sign in str(reason) for sign in ("CERTIFICATE", "match", "WRONG_VERSION", "X509", "PEM", "layer")):
                return InputError(
                    f"The TLS connection to {url} failed: {reason}. Check the url. If a proxy inspects TLS or "
                    "the certificate comes from a private CA, name that CA's PEM file in ca_path."
                )
            return BrokenReplyError(f"The TLS connection to {url} broke during {request}: {reason}. Run again.")
        if isinstance(error, requests.exceptions.ProxyError):
            return BrokenReplyError(f"The proxy did not pass {request} on to {url}. Check HTTPS_PROXY and NO_PROXY.")
        if isinstance(wrapped, MaxRetryError):
            cause = str(reason).rpartition(": ")[2].strip("\"')")
            return UnreachableError(f"Could not connect to {url} ({cause}). Check the url, the network and any proxy.")
        if isinstance(error, requests.exceptions.Timeout) or "timed out" in str(error):
            return BrokenReplyError(
                f"{request} got no reply from {url} within {self._connection.timeout:g} s. Run again, or raise timeout."
            )
        if isinstance(error, ValueError) or not isinstance(error, (requests.RequestException, HTTPError)):
            return InputError(
                f"Could not send {request} to {url} ({type(error).__name__}). Check url, ca_path and any proxy."
            )
        return BrokenReplyError(f"The connection to {url} broke before {request} was fully answered. Run again.")


def _safe_proxies(url: str, proxies: dict[str, str]) -> dict[str, str]:
    """Plain HTTP shows the keys to a proxy, so it may only pass one on this machine."""
    proxy = requests.utils.select_proxy(url, proxies)
    if proxy and url.lower().startswith("http:") and not is_loopback(proxy if "//" in proxy else f"//{proxy}"):
        return {}
    return proxies


def _read(response: requests.Response, seconds: float) -> bytes:
    deadline = time.monotonic() + seconds
    declared = response.headers.get("Content-Length", "")
    size = int(declared) if declared.isdecimal() else 0
    content = bytearray()
    if size <= MAX_REPLY_BYTES:
        for chunk in response.iter_content(16384):
            content += chunk
            if len(content) > MAX_REPLY_BYTES:
                break
            if time.monotonic() > deadline:
                raise requests.exceptions.ReadTimeout()
    if max(size, len(content)) > MAX_REPLY_BYTES:
        raise BrokenReplyError(
            f"Refused a reply larger than {MAX_REPLY_BYTES >> 20} MiB. Check that url names Tenable's API.",
            response.status_code,
            response.headers.get("x-request-uuid"),
        )
    return bytes(content)
