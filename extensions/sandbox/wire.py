"""Requests, replies and the shapes of Tenable's errors."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from email.message import Message
from http.client import responses
from typing import Any


def parse_json(content: bytes) -> Any:
    try:
        return json.loads(content)
    except (ValueError, RecursionError):
        return None


@dataclass(frozen=True)
class Reply:
    status: int = 200
    content: bytes = b""
    headers: dict[str, str] = field(default_factory=dict)

    def with_headers(self, headers: dict[str, str]) -> Reply:
        replaced = {name.lower() for name in headers}
        kept = {name: value for name, value in self.headers.items() if name.lower() not in replaced}
        return Reply(self.status, self.content, {**kept, **headers})


def json_reply(body: Any, status: int = 200) -> Reply:
    return Reply(status, json.dumps(body).encode(), {"Content-Type": "application/json; charset=utf-8"})


def html_reply(title: str, status: int) -> Reply:
    page = f"<html><head><title>{title}</title></head><body><h1>{title}</h1></body></html>"
    return Reply(status, page.encode(), {"Content-Type": "text/html"})


def error_reply(status: int, message: str | None = None) -> Reply:
    """The three-field error of Tenable's API gateway."""
    phrase = responses.get(status, "Error")
    default = {401: "Invalid credentials.", 403: "Insufficient scope"}.get(status, phrase)
    return json_reply({"statusCode": status, "error": phrase, "message": message or default}, status)


class Refusal(Exception):
    """Ends a request with an error. The services behind the gateway use one field, named by `key`."""

    def __init__(self, status: int, message: str | None = None, key: str | None = None) -> None:
        super().__init__(message)
        self.reply = json_reply({key: message}, status) if key else error_reply(status, message)


@dataclass(eq=False)
class Exchange:
    """One request, and the reply made for it. `status` is None while there is none."""

    method: str
    path: str
    query: dict[str, list[str]]
    headers: Message = field(repr=False)
    content: bytes = field(repr=False)
    time: float
    address: str = "127.0.0.1"
    status: int | None = None
    fault: str | int | None = None
    reply_content: bytes = field(default=b"", repr=False)
    reply_headers: dict[str, str] = field(default_factory=dict, repr=False)

    @property
    def body(self) -> Any:
        return parse_json(self.content)

    @property
    def reply(self) -> Any:
        return parse_json(self.reply_content)

    @property
    def is_write(self) -> bool:
        return self.method != "GET" and not self.path.endswith("/search")

    @property
    def keys(self) -> tuple[str, str]:
        pairs = (part.strip().partition("=") for part in self.headers.get("X-ApiKeys", "").split(";"))
        values = {name: value for name, _equals, value in pairs}
        return values.get("accessKey", ""), values.get("secretKey", "")
