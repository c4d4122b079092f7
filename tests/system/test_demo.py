"""make demo, as a newcomer with real keys in the environment would run it."""

from __future__ import annotations

import json
import os
import re
import socket
import subprocess

import pytest

from tools.collection import CHECKOUT


def demo(decoy, *arguments):
    keys = {**decoy.env(), **{name.replace("TENABLE", "TIO"): value for name, value in decoy.env().items()}}
    process = subprocess.run(
        ["make", "demo", *arguments],
        cwd=CHECKOUT,
        env={**os.environ, **keys, "HTTP_PROXY": decoy.url},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        check=False,
    )
    assert decoy.requests == []
    port = int(re.search(r"running at http://127\.0\.0\.1:(\d+)", process.stdout)[1])
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", port))
    writes = [int(number) for number in re.findall(r"requests, (\d+) of them writes", process.stdout)]
    return process.returncode, [bool(number) for number in writes], process.stdout


# One test, because every demo empties the same folder.
def test_the_tour_a_roster_of_your_own_and_a_bad_one(sandbox, tmp_path):
    code, wrote, output = demo(sandbox)
    assert (code, wrote) == (0, [True, False, True, True, True, False, True, False, True, False, True]), output
    assert re.search(r"omar.haddad@example.com now owns these scheduled scans: .*Weekly PCI segment", output)
    assert (CHECKOUT / "demo-output" / "tenable-review" / "review.html").is_file()
    assert json.loads((CHECKOUT / "demo-output" / "tenable-review" / "certification.json").read_bytes())["complete"]

    roster = tmp_path / "Bob's team (1).csv"
    roster.write_text("Konto;Role;Groups\r\nzo\xe9@example.org;Pen Tester;Red Team\r\n", encoding="utf-16")
    code, wrote, output = demo(sandbox, f"ROSTER={roster}", "ROSTER_COLUMNS=username: Konto")
    assert (code, wrote) == (0, [False, True, False]), output

    roster.write_text("username,enabled\nada@example.com,perhaps\n")
    code, wrote, output = demo(sandbox, f"ROSTER={roster}")
    assert (bool(code), wrote) == (True, [])
    assert "line 2, column 2" in output
    assert "Traceback" not in output
