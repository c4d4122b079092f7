# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Make the tenant match a file: plan, check the guards, apply."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from ..._errors import RefusedError
from ..._names import count, join_truncated
from ..._plan.change import ACTIONS, Change
from ..._plan.gate import Gate
from ..._plan.render import plan_line
from ..._plan.run import Proposal, run_plan
from ..._run import Run
from ..._users.batch import check_concurrency
from ..._users.list_plan import ListRules
from ..._users.list_views import describe_list, endings_soon, list_changes
from ..._users.receipts import Receipts
from ..._users.upkeep import end_loans
from ..._users.views import warnings_of
from .apply import Applier
from .document import KEYS, TenantFile, read_tenant_file
from .expired import plan_expired
from .inventory import Inventory
from .plan import Planner, TenantPlan


@dataclass(frozen=True)
class ApplyRules:
    prune: Sequence[str]
    protected: Sequence[str]
    reenable: object
    renamed: Mapping[str, Any]
    fail_on_drift: bool
    only_expired: bool
    concurrency: int


def apply_file(run: Run, name: str, content: Any, places: Mapping[str, str], rules: ApplyRules) -> dict[str, Any]:
    if rules.fail_on_drift:
        run = replace(run, check_mode=True)
    return run_plan(run, lambda: _propose(run, read_tenant_file(name, content, places), rules))


def _propose(run: Run, file: TenantFile, rules: ApplyRules) -> Proposal:
    _check_rules(file, rules)
    inventory = Inventory(run.client, file.scope)
    gate, receipts = Gate(run, inventory.directory), Receipts(run, inventory.directory.tenant_id)
    # A scope that nobody is in yet rightly has an empty list.
    prune = "users" in rules.prune and (file.scope is None or bool(file.entries("users") or inventory.covered_users))
    for_users = ListRules(
        prune=prune,
        reenable=rules.reenable,
        protected=rules.protected,
        renamed=rules.renamed,
        covers=inventory.covers,
        minds_lookalikes=True,
    )
    planner = Planner(gate, file, inventory, for_users, rules.prune)
    plan = plan_expired(gate, receipts, file, for_users) if rules.only_expired else planner.plan(receipts)
    changes = [
        *(change for _step, change in plan.foundations),
        *list_changes(plan.users),
        *(change for _step, change in (*plan.permissions, *plan.deletions, *plan.settings)),
    ]
    amounts = _tally(changes)
    summary = {
        **{name: sum(kind[name] for kind in amounts.values()) for name in ACTIONS},
        "unchanged": plan.unchanged,
        "held_back": len(plan.users.held_back),
        "failed": 0,
        "kinds": amounts,
    }
    unlisted = [
        f"Not in the file, and left alone because prune does not name {kind}: {join_truncated(plan.unlisted[kind])}."
        for kind in KEYS
        if kind in plan.unlisted
    ]
    return Proposal(
        gate,
        changes,
        partial(Applier(gate, receipts).apply, plan, rules.concurrency),
        partial(_headline, plan),
        {"summary": summary, "ending": endings_soon(plan.users), "unlisted": plan.unlisted},
        [*describe_list(plan.users), *unlisted],
        [
            *plan.notes,
            *plan.unmanaged_drift,
            *warnings_of(plan.users.plans),
            *(plan.overlap_warnings if run.check_mode else ()),
        ],
        notes=[*(f"{username}: {error.msg}" for username, error in plan.users.failed.items()), *plan.overlap_warnings],
        refusals=plan.refusals,
        apply_regardless=partial(end_loans, gate, receipts),
        judge=partial(_fail_on_drift, file.name, plan, changes) if rules.fail_on_drift else None,
        totals={kind[:-1]: len(getattr(inventory, f"covered_{kind}")) for kind in KEYS if kind != "users"},
    )


def _check_rules(file: TenantFile, rules: ApplyRules) -> None:
    check_concurrency(rules.concurrency)
    for kind in rules.prune:
        if kind not in file.sections:
            none = "" if kind == "users" else f" If there are to be none, write {kind}: []."
            file.fault(f"prune names {kind}, but the file has no such list. It may be cut short.{none}", kind)
    file.raise_faults()


def _fail_on_drift(name: str, plan: TenantPlan, changes: Sequence[Change]) -> None:
    lines = (plan_line(change) for change in changes if change.identity is not None)
    gone = (f"{username} is disabled or deleted" for username in plan.users.held_back)
    kept = (f"{username} is break-glass, and has more than the file gives" for username in plan.users.break_glass)
    differences = [*lines, *gone, *kept, *plan.unmanaged_drift]
    if differences:
        raise RefusedError(
            f"The tenant differs from {name} in {count(len(differences), 'place')}, and nothing was changed. "
            "Apply the file to undo that, or change the file to accept it: "
            f"{join_truncated(f'[{line}]' for line in differences)}"
        )


def _tally(changes: Sequence[Change]) -> dict[str, dict[str, int]]:
    counts = Counter((f"{change.kind}s", change.action) for change in changes)
    kinds = [*KEYS, *["settings"] * bool(counts["settings", "update"])]
    return {kind: {name: counts[kind, name] for name in ACTIONS} for kind in kinds}


def _headline(plan: TenantPlan, heading: str, changes: Sequence[Change]) -> list[str]:
    amounts = _tally(changes)
    parts = [
        f"{name} {count(amounts[kind][name], kind[:-1])}" for name in ACTIONS for kind in amounts if amounts[kind][name]
    ]
    return [f"{heading}: {', '.join(parts) or 'nothing to change'}; {plan.unchanged} already as in the file."]
