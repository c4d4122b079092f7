# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Parse a tenant file on the controller, since a module cannot count on PyYAML."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..module_utils._errors import InputError
from ._roster.decoding import decode
from ._roster.document import Document, Path
from ._roster.faults import MAX_BYTES, Findings, RosterError
from ._roster.yaml_document import parse_yaml

# A kind, an entry, a key and an item.
_DEEPEST_PLACE = 4


def parse_tenant_file(path: str, warn: Callable[[str], None]) -> dict[str, Any]:
    """The options ``content`` and ``places`` of tenable_apply. Every value is text, as it was written."""
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(
            f"Cannot read the tenant file {path}: {error.strerror}. Check file, or write one with the export playbook."
        ) from None
    findings = Findings(path, "tenant file", has_options=False)

    def refuse_vault(_secret: bytes) -> bytes:
        raise findings.refusal("a tenant file holds no secret, so nothing in it is decrypted. Write it as plain text.")

    try:
        if len(data) > MAX_BYTES:
            raise findings.refusal(f"it is larger than {MAX_BYTES // 2**20} MB, which no tenant file is.")
        text = decode(refuse_vault(data) if data.startswith(b"$ANSIBLE_VAULT") else data, None, findings)
        document = parse_yaml(text, refuse_vault, findings)
        findings.raise_faults()
    except RosterError as error:
        raise InputError(str(error)) from None
    for warning in findings.warnings:
        warn(warning)
    content = document.root if isinstance(document.root, dict) else {}
    return {"content": content, "places": _places(document, content, (), "", {})}


def _places(document: Document, value: Any, path: Path, prefix: str, found: dict[str, str]) -> dict[str, str]:
    for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
        below = (*path, key)
        place = document.find(below)
        if place:
            found[f"{prefix}{key}"] = place
            if isinstance(inner, (dict, list)) and len(below) < _DEEPEST_PLACE:
                _places(document, inner, below, f"{prefix}{key}/", found)
    return found
