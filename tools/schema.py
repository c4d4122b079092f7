"""Adds to the tenant file's schema each key of a user that it lacks, as `tenable_user` documents the option."""

from __future__ import annotations

import ast
import importlib
import json
import re
import sys

import yaml

from tools.collection import CHECKOUT, link_collection

SCHEMA = CHECKOUT / "extensions" / "schemas" / "tenant.schema.json"
_TYPES = {"str": "string", "bool": "boolean", "int": "integer", "list": "array", "dict": "object"}
_DOCUMENT = "ansible_collections.accessops.tenable.plugins.module_utils._workflows.tenant_file.document"


def main() -> None:
    sys.path.insert(0, str(link_collection()))
    module = ast.parse((CHECKOUT / "plugins" / "modules" / "tenable_user.py").read_bytes())
    documentation = next(node.value for node in module.body if isinstance(node, ast.Assign))
    options = yaml.safe_load(ast.literal_eval(documentation))["options"]
    schema = json.loads(SCHEMA.read_bytes())
    known = schema["definitions"]["user"]["properties"]
    missing = [key for key in importlib.import_module(_DOCUMENT).KEYS["users"] if key not in known]
    for key in missing:
        option, text = options[key], options[key]["description"]
        plain = re.sub(r"\b[A-Z]\(([^)]*)\)", r"\1", text if isinstance(text, str) else text[0])
        values = {"enum": option["choices"]} if "choices" in option else {"type": _TYPES[option["type"]]}
        known[key] = {"description": f"{plain} Left out, it stays as it is.", **values}
    if missing:
        SCHEMA.write_text(json.dumps(schema, indent=2) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
