"""Each request of each workflow is broken in turn."""

from __future__ import annotations

import json

import pytest

from tests.sandbox import Tenant

ADA, BOB = "ada@example.com", "bob@example.com"
FAULTS = (429, 500, 502, 503, 504, "timeout", "reset", "lost_reply", "truncated", "html")
WORKFLOWS = {
    "create group": ("group", {"name": "New", "members": [ADA]}),
    "change group": ("group", {"name": "Old", "managed_by_saml": True, "members": [BOB], "members_mode": "exact"}),
    "delete group": ("group", {"name": "Old", "state": "absent", "force": True}),
    "create role": ("role", {"name": "New", "privileges": ["TIO_BACKEND.SCAN.MANAGE"]}),
    "change role": ("role", {"name": "Old", "privileges": ["TIO_BACKEND.SCAN.MANAGE"]}),
    "delete role": ("role", {"name": "Old", "state": "absent"}),
    "create permission": ("permission", {"name": "New", "actions": ["CanUse"], "tags": ["A:b"], "groups": ["Old"]}),
    "change permission": ("permission", {"name": "Old", "users": [BOB]}),
    "delete permission": ("permission", {"name": "Old", "state": "absent"}),
    "generate keys": ("user_api_key", {"username": ADA}),
}


def small_tenant():
    tenant = Tenant()
    tenant.add_user(ADA, groups=["Old"])
    tenant.add_user(BOB)
    tenant.add_role("Old", ["TIO_BACKEND.ASSET.READ"])
    tenant.add_tag("A", "b")
    tenant.add_permission("Old", ["CanEdit"], [{"type": "Tag", "name": "A:b"}], [{"type": "User", "name": ADA}])
    return tenant


class Workflow:
    def __init__(self, name, sandbox, modules, folder):
        self.sandbox, self.dest = sandbox, folder / "keys.json"
        module, self.options = WORKFLOWS[name]
        self.task = getattr(modules.any, f"tenable_{module}")
        if module == "user_api_key":
            self.options = {**self.options, "dest": str(self.dest)}

    def start_over(self):
        self.sandbox.tenant = small_tenant()
        self.sandbox.clear_requests()
        for path in self.dest.parent.glob("*keys.json*"):
            path.unlink()
        return self.state()

    def run(self):
        result = self.task(**self.options)
        self.sandbox.clear_faults()
        return result

    def state(self):
        keys = self.sandbox.tenant.user(ADA).keys
        saved = json.loads(self.dest.read_text()) if self.dest.exists() else {}
        return self.sandbox.tenant.snapshot(), bool(keys), keys == (saved.get("access_key"), saved.get("secret_key"))


@pytest.fixture(params=WORKFLOWS)
def workflow(request, sandbox, modules, tmp_path):
    return Workflow(request.param, sandbox, modules, tmp_path)


@pytest.fixture
def undisturbed(workflow, sandbox):
    workflow.start_over()
    assert workflow.run()["changed"]
    return workflow.state(), list(sandbox.requests)


def test_one_fault_anywhere_is_survived(workflow, undisturbed, sandbox):
    goal, requests = undisturbed
    for position in range(len(requests)):
        for kind in FAULTS:
            workflow.start_over()
            fault = sandbox.inject(kind, skip=position, **({"seconds": 0.001} if kind == "timeout" else {}))
            result = workflow.run()
            assert (fault.fired, result.get("msg"), result["changed"]) == (1, None, True), (kind, position)
            assert workflow.state() == goal, (kind, position)


def test_a_lasting_fault_is_reported_honestly_and_a_rerun_finishes(workflow, undisturbed, sandbox):
    goal, requests = undisturbed
    for position in range(len(requests)):
        for kind in (503, "lost_reply", "ignored"):
            start = workflow.start_over()
            sandbox.inject(kind, skip=position, times=None)
            result = workflow.run()
            assert result["msg"] if result["failed"] else workflow.state() == goal, (kind, position)
            assert result["changed"] or workflow.state() == start, (kind, position)
            assert sandbox.writes or not result["changed"], (kind, position)
            assert not workflow.run()["failed"] and workflow.state() == goal, (kind, position)


def test_a_write_that_is_accepted_and_ignored_is_no_success(workflow, undisturbed, sandbox):
    goal, requests = undisturbed
    for position in (number for number, exchange in enumerate(requests) if exchange.is_write):
        workflow.start_over()
        sandbox.inject("ignored", skip=position)
        assert workflow.run()["failed"] or workflow.state() == goal, position


@pytest.mark.parametrize("workflow", [name for name in WORKFLOWS if name.startswith("create")], indirect=True)
def test_a_create_whose_reply_was_lost_is_not_repeated(workflow, undisturbed, sandbox):
    workflow.start_over()
    sandbox.inject("lost_reply", "POST")
    assert workflow.run()["changed"]
    assert len(sandbox.writes) == sum(exchange.is_write for exchange in undisturbed[1])
