from __future__ import annotations

import json
from pathlib import Path

import pytest

EXAMPLE = Path(__file__).resolve().parents[3] / "examples" / "team.yml"


@pytest.mark.playbook
def test_the_example_sets_up_a_team_from_nothing(tenant, sandbox, playbooks, tmp_path):
    rehearsal = playbooks.run(EXAMPLE, "--check", "--diff")
    assert "changed=6" in rehearsal.output and "There is no group 'Cloud Security'" in rehearsal.output
    assert sandbox.writes == [] and not (tmp_path / "tenable-keys").exists()

    first = playbooks.run(EXAMPLE, "-vvv", "--diff")
    state, service = tenant.snapshot(), tenant.user("svc-cloud-export@example.com")
    assert "changed=6" in first.output and len(state["groups"]["Cloud Security"]["members"]) == 3
    assert state["users"]["mira.kovac@example.com"]["role"] == "Cloud Security Analyst"
    assert state["permissions"]["Tags for Cloud Security"]["subjects"] == [("UserGroup", "Cloud Security")]
    saved = json.loads((tmp_path / "tenable-keys" / "svc-cloud-export.json").read_text())
    assert (saved["access_key"], saved["secret_key"]) == service.keys

    writes = len(sandbox.writes)
    second = playbooks.run(EXAMPLE, "-vvv", "--diff")
    assert "changed=0" in second.output and len(sandbox.writes) == writes
    assert not any(key in first.output + second.output for key in (*service.keys, *tenant.admin.keys))
