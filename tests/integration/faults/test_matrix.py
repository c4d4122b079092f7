"""Each request of each workflow is broken in turn, in each way."""

from __future__ import annotations

import json
import os
import re

import pytest
import requests

from extensions.sandbox.faults import TAKES_EFFECT
from tests.support.workflows import MODULES, WORKFLOWS

FAULTS = (429, 500, 502, 503, 504, "timeout", "reset", "lost_reply", "truncated", "html")
# What a message must say of each fault.
CAUSES = {
    **{status: f"HTTP {status}" for status in (500, 502, 503, 504)},
    **dict.fromkeys(("reset", "lost_reply", "truncated"), "broke before"),
    429: "rate limit",
    "timeout": "in time",
    "html": "HTML page",
}
NEXT_STEP = re.compile(r"Run again|Check the url")
# Room for two tries.
MAX_WAIT = 0.4
UUID = "[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}"
BY_CHANCE = re.compile(rf"{UUID}|[0-9a-f]{{32}}|plan-\w+|--\w{{8}}(?=\.txt)|\d{{4}}-\d\d-\d\d(T[\d:]+Z)?")


def answer(result):
    """A result without what differs from one tenant to the next. A repeated write is in the activity log twice."""

    def steady(fields):
        return {key: value for key, value in fields if key not in ("invocation", "activity", "estimated_seconds")}

    return json.loads(BY_CHANCE.sub("?", json.dumps(result)), object_pairs_hook=steady)


def creates_that_arrived(sandbox):
    arrived = (sent for sent in sandbox.writes if sent.fault in (None, *TAKES_EFFECT))
    return sum(sent.method == "POST" and not sent.path[-1].isdigit() for sent in arrived)


class Trials:
    """Compares disturbed runs with an undisturbed one."""

    def __init__(self, stage):
        self.stage, self.sandbox = stage, stage.sandbox
        self.start = stage.state()
        self.result = answer(stage.run())
        self.goal = stage.state()
        self.requests = list(self.sandbox.requests)
        self._recovered = []
        assert not self.result["failed"], self.result["msg"]
        assert self.result["changed"] == (self.goal != self.start) != stage.workflow.module.endswith("_info")

    def cases(self, faults):
        """Each fault for each request, on a fresh tenant, with words for a failed assertion."""
        for position, request in enumerate(self.requests):
            for kind in faults:
                self.stage.start_over()
                yield kind, position, f"{kind} at request {position}, {request.method} {request.path}"

    def break_route(self, kind, position):
        """That request fails however often it is sent, and the other routes keep working."""
        method, path = self.requests[position].method, re.sub(UUID, UUID, self.requests[position].path)
        earlier = [sent for sent in self.requests[:position] if sent.method == method and re.fullmatch(path, sent.path)]
        return self.sandbox.inject(kind, method, path, skip=len(earlier), times=None)

    def check_honesty(self, result, kind, case):
        state, cause = self.stage.state(), CAUSES[kind]
        if result["failed"]:
            assert cause in result["msg"] and NEXT_STEP.search(result["msg"]), (case, result["msg"])
            assert {"status", "request_id"} <= result.keys(), case
        elif (answer(result), state) != (self.result, self.goal):
            assert cause in " ".join(result["warnings"]), f"{case}: a success that hides what is missing"

        wrote = any(sent.fault in (None, *TAKES_EFFECT) and sent.status < 300 for sent in self.sandbox.writes)
        if wrote or state["evidence"] or state["review"] or state.get("export"):
            assert result["changed"], case
        elif result["changed"]:
            assert self.sandbox.writes and kind != 429 and "may have taken effect" in result["msg"], case

    def check_rerun(self, case, compared=lambda state: state):
        """Many faults leave the same state behind, and one rerun from each state is enough."""
        self.sandbox.clear_faults()
        files = sorted(BY_CHANCE.sub("?", str(path)) for path in self.stage.folder.rglob("*"))
        left = (self.stage.state(), files)
        if left not in self._recovered:
            result = self.stage.run()
            if "unmoved_scans" in result.get("msg", ""):
                # The fault left a disabled leaver with scans. Take the way out that the message names.
                self.sandbox.tenant.user(result["users"][0]["username"]).enabled = True
                result = self.stage.run()
            assert (result["failed"] and result["msg"], compared(self.stage.state())) == (False, compared(self.goal)), (
                case
            )
            self._recovered.append(left)


@pytest.fixture
def trials(stage):
    return Trials(stage)


def test_every_module_has_a_workflow():
    # tenable_verify reports on what it meets instead of reaching a state, and has fault tests of its own.
    assert {workflow.module for workflow in WORKFLOWS.values()} == MODULES - {"tenable_verify"}


def test_a_passing_fault_changes_nothing(trials, stage, sandbox):
    creates = creates_that_arrived(sandbox)
    for kind, position, case in trials.cases(FAULTS):
        fault = sandbox.inject(kind, skip=position)

        result = answer(stage.run())

        assert (fault.fired, result, stage.state()) == (1, trials.result, trials.goal), case
        assert creates_that_arrived(sandbox) == creates, f"{case}: a create was repeated instead of looked up"


def test_a_lasting_fault_is_reported_honestly_and_a_rerun_finishes(trials, stage):
    for kind, position, case in trials.cases(FAULTS):
        fault = trials.break_route(kind, position)

        result = stage.run(max_wait=MAX_WAIT)

        assert fault.fired, case
        trials.check_honesty(result, kind, case)
        trials.check_rerun(case)


def test_so_is_an_outage_that_leaves_nothing_to_look_up(trials, stage, sandbox):
    for kind, position, case in trials.cases((503, "lost_reply")):
        sandbox.inject(kind, skip=position, times=None)

        trials.check_honesty(stage.run(max_wait=0), kind, case)
        trials.check_rerun(case)


class Killed(BaseException):
    """No `except` of the collection's catches it, so nothing is tidied up."""


def without_the_reviews_own_record(state):
    """A review that is killed before it writes its files does not list whom it disabled. Only a journal does."""
    return {**state, "review": [{**review, "disabling": None} for review in state["review"]]}


def test_a_run_that_is_killed_at_any_point_converges(trials, stage, monkeypatch):
    """The points are just before and just after each request and each change to a file."""
    points_left = -1

    def pass_point():
        nonlocal points_left
        points_left -= 1
        if points_left == 0:
            raise Killed

    def fatal(step):
        def guarded(*args, **kwargs):
            pass_point()
            outcome = step(*args, **kwargs)
            pass_point()
            return outcome

        return guarded

    for owner, name in ((requests.Session, "send"), (os, "replace"), (os, "unlink")):
        monkeypatch.setattr(owner, name, fatal(getattr(owner, name)))
    stage.start_over()
    points_left = -1
    stage.run()
    points = -1 - points_left
    assert points >= 2 * len(trials.requests)

    for point in range(1, points + 1):
        stage.start_over()
        points_left = point
        with pytest.raises(Killed):
            stage.run()
        trials.check_rerun(f"killed at point {point}", without_the_reviews_own_record)


@pytest.mark.parametrize(
    "stage", [name for name in WORKFLOWS if re.fullmatch(r"\w+ (group|role|permission|keys|tag)", name)], indirect=True
)
def test_a_write_that_is_accepted_and_ignored_is_no_success(trials, stage, sandbox):
    for kind, position, case in trials.cases(("once", "always")):
        sandbox.inject("ignored", skip=position, times=1 if kind == "once" else None)
        assert stage.run()["failed"] or stage.state() == trials.goal, case
        trials.check_rerun(case)
