"""A reader follows docs/getting-started.md in a shell. The fixture's sandbox plays their real tenant."""

from __future__ import annotations

import json
import os
import re
import subprocess
import sys

import pytest

from tools.collection import CHECKOUT

PAGE = (CHECKOUT / "docs" / "getting-started.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", PAGE)


@pytest.fixture
def folder(tmp_path):
    """As the first step leaves it. That step needs the network, and tests/system installs the collection so."""
    folder = tmp_path / "tenable-sync"
    tools = folder / ".venv" / "bin"
    tools.mkdir(parents=True)
    (tools / "activate").write_text(f'PATH="{tools}:$PATH"\n')
    (tools / "ansible-playbook").write_text(f'#!/bin/sh\nexec "{sys.executable}" -m ansible playbook "$@"\n')
    (tools / "ansible-playbook").chmod(0o700)
    return folder


@pytest.mark.playbook
def test_from_nothing_to_a_scheduled_sync(folder, playbooks, sandbox, company):
    _install, plan, apply, connect = blocks("sh")
    (staff,), (settings,), (keys,), (shown,), (cron,) = map(blocks, ("csv", "yaml", "bash", "text", "crontab"))
    real = sandbox.env()
    (folder / "staff.csv").write_text(staff)
    (folder / "settings.yml").write_text(settings)
    (folder / "tenable.env").write_text(re.sub(r"(\w+)=\.\.\.", lambda line: f"{line[1]}={real[line[1]]}", keys))
    # As bare as cron's: no keys, no locale and no virtual environment.
    kept = ("TENABLE_URL", "ANSIBLE_COLLECTIONS_PATH", "TMPDIR")
    env = {name: value for name, value in playbooks.environment().items() if name in kept}
    env.update(HOME=str(folder.parent), PATH=os.defpath)

    def shell(script):
        run = subprocess.run(
            ["sh", "-ec", script], cwd=folder.parent, env=env, input="", capture_output=True, text=True, check=False
        )
        assert run.returncode == 0, run.stdout + run.stderr
        return run.stdout

    rehearsal = shell(f"cd tenable-sync; . .venv/bin/activate\n{plan}{apply}")
    assert [line for line in shown.splitlines() if line != "..." and line not in rehearsal] == []
    assert sandbox.requests == []

    checked = shell(connect)
    assert "These keys are ready for use" in checked
    assert company.container_uuid in checked
    assert sandbox.writes == []

    assert shell(cron.split(maxsplit=5)[5]) == ""
    assert company.user("ada@example.com").permissions == 32
    assert company.user("amara.okafor@example.com").permissions == 40
    assert not company.user("dana.whitfield@example.com").enabled
    assert [json.loads(line)["outcome"] for line in (folder / "journal.jsonl").read_text().splitlines()] == ["done"] * 3
