# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Turn a reply into its JSON, or into an error that a person can act on."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable
from typing import Any

from .._errors import (
    AuthenticationError,
    BrokenReplyError,
    ForbiddenError,
    InputError,
    RejectedError,
    TenableError,
    Topic,
)
from .._redaction import redact
from .transport import Reply

NEEDS_ADMINISTRATOR = "This needs an Administrator's key. Generate one under My Account > API Keys as an Administrator."
_ALLOW_LIST = "If the tenant has an allow-list of IP addresses for its API, this machine may not be on it."
_MAX_QUOTED = 300
_WORDS = {
    Topic.DUPLICATE: r"duplicate|(?<!not )(?<!n't )exist|already|in use|taken|unique",
    # Not as part of an address that the complaint quotes.
    Topic.DOMAIN: r"(?<!\S)[^\s@]*domain(?!\S*@)",
    Topic.OVERLAP: r"overlap",
    Topic.PASSWORD: r"password",
}
_SECURITY_CENTER_TITLE = re.compile(rb"<title>[^<]{0,40}(Tenable\.sc|SecurityCenter|Tenable Security Center)")


def not_tenable(url: str, sign: str) -> str:
    return (
        f"{url} does not answer like the API of Tenable Vulnerability Management: {sign}. Check the url and any "
        "proxy. Tenable Security Center and Nessus are other products, which this collection does not manage."
    )


def interpret(reply: Reply, url: str, request: str, secrets: Iterable[str]) -> Any:
    """The JSON of a successful reply, or None if it is empty."""
    status = reply.status
    try:
        content = json.loads(reply.body) if reply.body.strip() else None
        readable = True
    except (ValueError, RecursionError):
        content, readable = None, False
    is_html = not readable and reply.body.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<")

    def error(kind: type[TenableError], msg: str) -> TenableError:
        return kind(msg, status, reply.request_id)

    product = _other_product(reply, content)
    if product:
        raise error(InputError, not_tenable(url, f"it is {product}"))
    if 200 <= status < 300:
        if is_html:
            raise error(BrokenReplyError, not_tenable(url, f"{request} got an HTML page, perhaps a proxy's"))
        if not readable:
            raise error(BrokenReplyError, f"The reply to {request} is cut short or is not JSON. Run again.")
        return content
    if 300 <= status < 400:
        target = _quoted(reply.headers.get("Location", "").partition("?")[0], secrets)
        raise error(
            InputError,
            f"{url} redirects {request} to {target or 'another address'}. Redirects are not followed, because the "
            "keys would go along. Set url to the API's own address.",
        )

    said = _quoted(_complaint(content), secrets).rstrip(". ")
    answer = f"HTTP {status}: {said}" if said else f"HTTP {status}"
    if status >= 500 or status == 408:
        raise error(BrokenReplyError, f"Tenable failed to handle {request} ({answer}). Run again later.")
    # Not RejectedErrors: a proxy's 403 or 404 must not be read as Tenable's "not licensed" or "already gone".
    if status == 407:
        raise error(
            InputError, f"The proxy on the way to {url} wants a login (HTTP 407). Put it in the proxy variable's URL."
        )
    if is_html or not (readable or reply.request_id):
        page = "an HTML page" if is_html else "plain text"
        # Security Center keeps its API under /rest, and leaves other paths to its web server.
        source = "as from a Security Center or another web server" if status == 404 else "perhaps a proxy's"
        raise error(InputError, not_tenable(url, f"{request} got {page} with status {status}, {source}"))
    if status == 401:
        raise error(
            AuthenticationError,
            f"{url} did not accept the API keys ({answer}). Check that access_key and secret_key are current and "
            f"not swapped, and that their user is enabled and may use the API. {_ALLOW_LIST}",
        )
    if status == 403:
        raise error(
            ForbiddenError, f"Tenable forbids {request} to this key ({answer}). {NEEDS_ADMINISTRATOR} {_ALLOW_LIST}"
        )
    rejection = error(RejectedError, f"Tenable rejected {request} ({answer}).")
    rejection.said = said
    rejection.topics = frozenset(topic for topic, words in _WORDS.items() if re.search(words, said, re.IGNORECASE))
    raise rejection


def _other_product(reply: Reply, content: Any) -> str | None:
    # Vulnerability Management shares its ancestry with Nessus, so its own mark outweighs any likeness.
    if reply.request_id:
        return None
    if reply.headers.get("Server", "").startswith("NessusWWW"):
        return "a Nessus scanner"
    has_envelope = isinstance(content, dict) and {"error_code", "error_msg"} <= content.keys()
    if has_envelope or (content is None and _SECURITY_CENTER_TITLE.search(reply.body)):
        return "a Security Center"
    return None


def _quoted(text: str, secrets: Iterable[str]) -> str:
    """The server's words as one short line. Masking comes first: a secret cut in two would not be recognised."""
    masked = redact(text[: 100 * _MAX_QUOTED], secrets)
    return re.sub(r"[\s\x00-\x1f\x7f-\x9f\ud800-\udfff]+", " ", masked)[:_MAX_QUOTED]


def _complaint(content: Any) -> str:
    if not isinstance(content, dict):
        return ""
    for key in ("message", "error", "reason"):
        said = content.get(key)
        if isinstance(said, dict):
            said = said.get("message")
        if isinstance(said, str) and said.strip():
            return said.strip()
    # Web App Scanning gives a list of reasons, or a code with the fields at fault.
    reasons = [_complaint(reason) for reason in _records(content.get("reasons"))]
    fields = [
        f"{field.get('field')}: {_complaint(field.get('value')) or field.get('message_type')}"
        for field in _records(content.get("fields"))
    ]
    code = content.get("code")
    return "; ".join(filter(None, [code if isinstance(code, str) else "", *reasons, *fields]))


def _records(value: Any) -> list[dict[str, Any]]:
    return [item for item in value if isinstance(item, dict)] if isinstance(value, list) else []
