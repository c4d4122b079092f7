"""Small servers on loopback that stand for whatever is not Tenable: other products, proxies, broken peers."""

from __future__ import annotations

import contextlib
import select
import socket
import socketserver
import ssl
import threading
from http.server import BaseHTTPRequestHandler
from urllib.parse import urlsplit


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def setup(self):
        self.server.connections += 1
        super().setup()

    def _serve(self):
        self.content = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.seen.append((self.command, self.path, self.headers))
        self.server.answer(self)

    do_GET = do_POST = do_PUT = do_DELETE = do_CONNECT = _serve

    def log_message(self, *_arguments):
        """Requests are recorded, not printed."""


class _Server(socketserver.ThreadingTCPServer):
    daemon_threads = True

    def handle_error(self, request, client_address):
        """Clients are meant to hang up on these servers."""


@contextlib.contextmanager
def serving(answer, tls=None):
    """A server that calls `answer(handler)` for each request. It has `url`, `seen` and a count of `connections`."""
    with _Server(("127.0.0.1", 0), _Handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True, do_handshake_on_connect=False)
        server.answer, server.seen, server.connections = answer, [], 0
        server.url = f"{'https' if tls else 'http'}://127.0.0.1:{server.server_address[1]}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def canned(status, body=b"", headers=None):
    """An answer that is always the same."""

    def answer(handler):
        handler.send_response_only(status)
        for name, value in {"Content-Length": len(body), **(headers or {})}.items():
            handler.send_header(name, str(value))
        handler.end_headers()
        handler.wfile.write(body)

    return answer


def proxy_to(url):
    """The answer of a proxy that passes everything to the loopback server at `url`, and to no other."""

    def answer(handler):
        handler.close_connection = True
        with socket.create_connection(("127.0.0.1", urlsplit(url).port)) as upstream:
            if handler.command == "CONNECT":
                handler.wfile.write(b"HTTP/1.1 200 Connection established\r\n\r\n")
            else:
                lines = [handler.requestline, *(f"{name}: {value}" for name, value in handler.headers.items()), "", ""]
                upstream.sendall("\r\n".join(lines).encode() + handler.content)
            peers = {upstream: handler.connection, handler.connection: upstream}
            while True:
                source = select.select(list(peers), [], [])[0][0]
                data = source.recv(65536)
                if not data:
                    return
                peers[source].sendall(data)

    return answer


def tls_context(authority, name="127.0.0.1"):
    """A server's side of TLS, with a certificate for `name` from a trustme CA."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert(name).configure_cert(context)
    return context


@contextlib.contextmanager
def closed_port():
    """A port that is ours, and where nothing listens."""
    with socket.socket() as holder:
        holder.bind(("127.0.0.1", 0))
        yield holder.getsockname()[1]
