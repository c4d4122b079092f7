"""Hand requests straight to the sandbox's routes, for a test that sends a great many. No fault applies."""

from __future__ import annotations

import json
import time
from email.message import Message

from ansible_collections.accessops.tenable.plugins.module_utils._http.transport import Reply, Transport

from extensions.sandbox.dispatch import dispatch
from extensions.sandbox.wire import Exchange


def bypass_http(sandbox, monkeypatch, refuse=lambda _method, _path: None):
    """``refuse`` may give the status with which a request fails."""

    def send(transport, method, path, query, body, seconds=None, headers=None):
        if status := refuse(method, path):
            return Reply(status, {"x-request-uuid": "direct", "retry-after": "0"}, b'{"error": "Refused"}')
        message = Message()
        for name, value in {
            **transport._session.headers,
            "Content-Type": "application/json",
            **(headers or {}),
        }.items():
            message[name] = value.decode("latin-1") if isinstance(value, bytes) else value
        lists = {key: value if isinstance(value, list) else [value] for key, value in (query or {}).items()}
        parameters = {key: [str(value) for value in values if value is not None] for key, values in lists.items()}
        content = b"" if body is None else json.dumps(body).encode()
        exchange = Exchange(method, path, {k: v for k, v in parameters.items() if v}, message, content, time.time())
        reply = dispatch(sandbox.tenant, sandbox.dialect, exchange)
        return Reply(reply.status, {**reply.headers, "x-request-uuid": "direct"}, reply.content)

    monkeypatch.setattr(Transport, "send", send)
