"""The table of safety rules against the modules that write.

A module joins it with a `Writer` in the list `WRITERS` of any file in tests/support/writers. The table's test and the
stateful test then drive it.
"""

from __future__ import annotations

import importlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from extensions.sandbox import Sandbox
from tests.support.modules import Modules
from tests.support.workflows import MODULES

TEAM, BREAK_GLASS = "Team", "accessops break-glass"
READ, MANAGE = "TIO_BACKEND.ASSET.READ", "TIO_BACKEND.ACCESS_CONTROL.MANAGE"
REMOVALS = ("disable", "delete", "demote", "lock out")
# "ungroup" takes the account out of TEAM, "promote" lets it manage access, and "other" is any other write.
EFFECTS = (*REMOVALS, "ungroup", "promote", "other")
# Each rule, and the effects that it is about. One that is named after an option holds where that option is set.
RULES = {
    "own_account": REMOVALS,
    "last_administrator": REMOVALS,
    "break_glass": (*REMOVALS, "ungroup"),
    "safe_deletion": ("delete",),
    "stopped_scans": ("disable",),
    "max_removals": REMOVALS,
    "max_new_administrators": ("promote",),
    "max_lost_memberships": ("ungroup",),
    "expected_plan": EFFECTS,
    "check_mode": EFFECTS,
    "journal": EFFECTS,
}


@dataclass(frozen=True)
class Scene:
    sandbox: Sandbox
    modules: Modules
    folder: Path

    @property
    def tenant(self):
        return self.sandbox.tenant

    def run(self, module, options, **more):
        """The task may fail. Afterwards the sandbox holds the requests of this task alone."""
        self.sandbox.clear_requests()
        return getattr(self.modules.any, module)(**{"state_dir": str(self.folder / "state"), **options, **more})


@dataclass(frozen=True)
class Writer:
    """`ways` has every way in which the module can have one of the EFFECTS, named "EFFECT" or "EFFECT by HOW".

    A way is called with the scene and a sandbox user, and returns the options of a task that does this to the user.
    It may first arrange the tenant and write files, and may be called many times on one tenant.
    `exempt` has each rule that is about one of those effects but does not hold, with the reason for the manual.
    """

    module: str
    ways: Mapping[str, Callable]
    exempt: Mapping[str, str] = field(default_factory=dict)

    def ways_under(self, rule):
        # A key and the last administrator have the built-in role, which no change to a custom role reaches.
        is_built_in = rule in ("own_account", "last_administrator")
        ways = [way for way in self.ways if effect_of(way) in RULES[rule]]
        return [way for way in ways if not (is_built_in and way.endswith("by custom role"))]


def effect_of(way):
    return way.partition(" by ")[0]


def writers():
    files = sorted((Path(__file__).parent / "writers").glob("*.py"))
    found = [each for path in files for each in importlib.import_module(f"tests.support.writers.{path.stem}").WRITERS]
    return {writer.module: writer for writer in sorted(found, key=lambda writer: writer.module)}


def readers():
    """The table's test holds these to sending no write."""
    return {name for name in MODULES if name.endswith("_info")} | {"tenable_export"}


def access_of(tenant, user):
    """What the sandbox lets an account do, whichever setting that follows from."""
    is_enabled = user.id in tenant.users and user.enabled
    ways = {way for way in ("api_permitted", "password_permitted", "saml_permitted") if getattr(user, way)}
    return {
        "exists": user.id in tenant.users,
        "enabled": is_enabled,
        "gets_in": bool(is_enabled and ways and user.role.enabled),
        "manages": user.permissions == 64 or MANAGE in user.role.privileges,
        "level": user.permissions,
        "ways": ways,
        "is_lent": any(name.startswith("accessops lent ") for name in tenant.groups_of(user)),
        "groups": {name for name in tenant.groups_of(user) if not name.startswith("accessops ")},
    }


def effects_between(before, after):
    """The EFFECTS that lead from one `access_of` to another."""
    if not after["exists"]:
        return {"delete"} if before["exists"] else set()
    found = {
        "disable": before["enabled"] > after["enabled"],
        "lock out": after["enabled"] and before["gets_in"] > after["gets_in"],
        "demote": before["level"] > after["level"] or before["manages"] > after["manages"],
        "ungroup": before["groups"] - after["groups"],
        "promote": before["manages"] < after["manages"],
    }
    return {effect for effect, happened in found.items() if happened}


# Reasons that several modules share.
NAMES_ONE = "The task names the one account or thing that it changes, so there is nothing to count or approve."
NAMES_ALL = "The task names everyone whom it changes, and what it does to them."
