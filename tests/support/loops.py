"""Run a module as the items of a loop, which share what they read, without ansible-playbook."""

from __future__ import annotations

import importlib
from functools import partial
from types import SimpleNamespace
from unittest import mock

_PLUGINS = "ansible_collections.accessops.tenable.plugins"


def run_loop(scene, name, items, between=lambda: None, **more):
    """The result of each item. `between` is called after each, and stands for whoever else changes the tenant."""
    worker = importlib.import_module(f"{_PLUGINS}.plugin_utils._runtime.in_process")
    module = importlib.import_module(f"{_PLUGINS}.modules.{name}").MODULE
    action, results = SimpleNamespace(_task=SimpleNamespace(until=None, retries=None)), []

    def call(options, reads):
        with mock.patch.object(module, "run", partial(module.run, reads=reads)):
            return getattr(scene.modules.any, name)(state_dir=str(scene.folder / "state"), **options, **more)

    scene.sandbox.clear_requests()
    with mock.patch.multiple(
        worker,
        worker_call=lambda _action, _module, options, _variables: partial(call, options),
        _is_same_place=lambda *_place: True,
        _end_with_ansible=lambda: None,
        # On a clock that stands still, a read is shared for as long as it ever may be.
        _reads=worker.SharedReads(now=lambda: 0),
    ):
        for options in items:
            results.append(worker.run_in_process(action, name, module, options, {}))
            between()
    return results
