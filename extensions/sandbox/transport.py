"""HTTP on loopback: sockets, threads, and the ways a reply can be broken on its way out."""

from __future__ import annotations

import contextlib
import selectors
import socket
import socketserver
import ssl
import struct
import sys
import threading
import time
from collections.abc import Callable
from email.utils import formatdate
from http.client import responses
from http.server import BaseHTTPRequestHandler
from typing import Any
from urllib.parse import parse_qs, urlsplit
from uuid import uuid4

from .wire import Exchange, Reply, error_reply

_MAX_REQUEST = 16 * 1024 * 1024
_CHUNK = 64 * 1024


class Connection(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    server: Listener

    def _serve(self) -> None:
        length = self.headers.get("Content-Length", "0")
        if "Transfer-Encoding" in self.headers or not length.isdecimal() or int(length) > _MAX_REQUEST:
            self.close_connection = True
            self.send(error_reply(400, f"Send a Content-Length of at most {_MAX_REQUEST}"))
            return
        content = self.rfile.read(int(length))
        url = urlsplit(self.path)
        query = parse_qs(url.query, keep_blank_values=True)
        exchange = Exchange(self.command, url.path, query, self.headers, content, time.time(), self.client_address[0])
        self.server.serve(exchange, self)

    do_GET = do_POST = do_PUT = do_PATCH = do_DELETE = _serve

    def log_message(self, *_args: Any, **_kwargs: Any) -> None:
        """Requests are recorded, not printed."""

    def _head(self, reply: Reply, framing: dict[str, str]) -> bytes:
        usual = Reply(headers={"Date": formatdate(usegmt=True), "x-request-uuid": uuid4().hex, **framing})
        lines = [f"HTTP/1.1 {reply.status} {responses.get(reply.status, 'Unknown')}"]
        lines += [f"{name}: {value}" for name, value in usual.with_headers(reply.headers).headers.items()]
        return "\r\n".join([*lines, "", ""]).encode("latin-1")

    def send(self, reply: Reply) -> None:
        framing = {} if reply.status == 204 else {"Content-Length": str(len(reply.content))}
        self.wfile.write(self._head(reply, framing) + reply.content)

    def send_truncated(self, reply: Reply) -> None:
        """An empty reply has nothing to cut, so it promises two bytes and sends one."""
        whole = reply if reply.content else Reply(200 if reply.status == 204 else reply.status, b"{}", reply.headers)
        head = self._head(whole, {"Content-Length": str(len(whole.content))})
        self.close_connection = True
        self.wfile.write(head + whole.content[: len(whole.content) // 2])

    def send_oversized(self, reply: Reply, size: int, declared: bool) -> None:
        """Streams `size` bytes of valid JSON: an empty object, padded with spaces."""
        self.wfile.write(
            self._head(reply, {"Content-Length": str(size)} if declared else {"Transfer-Encoding": "chunked"})
        )
        for start in range(0, size, _CHUNK):
            chunk = (b"" if start else b"{}").ljust(_CHUNK)[: size - start]
            self.wfile.write(chunk if declared else b"%x\r\n%b\r\n" % (len(chunk), chunk))
        if not declared:
            self.wfile.write(b"0\r\n\r\n")

    def reset(self) -> None:
        self.close_connection = True
        self.connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))

    def hangs_up_within(self, seconds: float | None) -> bool:
        """A waiting client sends nothing, so a readable socket is one that it, or `Listener.stop`, has closed."""
        with selectors.DefaultSelector() as selector:
            selector.register(self.connection, selectors.EVENT_READ)
            return bool(selector.select(seconds))


class Listener(socketserver.ThreadingTCPServer):
    allow_reuse_address = True
    daemon_threads = True
    request_queue_size = 1024

    def __init__(self, port: int, tls: ssl.SSLContext | None, serve: Callable[[Exchange, Connection], None]) -> None:
        super().__init__(("127.0.0.1", port), Connection)
        self.serve = serve
        self.port: int = self.socket.getsockname()[1]
        self.stopping = threading.Event()
        self._tls = tls
        self._open: set[socket.socket] = set()
        self._thread = threading.Thread(target=self._accept, name="sandbox", daemon=True)
        self._thread.start()

    def _accept(self) -> None:
        # serve_forever would poll, which makes stopping slow.
        while not self.stopping.is_set():
            self.handle_request()

    def get_request(self) -> tuple[socket.socket, Any]:
        connection, address = self.socket.accept()
        if self._tls:
            # The handshake happens at the first read, in the connection's own thread.
            connection = self._tls.wrap_socket(connection, server_side=True, do_handshake_on_connect=False)
        self._open.add(connection)
        return connection, address

    def shutdown_request(self, request: Any) -> None:
        # The base class would send a FIN first, and so turn a reset into an orderly close.
        self._open.discard(request)
        request.close()

    def handle_error(self, request: Any, client_address: Any) -> None:
        """Clients that hang up or reject the certificate are routine."""
        if not isinstance(sys.exc_info()[1], OSError):
            super().handle_error(request, client_address)

    def stop(self) -> None:
        self.stopping.set()
        with contextlib.suppress(OSError), socket.socket() as waker:
            waker.connect(("127.0.0.1", self.port))
        self._thread.join()
        self.server_close()
        for connection in self._open.copy():
            with contextlib.suppress(OSError):
                # SSLSocket.shutdown would drop the TLS state under the thread that is reading.
                socket.socket.shutdown(connection, socket.SHUT_RDWR)
