# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The action of every module, by way of meta/runtime.yml. Ansible's checks want it to bear the name of one of them."""

from __future__ import annotations

from importlib import import_module

from ..plugin_utils._runtime.action import SharedAction

# Ansible compiles a collection's code afresh for each task, unless its main process has loaded it, as with this file.
import_module("..modules.tenable_user", __package__)


class ActionModule(SharedAction):
    pass
