# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""A misspelled variable is ignored by Ansible, and the guard that it was meant to set stays off."""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Mapping
from difflib import SequenceMatcher
from typing import Any

from ...module_utils._module import SHARED_OPTIONS
from ...module_utils._names import nearest

# People add these to a name without meaning anything else by it.
_FILLERS = ("user", "list", "account", "pattern", "id", "uuid")
# AWX hands a job's artifacts to the next job as variables.
_REVIEW_ARTIFACT = "tenable_review_csv"


def role_file(name: str, variables: Mapping[str, Any], loader: Any) -> Any:
    """The content of one of the running role's YAML files, which a copy of the role may lack."""
    path = os.path.join(variables.get("role_path") or os.devnull, name)
    return (loader.load_from_file(path) if os.path.isfile(path) else None) or {}


def unknown_variables(role: str, variables: Mapping[str, Any], loader: Any) -> list[str]:
    """A warning for each variable that has the running role's prefix, and that the role's own files do not declare."""
    files = ("meta/argument_specs.yml", "defaults/main.yml", "vars/main.yml")
    meta, defaults, own = (role_file(name, variables, loader) for name in files)
    spec = meta.get("argument_specs", {}).get("main")
    # A copy of a role need not keep that file, and nothing else names the variables that have no default.
    if not spec:
        return []
    options = spec.get("options") or {}
    known = {*options, *defaults, *own, f"{role}_result", f"{role}_report"}
    real = {name: f"tenable_{name}" for name in SHARED_OPTIONS} | {name[len(role) + 1 :]: name for name in options}
    return [
        f"{name} is ignored, because the role {role} has no such variable."
        + "".join(f" Did you mean {real[near]}?" for near in nearest(name[len(role) + 1 :], real)[:1])
        for name in variables
        if name.lower().startswith(f"{role}_") and name not in known and name != _REVIEW_ARTIFACT
    ]


def near_misses(
    missing: Mapping[str, Any], variables: Mapping[str, Any], prefix: str, role: str | None, known: Collection[str] = ()
) -> list[str]:
    """A complaint for each variable that nearly has one of the names in ``missing``, which holds their defaults."""
    # Most variables are Ansible's own, and share no three letters with the start of ours.
    start = {prefix[index : index + 3] for index in range(4)}
    names = [name for name in variables if any(part in name[:8].lower() for part in start)]
    return [
        f"{name} is set, but {real} is not. If that is a slip, correct it. If the variable is your own, rename it, "
        f"or set {real} too."
        for name in names
        if name not in missing and name not in known
        for real, default in missing.items()
        if _is_near(name, variables[name], real, real.removeprefix(prefix), default, role)
    ]


def _is_near(name: str, value: Any, real: str, option: str, default: Any, role: str | None) -> bool:
    # The guides speak of a grace period, and people shorten "administrators".
    words = [{"admin": "administrator"}.get(word, word) for word in _words(name) if word != "period"]
    real_words = _words(real)
    if real == f"tenable_{option}":
        # A connection's setting is never a list, and tenable_tenant has no role's name in it.
        if isinstance(value, (list, Mapping)):
            return False
        if option == "tenant" and name == f"{role}_tenant":
            return True
    # One letter apart, but a list of roles is something else than rules.
    if option == "rules" and name.endswith("_roles") and "when" not in str(value):
        return False
    if sorted(words) == sorted(real_words) or (words[:-1] == real_words and words[-1] in _FILLERS):
        return True
    # A number whose name lacks a word, as in tenable_offboard_grace.
    shorter = [real_words[:index] + real_words[index + 1 :] for index in range(len(real_words))]
    if words in shorter and str(default).isdigit() and str(value).rstrip("%").isdigit():
        return True
    return _slips(name.lower(), real) <= (1 if len(option) < 9 else 2)


def _words(name: str) -> list[str]:
    return [re.sub(r"(?<=...)(ing|ed|e|s)$", "", word) for word in re.findall(r"[a-z0-9]+", name.lower())]


def _slips(typed: str, meant: str) -> int:
    """How many letters are wrong, missing, extra or swapped with the next."""
    if abs(len(typed) - len(meant)) > 2:
        return len(meant)
    if any(typed == meant[:at] + meant[at + 1] + meant[at] + meant[at + 2 :] for at in range(len(meant) - 1)):
        return 1
    edits = SequenceMatcher(None, typed, meant).get_opcodes()
    return sum(max(end - at, other_end - other) for kind, at, end, other, other_end in edits if kind != "equal")
