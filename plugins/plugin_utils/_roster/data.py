# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What Ansible holds in a variable, as a document: a registered result, a list of people, or hostvars."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from .cells import is_address
from .document import TOO_DEEP, Document, Path
from .faults import Findings, quoted
from .headers import IDENTITY_HEADERS, header_key

_HOST = "inventory_hostname"
# Every host has these, whoever it stands for. They are not even fetched, since Ansible would template them.
_PLAY_PREFIXES = ("ansible_", "tenable_", "_tenable_")
_PLAY_VARIABLES = ("groups", "omit", "playbook_dir", "inventory_dir", "inventory_file", "inventory_hostname_short")
_CONTROLLER = ("localhost", "127.0.0.1")


def parse_data(data: object, findings: Findings) -> Document:
    if isinstance(data, str) and re.match(r"[\[{]+'", data):
        data = _from_printed(data, findings)
    if isinstance(data, Mapping) and _is_host(next((data[key] for key in data), None)):
        data = [data[name] for name in data]
    try:
        root = _plain(data)
    except RecursionError:
        raise findings.refusal(TOO_DEEP) from None

    def find(path: Path) -> str:
        entry = root[path[0]] if isinstance(path[0], int) else None
        if entry and _is_host(entry):
            return f"the host {quoted(entry[_HOST])}"
        return "the item at " + "".join(f"[{step!r}]" for step in path)

    return Document(root, find, start="at its start")


def _from_printed(text: str, findings: Findings) -> object:
    """Before 2.19, Ansible prints what a template gives, and cannot read it back if a date is among it."""

    class Dates(ast.NodeTransformer):
        def visit_Call(self, node: ast.Call) -> ast.AST:
            is_date = ast.unparse(node.func) == "datetime.date"
            return ast.Constant(str(date(*map(ast.literal_eval, node.args)))) if is_date else node

    try:
        return ast.literal_eval(Dates().visit(ast.parse(text, mode="eval")))
    except (SyntaxError, ValueError, TypeError, RecursionError):
        raise findings.refusal("Ansible has turned it into text. Put quotes around each time of day in it.") from None


def _is_host(value: object) -> bool:
    return isinstance(value, Mapping) and _HOST in value


def _plain(value: Any) -> Any:
    """Copy a value without Ansible's types, one of which marks text that may be run as a template."""
    if isinstance(value, str):
        return str.__str__(value)
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, Mapping):
        return _person(value) if _HOST in value else {_plain(str(key)): _plain(value[key]) for key in value}
    # A vaulted value is a sequence too, with the methods of text.
    if isinstance(value, Iterable) and not hasattr(value, "lower"):
        return [_plain(item) for item in value]
    return value.isoformat() if isinstance(value, date) else _plain(str(value))


def _person(host: Mapping[str, Any]) -> dict[str, Any] | None:
    if host[_HOST] in _CONTROLLER:
        return None
    own = (name for name in host if name not in _PLAY_VARIABLES and not name.startswith(_PLAY_PREFIXES))
    person = {_plain(name): _plain(host[name]) for name in own}
    if is_address(person[_HOST]) and IDENTITY_HEADERS.isdisjoint(map(header_key, person)):
        person["email"] = person[_HOST]
    return person
