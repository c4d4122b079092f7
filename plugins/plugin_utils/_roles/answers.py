# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What ``for_role`` does to a task's options: they are answers from a survey or from ``-e``."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...module_utils._errors import InputError
from ...module_utils._files import safe_file_name
from ...module_utils._module import SHARED_OPTIONS
from .job_disk import is_on_job_disk
from .near_misses import near_misses, role_file
from .result import is_awx_job
from .variables import QUOTING_ADVICE, approved_plan_id, as_list, as_mapping, from_working_directory, is_blank

if TYPE_CHECKING:
    from .._runtime.connection_variables import Variables

# Each inventory host is a tenant, and gets a subfolder of these.
_FOLDERS = ("dir", "evidence_dir", "password_dir")
_SOURCES = ("roster", "data", "users")
_OF_A_ROSTER_FILE = ("only", "skip", "values", "rules")
_GUARDS = {
    "tenable_offboard": ("audited", "require_audit", "protected", "max_removals"),
    "tenable_sync": ("require_plan",),
}


def outputs_of(module: str) -> tuple[str, ...]:
    """The options that name what a module writes."""
    return (*_FOLDERS, "file" if module == "tenable_export" else "plan_file")


def role_options(
    module: str, spec: dict[str, Any], given: dict[str, Any], variables: Variables, warn: Callable[[str], None]
) -> dict[str, Any]:
    role = given["for_role"]
    host, loader = str(variables.raw["inventory_hostname"]), variables.task.get_loader()
    declared = role_file("defaults/main.yml", variables.raw, loader)
    defaults = {name: value for name, value in declared.items() if name.startswith(f"{role}_")}
    if "_raw_params" in variables.raw:
        raise InputError(f"Part of an -e argument belongs to no variable, and would be lost. {QUOTING_ADVICE}")
    options = {name: value for name, value in given.items() if not is_blank(value)}
    _refuse_slips(role, options, spec, defaults, variables)
    if f"{role}_roster" in defaults and f"{role}_users" in defaults:
        _check_the_source(role, defaults, variables)

    for name, option in spec.items():
        if name in options and option["type"] in ("list", "dict"):
            options[name] = (as_list if option["type"] == "list" else as_mapping)(name, options[name])
        elif option["type"] == "path":
            inherited = os.environ.get(f"TENABLE_{name.upper()}", "").strip() if name in SHARED_OPTIONS else ""
            # An absolute one is left to the module, where a task's own `environment` can override it.
            path = (
                options.get(name) or defaults.get(f"{role}_{name}") or ("" if os.path.isabs(inherited) else inherited)
            )
            if path:
                options[name] = from_working_directory(path)
    for name in options.keys() & outputs_of(module):
        options[name] = _for_host(name, options[name], host, variables.raw)
    if module == "tenable_apply" and "file" in options:
        options["file"] = _tenant_file_of(host, options["file"], warn)
    if "expected_plan" in options:
        options["expected_plan"] = approved_plan_id(options["expected_plan"], host)

    if (
        "password_dir" in options
        and is_awx_job(variables.raw)
        and is_ephemeral_dir(str(given.get("password_dir")), warn)
    ):
        # With no folder, the module refuses to generate a password.
        del options["password_dir"]
    return options


def refuse_lost_guards(given: dict[str, Any], variables: Variables) -> None:
    """A copy of a 1.0.0 role lacks ``for_role``, and would act with no regard to an approval that it was given."""
    # Newer versions of ansible-core keep a dictionary of names.
    register = variables.task.register or ()
    registered = [register] if isinstance(register, str) else list(register)
    guards = {name: f"{role}_{name}" for role in _GUARDS if f"_{role}_run" in registered for name in _GUARDS[role]}
    for name, variable in guards.items():
        if name not in given and str(variables.value(variable) or "false").lower() not in ("false", "no"):
            raise InputError(
                f"{variable} is set, but this copy of a role does not pass it on, so nothing was changed. "
                f"Copy the role again from this release, or give its main task the option {name}."
            )


def _refuse_slips(
    role: str, options: dict[str, Any], spec: dict[str, Any], defaults: dict[str, Any], variables: Variables
) -> None:
    def is_given(name: str) -> bool:
        option = name.removeprefix(f"{role}_")
        if option in options and spec.get(option, {}).get("required") and defaults[name] == "":
            return True
        # Only one of these may be given.
        if option in _SOURCES and any(variables.value(f"{role}_{each}") for each in _SOURCES):
            return True
        value = variables.value(name)
        if value is not None and str(value).lower() != str(defaults[name]).lower():
            return True
        # It may have been given the very value that is its default.
        return value is not None and variables.is_set(name)

    known = [*defaults, f"{role}_result", f"{role}_report", *(f"{role}_{name}" for name in options)]
    slips = [
        complaint
        for name, default in defaults.items()
        for complaint in near_misses({name: default}, variables.raw, f"{role}_", role, known)
        if not is_given(name)
    ]
    if slips:
        raise InputError.listing(slips)


def _check_the_source(role: str, defaults: dict[str, Any], variables: Variables) -> None:
    sources = [name for source in _SOURCES if (name := f"{role}_{source}") in defaults]
    given = [name for name in sources if variables.value(name) is not None]
    if len(given) != 1:
        raise InputError(f"Give either {sources[0]}, which is a file, or {' or '.join(sources[1:])}.")
    for name in _OF_A_ROSTER_FILE:
        if given == [f"{role}_users"] and variables.value(f"{role}_{name}"):
            others = " or ".join(sources[:-1])
            raise InputError(
                f"{role}_{name} applies only to a file or to data. Give {others} in place of {role}_users."
            )


def _for_host(name: str, path: str, host: str, variables: dict[str, Any]) -> str:
    if name in _FOLDERS and host != "localhost":
        return os.path.join(path, safe_file_name(host))
    if name not in _FOLDERS and len(variables.get("ansible_play_hosts_all", ())) > 1:
        return _with_host(path, host)
    return path


def _with_host(path: str, host: str) -> str:
    stem, suffix = os.path.splitext(path)
    return f"{stem}.{safe_file_name(host)}{suffix}"


def _tenant_file_of(host: str, path: str, warn: Callable[[str], None]) -> str:
    own = _with_host(path, host)
    if os.path.exists(own) and os.path.exists(path):
        warn(f"Both {path} and {own} exist, and the first is used. To apply the host's own file, move the first away.")
    return own if os.path.exists(own) and not os.path.exists(path) else path


def is_ephemeral_dir(answer: str, warn: Callable[[str], None] = lambda _text: None) -> bool:
    """Whether a folder goes with an AWX job's disk. ``warn`` is told why, as it applies to passwords."""
    folder = Path(answer.strip())
    if not folder.is_absolute():
        return True
    if os.environ.get("AWX_ISOLATED_DATA_DIR") and is_on_job_disk(folder):
        warn(f"password_dir is not used: {folder} is thrown away with the job.")
        return True
    # A volume is there before the job starts. A mistyped or unmounted path would be created on the job's own disk.
    if not os.path.isdir(folder):
        warn(f"password_dir is not used: {folder} does not exist. Mount the volume, and create it there.")
        return True
    if folder.stat().st_dev == Path("/").stat().st_dev:
        warn(
            f"password_dir, {folder}, is not on a mounted volume. In a container, its passwords are lost with the job."
        )
    return False
