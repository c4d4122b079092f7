"""What docs/awx.md says happens when each job starts with an empty state folder."""

from __future__ import annotations

import pytest

ADA, PASSWORD = "ada@example.com", "Temp0rary-password"


@pytest.mark.parametrize("is_kept", [True, False], ids=["state kept", "state lost"])
def test_a_cut_off_onboarding_gets_its_password_only_from_kept_state(modules, sandbox, company, tmp_path, is_kept):
    options = {"users": [ADA], "groups": ["Auditors"], "password": PASSWORD}
    fault = sandbox.inject(403, "PUT", r"/users/\d+/chpasswd")
    modules.failing.tenable_onboard(**options, state_dir=str(tmp_path / "first"))
    assert fault.fired == 1

    modules.tenable_onboard(**options, state_dir=str(tmp_path / ("first" if is_kept else "second")))

    assert company.groups_of(company.user(ADA)) == ["Auditors"]
    assert (company.user(ADA).password == PASSWORD) == is_kept
