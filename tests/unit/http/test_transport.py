"""What goes over the wire, and replies that are too large, too slow or broken."""

from __future__ import annotations

import gzip
import time

import pytest
import yaml
from ansible_collections.accessops.tenable.plugins.module_utils._errors import BrokenReplyError, InputError
from ansible_collections.accessops.tenable.plugins.module_utils._http import transport

from tests.unit.http.servers import canned, serving
from tools.collection import CHECKOUT

LIMIT = 2**20
OK = b"HTTP/1.1 200 OK\r\n"


@pytest.fixture
def small_limit(monkeypatch):
    monkeypatch.setattr(transport, "MAX_REPLY_BYTES", LIMIT)


def test_the_user_agent_names_the_collections_version(sandbox, client):
    version = yaml.safe_load((CHECKOUT / "galaxy.yml").read_text())["version"]
    client.get("/users", dict)
    agent = sandbox.requests[0].headers["User-Agent"]
    assert agent == f"Integration/1.0 (AccessOps; accessops.tenable; Build/{version})"


def test_one_connection_serves_a_whole_run(connect):
    answers = [canned(429), canned(500, b"{}"), canned(200, b"{}"), canned(204), canned(200, b"{}")]
    with serving(lambda handler: answers[len(handler.server.seen) - 1](handler)) as server:
        client = connect(url=server.url)
        client.get("/users", dict)
        client.write("PUT", "/users/2", {"name": "Ada"})
        client.get("/users", dict)
    assert (len(server.seen), server.connections) == (5, 1)


@pytest.mark.parametrize("status", [301, 302, 303, 307, 308])
def test_a_redirect_is_not_followed(sandbox, client, status):
    with serving(canned(200, b"{}")) as second:
        sandbox.inject(status, headers={"Location": f"{second.url}/login?token=private"})
        with pytest.raises(InputError, match=f"redirects PUT /users/2 to {second.url}/login. Redirects are not"):
            client.write("PUT", "/users/2", {})
    assert (second.connections, len(sandbox.requests), client.wrote) == (0, 1, False)


def test_netrc_is_not_used(sandbox, connect, tmp_path, monkeypatch):
    netrc = tmp_path / ".netrc"
    netrc.write_text("machine 127.0.0.1 login ada password hers\n")
    netrc.chmod(0o600)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("NETRC", str(netrc))
    assert transport.requests.utils.get_netrc_auth(sandbox.url) == ("ada", "hers")
    connect().get("/users", dict)
    assert "Authorization" not in sandbox.requests[0].headers


def test_the_stated_limit_is_128_mib(sandbox, connect):
    sandbox.inject("oversized", size=128 * 2**20 + 1, declared=True)
    with pytest.raises(BrokenReplyError, match="Refused a reply larger than 128 MiB"):
        connect(max_wait=0).get("/users", dict)


@pytest.mark.parametrize("declared", [True, False])
def test_a_reply_may_reach_the_limit_but_not_pass_it(sandbox, client, small_limit, declared):
    sandbox.inject("oversized", size=LIMIT, declared=declared)
    assert client.get("/users", dict) == {}
    sandbox.inject("oversized", size=LIMIT + 1, declared=declared, times=None)
    with pytest.raises(BrokenReplyError, match="Refused a reply larger"):
        client.get("/users", dict)


@pytest.mark.parametrize("status", [200, 302, 500])
def test_the_limit_counts_inflated_bytes(sandbox, client, small_limit, status):
    zipped = {"Content-Encoding": "gzip", "Location": "/users"}
    sandbox.inject(200, body=gzip.compress(b"{}".ljust(LIMIT)), headers=zipped)
    assert client.get("/users", dict) == {}
    sandbox.inject(status, body=gzip.compress(b"{}".ljust(8 * LIMIT)), headers=zipped, times=None)
    with pytest.raises(BrokenReplyError, match="Refused a reply larger"):
        client.get("/users", dict)


@pytest.mark.parametrize(
    ("start", "drop", "end"),
    [
        (OK + b"Content-Length: 302\r\n\r\n", b" ", b"{}"),
        (OK + b"Transfer-Encoding: chunked\r\n\r\n", b"1\r\n \r\n", b"2\r\n{}\r\n0\r\n\r\n"),
        (OK + b"Content-Length: 2\r\nX-Slow: ", b"x", b"\r\n\r\n{}"),
    ],
    ids=["body", "chunks", "headers"],
)
def test_a_trickling_reply_is_cut_off(connect, start, drop, end):
    finished = []

    def trickle(handler):
        handler.wfile.write(start)
        for _number in range(300):
            handler.wfile.write(drop)
            time.sleep(0.02)
        finished.append(True)
        handler.wfile.write(end)

    with serving(trickle) as server, pytest.raises(BrokenReplyError, match="no complete reply"):
        connect(url=server.url, timeout=0.15, max_wait=0).get("/users", dict)
    assert not finished


@pytest.mark.parametrize(
    "raw",
    [
        b"",
        b"SSH-2.0-OpenSSH_9.6\r\n",
        OK + b"Content-Length: 9\r\n\r\n",
        OK + b"Content-Length: 2\r\nContent-Length: 3\r\n\r\n{}",
        OK + b"Content-Encoding: gzip\r\n\r\nnot gzip",
        OK + b"Transfer-Encoding: chunked\r\n\r\nzz\r\n",
        OK + b"\r\n\xff\xfe\xfd",
        OK + b"\r\n" + b"[" * 200_000,
    ],
    ids=["nothing", "not-http", "no-body", "two-lengths", "bad-gzip", "bad-chunk", "not-text", "too-deep"],
)
def test_a_garbled_reply_leaves_a_write_in_doubt(connect, raw):
    def answer(handler):
        handler.close_connection = True
        handler.wfile.write(raw)

    with serving(answer) as server:
        client = connect(url=server.url)
        with pytest.raises(BrokenReplyError, match="may have taken effect"):
            client.write("PUT", "/users/2", {})
    assert client.wrote
