"""Run a module in this process, as Ansible would, against a sandbox over real HTTP."""

from __future__ import annotations

import contextlib
import importlib
import io
import json
from unittest import mock

from ansible.module_utils import basic

try:
    from ansible.module_utils.testing import patch_module_args
except ImportError:  # before ansible-core 2.19

    def patch_module_args(args):
        return mock.patch.object(basic, "_ANSIBLE_ARGS", json.dumps({"ANSIBLE_MODULE_ARGS": args}).encode())


class FakeClock:
    """Sleeping takes no time, but time passes."""

    def __init__(self):
        self.time = 1_800_000_000.0
        self.sleeps = []

    def now(self):
        return self.time

    def sleep(self, seconds):
        self.sleeps.append(seconds)
        self.time += seconds


def run_module(name, options, check=False, diff=False):
    """The task's result. It always has `failed`, and `warnings` as a list of text."""
    module = importlib.import_module(f"ansible_collections.accessops.tenable.plugins.modules.{name}")
    arguments = {**options, "_ansible_check_mode": check, "_ansible_diff": diff, "_ansible_no_log": False}
    output, warnings = io.StringIO(), []
    with contextlib.ExitStack() as stack:
        stack.enter_context(patch_module_args(arguments))
        stack.enter_context(mock.patch.object(basic.AnsibleModule, "warn", lambda _self, text: warnings.append(text)))
        stack.enter_context(mock.patch.object(basic.AnsibleModule, "log"))
        stack.enter_context(contextlib.redirect_stdout(output))
        stack.enter_context(contextlib.suppress(SystemExit))
        module.main()
    return {"failed": False, **json.loads(output.getvalue()), "warnings": list(dict.fromkeys(warnings))}


class Modules:
    """`modules.tenable_user(username=...)` must succeed, and `modules.failing.tenable_user(...)` must fail.

    `modules.any.tenable_user(...)` may do either. Each takes `check=` and `diff=` beside the module's options.
    """

    def __init__(self, sandbox, expect_failure=False):
        self._sandbox = sandbox
        self._expect_failure = expect_failure

    @property
    def failing(self):
        return Modules(self._sandbox, True)

    @property
    def any(self):
        return Modules(self._sandbox, None)

    def __getattr__(self, name):
        if not name.startswith("tenable_"):
            raise AttributeError(name)

        def call(check=False, diff=False, **options):
            result = run_module(name, {**connection_options(self._sandbox), "rate_limit": 0, **options}, check, diff)
            assert self._expect_failure in (None, result["failed"]), result.get("msg", result)
            return result

        return call


def connection_options(sandbox, user=None):
    """`url`, `access_key` and `secret_key`, for the administrator or another user."""
    return {name.removeprefix("TENABLE_").lower(): value for name, value in sandbox.env(user).items()}
