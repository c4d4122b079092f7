"""Whoever reads a summary can tell which tenant it is about."""

from __future__ import annotations

import pytest

from tests.support.workflows import WORKFLOWS, Stage


@pytest.mark.parametrize("check", [False, True])
@pytest.mark.parametrize("name", ["sync", "onboard", "elevate", "offboard", "review", "certify"])
def test_the_last_line_names_the_tenant(name, check, sandbox, modules, tmp_path):
    result = Stage(WORKFLOWS[name], sandbox, modules, tmp_path).run(check=check)

    assert result["summary_text"][-1] == f"Tenant: {sandbox.tenant.container_uuid} at {sandbox.url}"
