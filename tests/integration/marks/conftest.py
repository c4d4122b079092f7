from __future__ import annotations

import pytest

from tests.support.tasks.terms import ADA, BOB
from tests.support.tenant_files import TenantFiles


@pytest.fixture
def files(modules, tmp_path):
    return TenantFiles(modules, tmp_path)


@pytest.fixture
def ada(tenant):
    tenant.add_user(BOB, "standard", groups=["Team"])
    return tenant.add_user(ADA, "standard", groups=["Team"])


@pytest.fixture(params=["sync", "apply"])
def by_list(request, modules, files):
    """The same entries as a roster, and as a tenant file."""

    def run(*entries, fails=False, prune=False, **options):
        runner = modules.failing if fails else modules
        if request.param == "sync":
            return runner.tenable_users(users=list(entries), prune=prune, groups_mode="exact", **options)
        # In a tenant file, a role that is left out is Basic.
        users = [{"role": "standard", **({"username": e} if isinstance(e, str) else e)} for e in entries]
        return runner.tenable_apply(**files.options({"users": users}), prune=["users"] * prune, **options)

    return run
