# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The part of a tenant file that needs no new approval: what the calendar has ended since the file was applied."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ..._plan.gate import Gate
from ..._times import utc_now
from ..._users.list_plan import ListRules
from ..._users.listed import plan_list
from ..._users.receipts import Receipts
from ..._users.renames import read_renames, with_tenable_names
from ..._users.terms import read_terms
from .document import TenantFile
from .plan import TenantPlan


def plan_expired(gate: Gate, receipts: Receipts, file: TenantFile, rules: ListRules) -> TenantPlan:
    directory, renames = gate.directory, read_renames(rules.renamed)
    entries: list[dict[str, Any]] = []
    for entry in file.entries("users"):
        with file.checking(entry):
            (values,) = with_tenable_names([entry.values], renames)
            user = directory.users.find(values["username"])
            _options, expiry, provenance = read_terms(values, utc_now())
            if user is None or not rules.covers(user.username):
                continue
            if not provenance.may_create:
                entries.append({"username": user.username, "expires": values["expires"]})
            # A loan that was made before 1.2.0 has no mark.
            elif values.get("elevated_role") and not expiry.elevation and user.enabled:
                back = {"username": user.username, "role": values["role"]}
                entries += [back] * directory.role(values["elevated_role"]).same_as(user.role)
    file.raise_faults()
    users = plan_list(gate, receipts, entries, replace(rules, prune=False, reenable=False, renamed={}, protected=()))
    return TenantPlan([], users, [], [], [], 0, {}, [], [], [])
