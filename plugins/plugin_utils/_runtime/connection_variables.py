# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The variables tenable_url, tenable_access_key and the like, which stand in for the options that all modules share."""

from __future__ import annotations

import os
from collections import ChainMap
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from ansible import constants
from ansible.errors import AnsibleError

from ...module_utils._errors import InputError
from ...module_utils._http.connection import trimmed
from ...module_utils._module import SHARED_OPTIONS
from .._roles.near_misses import near_misses
from .._roles.variables import from_working_directory, is_blank

_NAME_A_TENANT = ("url", "tenant", "access_key")


@dataclass(frozen=True)
class Variables:
    """A task's variables. Ansible leaves the templates in them to whoever reads one."""

    raw: dict[str, Any]
    templar: Any
    task: Any

    def is_set(self, name: str) -> bool:
        """Whether anything but a role's defaults sets it."""
        task, of_host = self.task, self.raw["hostvars"][self.raw["inventory_hostname"]]
        of_roles = [role.get_vars() for role in task.get_dep_chain() or ()]
        sources = (of_host, task.get_vars(), task.get_include_params(), task.get_play().vars, *of_roles)
        return any(name in source for source in (*sources, *self._vars_files()))

    def _vars_files(self) -> Iterator[Any]:
        loader = self.task.get_loader()
        for entry in self.task.get_play().get_vars_files():
            # Of a list, Ansible reads the first file that exists.
            for name in entry if isinstance(entry, list) else [entry]:
                with suppress(AnsibleError):
                    path = loader.path_dwim_relative_stack([loader.get_basedir()], "vars", self.templar.template(name))
                    yield loader.load_from_file(path) or {}
                    break

    def value(self, name: str) -> Any:
        """None if it is undefined, blank or omitted."""
        if name not in self.raw:
            return None
        try:
            # In a list, ansible-core 2.19 drops an omitted value. Earlier ones put a marker in its place.
            values = self.templar.template([self.raw[name]])
        except AnsibleError as error:
            raise InputError(f"{name} refers to something undefined, or cannot be read: {error}") from None
        value = next(iter(values), None)
        value = str(value) if hasattr(value, "__ENCRYPTED__") else value
        return None if is_blank(value) or value == self.raw.get("omit") else value


def with_connection_variables(
    given: dict[str, Any], variables: Variables, win: bool
) -> tuple[dict[str, Any], list[str]]:
    """The options, and warnings. A role's variables ``win`` over its options, which come from ``module_defaults``."""
    options, warnings, differing = dict(given), [], []
    for name, option in SHARED_OPTIONS.items():
        has_option = not is_blank(given.get(name))
        try:
            value = variables.value(f"tenable_{name}")
        except InputError:
            if win or not has_option:
                raise
            continue
        if value is not None and (win or not has_option):
            options[name] = from_working_directory(value) if option["type"] == "path" else value
        if value is not None and has_option and _plain(value) != _plain(given[name]):
            differing.append(name)

    # Two keys may belong to one tenant, which only the option `tenant` can vouch for.
    is_vouched = not is_blank(options.get("tenant") or os.environ.get("TENABLE_TENANT"))
    for name in differing:
        if name in ("url", "tenant") or (name == "access_key" and not is_vouched):
            warnings.append(
                f"The option {name} and the variable tenable_{name} differ, so they may name different tenants. "
                f"This task uses the {'variable' if win else 'option'}. Remove the one that is not meant."
            )
    # Playbooks that are older than journal and ticket may have variables of their own with names like those.
    older = (name for name in SHARED_OPTIONS if name not in ("journal", "ticket"))
    missing = {f"tenable_{name}": "" for name in older if is_blank(options.get(name))}
    slips = near_misses(missing, variables.raw, "tenable_", given.get("for_role"))
    if slips and win:
        raise InputError.listing(slips)
    if is_blank(options.get("journal")):
        slips += near_misses({"tenable_journal": ""}, variables.raw, "tenable_", given.get("for_role"))
    return options, [*warnings, *slips]


def tenant_named_by(own: Mapping[str, Any], context: Mapping[str, Any], templar: Any) -> dict[str, str]:
    """What another host's ``own`` variables say of its tenant, by option. Their templates may refer to ``context``."""
    raw = {**context, **own}
    variables, named = Variables(raw, templar.copy_with_new_env(available_variables=raw), None), {}
    for name in _NAME_A_TENANT:
        try:
            value = variables.value(f"tenable_{name}") if f"tenable_{name}" in own else None
        except (InputError, AnsibleError):
            # A template that fails for this host says nothing if the other host shares it.
            template = own[f"tenable_{name}"]
            value = None if isinstance(template, str) and template == context.get(f"tenable_{name}") else "unreadable"
        if value is not None:
            named[name] = _plain(value)
    return named


def refuse_another_tenant(options: Mapping[str, Any], variables: Variables) -> None:
    """Delegation moves a task to another host, but leaves it the variables, and so the tenant, of its own."""
    host, delegate = variables.raw["inventory_hostname"], variables.task.delegate_to
    if not delegate or delegate == host or delegate in constants.LOCALHOST:
        return
    hostvars = variables.raw["hostvars"]
    own = {**variables.raw.get("ansible_delegated_vars", {}).get(delegate, {}), "inventory_hostname": delegate}
    own.update(hostvars.raw_get(delegate) if delegate in hostvars else {})
    named = tenant_named_by(own, variables.raw, variables.templar)
    # Variables that both hosts have, such as the play's, do not tell them apart.
    if named == tenant_named_by(variables.raw, variables.raw, variables.templar):
        return
    environment = ChainMap(*reversed([each for each in variables.task.environment or () if each]), os.environ)

    def used(name: str) -> str:
        option = SHARED_OPTIONS[name]
        sources = (options.get(name), *map(environment.get, option["fallback"][1]), option.get("default"))
        return next((_plain(value) for value in sources if not is_blank(value)), "")

    differing = [name for name in named if named[name] != used(name)]
    # Two keys may belong to one tenant, and one key to a tenant that only the delegate names.
    is_vouched = (differing == ["access_key"] and "tenant" in named) or (
        differing == ["tenant"] and "access_key" in named and not used("tenant")
    )
    if differing and not is_vouched:
        raise InputError(
            f"The task is delegated to {delegate}, whose tenable_{differing[0]} is not the one that it would use: "
            f"delegate_to does not choose the tenant. Nothing was sent. To act on the tenant of {delegate}, run the "
            f"play on that host. To act on that of {host}, remove delegate_to or make it localhost."
        )


def _plain(value: Any) -> str:
    return trimmed(str(value)).rstrip("/").lower()
