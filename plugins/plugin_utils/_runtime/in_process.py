# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Run a module in Ansible's own worker, where a process of its own would behave no differently.

Packing a module and starting Python take Ansible longer than the work itself. It also lets the items of a loop, which
all run in one worker, share what they read. Whenever there is a doubt, the module runs in the usual way.
"""

from __future__ import annotations

import ctypes
import multiprocessing
import os
import signal
import sys
from typing import Any

from ansible import constants
from ansible.module_utils.parsing.convert_bool import BOOLEANS_FALSE

from ...module_utils._http.shared_reads import SharedReads, StaleRead
from ...module_utils._http.transport import REQUESTS_IMPORT_ERROR
from ...module_utils._names import fold
from .ansible_internals import worker_call

# These change one account, which no item about another account needs to see.
_OF_ONE_ACCOUNT = ("tenable_user", "tenable_user_password")
# These can start again when they find that there is something to write. The rest keep files, and always read afresh.
_REPEATABLE = ("tenable_elevate", "tenable_group", "tenable_permission", "tenable_role", "tenable_tag")
_PR_SET_PDEATHSIG = 1

# Ansible starts a new worker for each task and host, so these last for one loop.
_reads = SharedReads()
_last_arguments: dict[str, Any] = {}


def run_in_process(
    action: Any, name: str, module: Any, arguments: dict[str, Any], variables: dict[str, Any]
) -> dict[str, Any] | None:
    """The module's result. None if nothing was tried."""
    call = worker_call(action, module, arguments, variables) if _is_same_place(action, variables) else None
    if call is None:
        _reads.forget()
        return None
    _end_with_ansible()
    task = action._task
    is_shared = name in (*_OF_ONE_ACCOUNT, *_REPEATABLE) or name.endswith("_info")
    if not is_shared or ((task.until or task.retries) and arguments == _last_arguments):
        _reads.forget()
    _last_arguments.clear()
    _last_arguments.update(arguments)
    if not is_shared:
        return call(None)

    subject = fold(str(arguments.get("username"))) if name in _OF_ONE_ACCOUNT else None
    try:
        result = call(_reads.begin(subject))
        # What the item could not find may have been made, or removed, since the shared read.
        is_unexplained = result and result.get("failed") and result.get("status") in (None, 404)
        if not (result and is_unexplained and _reads.was_used and not result.get("changed")):
            return result
    except StaleRead:
        pass
    _reads.forget()
    return call(_reads.begin(subject))


def _is_same_place(action: Any, variables: dict[str, Any]) -> bool:
    """Whether the module would run on this machine, as this user, with this Python and this environment."""
    task, connection = action._task, action._connection
    if os.environ.get("TENABLE_IN_PROCESS", "").strip().lower() in BOOLEANS_FALSE:
        return False
    # On macOS, looking up the system's proxies crashes a forked process.
    if sys.platform != "linux" or connection.transport != "local" or REQUESTS_IMPORT_ERROR:
        return False
    if task.async_val or connection.become or any(task.environment or ()):
        return False
    if task.delegate_to:
        variables = variables.get("ansible_delegated_vars", {}).get(task.delegate_to, {})
    interpreter = constants.config.get_config_value("INTERPRETER_PYTHON", variables=variables)
    return bool(action._templar.template(interpreter) == sys.executable)


def _end_with_ansible() -> None:
    """Before 2.19, Ansible does not pass SIGTERM on, and its worker would carry on alone."""
    parent = multiprocessing.parent_process()
    if parent:
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)
        if os.getppid() != parent.pid:
            os.kill(os.getpid(), signal.SIGTERM)
