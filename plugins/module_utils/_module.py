# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The edge between Ansible and the rest: shared options, and the one place where an error becomes a failed task."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from typing import Any

from ansible.module_utils.basic import AnsibleFallbackNotFound, missing_required_lib

from ._directory import confirm_tenant
from ._errors import TenableError
from ._http.client import Client
from ._http.connection import DEFAULT_URL, Connection, trimmed
from ._http.shared_reads import SharedReads
from ._http.transport import REQUESTS_IMPORT_ERROR
from ._plan.journal import Journal
from ._plan.limits import Limits
from ._progress import PROGRESS_ARGUMENT, Progress
from ._run import Run

Options = dict[str, Any]
Result = dict[str, Any]


def _from_environment(*names: str) -> str:
    # Unlike env_fallback this skips empty variables, which AWX sets for a credential's blank fields.
    for name in names:
        value = trimmed(os.environ.get(name, ""))
        if value:
            return value
    raise AnsibleFallbackNotFound


def _environment(*names: str) -> tuple[Callable[..., str], list[str]]:
    return _from_environment, list(names)


CONNECTION_OPTIONS: dict[str, dict[str, Any]] = {
    "access_key": {"type": "str", "no_log": True, "fallback": _environment("TENABLE_ACCESS_KEY", "TIO_ACCESS_KEY")},
    "secret_key": {"type": "str", "no_log": True, "fallback": _environment("TENABLE_SECRET_KEY", "TIO_SECRET_KEY")},
    "url": {"type": "str", "default": DEFAULT_URL, "fallback": _environment("TENABLE_URL", "TIO_URL")},
    "validate_certs": {"type": "bool", "default": True, "fallback": _environment("TENABLE_VALIDATE_CERTS")},
    "ca_path": {"type": "path", "fallback": _environment("TENABLE_CA_PATH")},
    "timeout": {"type": "float", "default": 30, "fallback": _environment("TENABLE_TIMEOUT")},
    "max_wait": {"type": "float", "default": 300, "fallback": _environment("TENABLE_MAX_WAIT")},
    "rate_limit": {"type": "int", "default": 200, "fallback": _environment("TENABLE_RATE_LIMIT")},
    "tenant": {"type": "str", "fallback": _environment("TENABLE_TENANT")},
}
SHARED_OPTIONS: dict[str, dict[str, Any]] = {
    **CONNECTION_OPTIONS,
    "state_dir": {"type": "path", "fallback": _environment("TENABLE_STATE_DIR")},
    "journal": {"type": "path", "fallback": _environment("TENABLE_JOURNAL")},
    "ticket": {"type": "str", "fallback": _environment("TENABLE_TICKET")},
}


def prepare_options(params: dict[str, Any], spec: dict[str, Any], withheld: Sequence[str]) -> dict[str, Any]:
    """Make ``params`` ready for Ansible's validation, and return the values taken out of them.

    Options named in ``withheld`` skip that validation. That is for lists of entries: Ansible would log the passwords
    in them, stop at the first bad entry, and echo thousands of them back.
    """
    for name in SHARED_OPTIONS:
        # Trimmed here, so that no_log masks a key as it is sent rather than as it was pasted.
        if isinstance(params.get(name), str):
            params[name] = trimmed(params[name])
        # A blank URL must fall back to the environment before it falls back to production.
        if params.get(name) in (None, ""):
            params.pop(name, None)
    taken = {name: params.get(name) for name in withheld}
    for name in withheld:
        if taken[name] is not None:
            params[name] = [] if spec[name]["type"] == "list" else {}
    return {**taken, PROGRESS_ARGUMENT: params.pop(PROGRESS_ARGUMENT, None)}


def perform(work: Callable[[Run, Options], Result], params: Options, module: Any, reads: SharedReads | None) -> Result:
    """Connect and do the work. An error becomes a result with ``failed`` set."""
    client = None
    progress = Progress(params.get("progress_file") or params.get(PROGRESS_ARGUMENT))
    name = os.path.basename(work.__code__.co_filename).partition(".")[0]
    journal = Journal(name, params["journal"], params["ticket"], is_returned=bool(params["for_role"]))
    try:
        limits = Limits.of(params, module.argument_spec)
        client = Client(Connection(**{name: params[name] for name in CONNECTION_OPTIONS}), reads=reads)
        confirm_tenant(client)
        run = Run(client, module.check_mode, module.warn, params["state_dir"], progress, module.log, limits, journal)
        result = work(run, params)
    except TenableError as error:
        result = {**error.details, "msg": error.msg, "status": error.status, "request_id": error.request_id}
        result.update(failed=True, changed=bool(result.get("changed") or (client and client.wrote)))
    finally:
        if client:
            client.close()
    if journal.entries or journal.is_returned:
        result["journal"] = journal.entries
    if journal.failure:
        lost = f"{journal.failure.msg} The changes were made, and their entries are in the result."
        result.update(failed=True, msg="\n".join(filter(None, (result.get("msg"), lost))))
    if client and client.tenant and "summary_text" in result:
        result["summary_text"] = [*result["summary_text"], f"Tenant: {client.tenant} at {client.connection.url}"]
    if not module._diff:
        result.pop("diff", None)
    return {"changed": False, **result}


class Module:
    """One of this collection's modules: its own options, and the work that they are for.

    The values of the options named in ``withheld`` reach the work alone. ``checks`` are Ansible's rules between
    options, such as ``required_one_of``.
    """

    def __init__(
        self,
        options: dict[str, Any],
        work: Callable[[Run, Options], Result],
        withheld: Sequence[str] = (),
        **checks: Any,
    ) -> None:
        self.spec = {**SHARED_OPTIONS, "for_role": {"type": "str"}, **options}
        self.work = work
        self.withheld = withheld
        self.checks = checks

    def run(self, base: Any, reads: SharedReads | None = None) -> None:
        """End the task with the work's result or its failure.

        ``base`` is AnsibleModule. Each module imports it itself, because Mitogen looks for that import in the file.
        """
        spec, names = self.spec, self.withheld
        withheld: Options = dict.fromkeys(names)

        class Prepared(base):
            def _load_params(self) -> None:
                super()._load_params()
                withheld.update(prepare_options(self.params, spec, names))

        module = Prepared(argument_spec=spec, supports_check_mode=True, **self.checks)
        if REQUESTS_IMPORT_ERROR:
            module.fail_json(msg=missing_required_lib("requests"), exception=REQUESTS_IMPORT_ERROR)
        options = {**module.params, **withheld}
        result = perform(self.work, options, module, reads)
        finish = module.fail_json if result.pop("failed", False) else module.exit_json
        finish(**result)
