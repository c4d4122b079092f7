# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
name: tenant_hosts
short_description: Give a play the hosts that C(tenable_hosts) names, or fail
description:
  - A play whose hosts match nothing runs nothing and exits with 0, which would pass for a finished offboarding.
    Used for a play's C(hosts), this lookup fails the run in that case.
  - It fails if a part of the pattern matches no host, or if C(--limit) leaves none of them.
  - It also fails if C(--limit) names a tenant that would not be run. That is a host whose C(tenable_url),
    C(tenable_access_key) or C(tenable_tenant) differs from that of localhost and of the hosts that are run.
version_added: 1.1.0
author: AccessOps contributors (!UNKNOWN)
"""

EXAMPLES = r"""
- name: Show the pattern that the collection's playbooks would run on
  ansible.builtin.debug:
    msg: "{{ lookup('accessops.tenable.tenant_hosts') }}"
"""

RETURN = r"""
_raw:
  description: The variable C(tenable_hosts) as one host pattern, or V(localhost) without it.
  type: list
  elements: str
"""

from typing import Any

from ansible.errors import AnsibleLookupError
from ansible.inventory.manager import InventoryManager, split_host_pattern
from ansible.plugins.lookup import LookupBase
from ansible.utils.display import Display
from ansible.vars.manager import VariableManager

from ..module_utils._names import join_truncated
from ..plugin_utils._roles.near_misses import near_misses
from ..plugin_utils._runtime.connection_variables import tenant_named_by


class LookupModule(LookupBase):
    def run(self, terms: list[Any], variables: dict[str, Any] | None = None, **kwargs: Any) -> list[str]:
        known = variables or {}
        inventory = InventoryManager(self._loader, parse=False)
        for group, hosts in known["groups"].items():
            inventory.add_group(group)
            for host in hosts:
                inventory.add_host(host, group=group)

        given = self._templar.template(known.get("tenable_hosts"))
        parts = split_host_pattern(given or "localhost")
        problems = [
            f"tenable_hosts names {part}, which matches no host. Check its spelling, and pass the inventory with -i."
            for part in dict.fromkeys([*(part for part in parts if part[0] not in "!&"), ",".join(parts)])
            if not inventory.get_hosts(part)
        ]
        if not given:
            # tenable_host may as well be someone's own name for the server.
            names = {name for group, hosts in known["groups"].items() for name in (group, *hosts)}
            suspects = {name: value for name, value in known.items() if isinstance(value, str) and value in names}
            problems += near_misses({"tenable_hosts": ""}, suspects, "tenable_", None)
        inventory.subset(known.get("ansible_limit"))
        inventory.clear_pattern_cache()
        if not problems and not inventory.get_hosts(parts):
            problems.append(
                f"--limit leaves no host of {','.join(parts)}, so nothing would be done. "
                "Name the tenants with -e tenable_hosts=PATTERN, which is localhost unless given."
            )
        if problems:
            raise AnsibleLookupError(problems[0])
        running = {"localhost", *(host.name for host in inventory.get_hosts(parts))}
        passed_over = [host.name for host in inventory.get_hosts() if host.name not in running]
        limit = split_host_pattern(known.get("ansible_limit") or "")
        # tenable_hosts may narrow down a group in the limit, and a limit that only excludes hosts names none.
        names_all = not given and any(part[0] not in "!&" for part in limit)
        named = [name for name in passed_over if names_all or name in limit]
        tenants = self._other_tenants(named, running, known) if named else []
        if tenants:
            raise AnsibleLookupError(
                f"--limit names {join_truncated(tenants)}, but this would run only for {','.join(parts)}. "
                "Name the tenants to run for with -e tenable_hosts=PATTERN, or take the others out of --limit."
            )
        if not given and limit and passed_over:
            # It is no error, because a larger playbook that imports this one has other hosts to limit.
            Display().warning(
                f"--limit also selects {join_truncated(passed_over)}, but without tenable_hosts this runs only for "
                "localhost. If those are tenants, name them with -e tenable_hosts=PATTERN."
            )
        return [",".join(parts)]

    def _other_tenants(self, hosts: list[str], running: set[str], known: dict[str, Any]) -> list[str]:
        if "hostvars" in known:
            variables_of = known["hostvars"].raw_get
        else:
            # Ansible offers no host's variables until the first play has started.
            inventory = InventoryManager(self._loader, known.get("ansible_inventory_sources"))
            manager = VariableManager(self._loader, inventory)

            def variables_of(name: str) -> Any:
                return manager.get_vars(host=inventory.get_host(name))

        context = {**known, **variables_of("localhost")}
        covered = [{}, *(tenant_named_by(variables_of(name), context, self._templar) for name in running)]
        return [name for name in hosts if tenant_named_by(variables_of(name), context, self._templar) not in covered]
