"""Checks the sandbox's recorded exchanges against Tenable's OpenAPI documents.

    spec = Spec.load()
    assert [problem for exchange in box.requests for problem in spec.request_problems(exchange)] == []

A finding is any departure from the documents. A problem is a finding that deviations.py does not explain.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from urllib.parse import unquote

from openapi_schema_validator import OAS30Validator, oas30_format_checker

from tests.contract.deviations import Finding, unexplained
from tests.contract.reference import load_reference


@dataclass(frozen=True)
class Operation:
    method: str
    template: str
    definition: dict

    @property
    def name(self):
        return f"{self.method} {self.template}"

    def match(self, method, path):
        return method == self.method and re.fullmatch(re.sub(r"\{(\w+)\}", r"(?P<\1>[^/]+)", self.template), path)


class Spec:
    def __init__(self, documents):
        operations = [
            Operation(method.upper(), template, _inline(definition, document))
            for document in documents
            for template, methods in document["paths"].items()
            for method, definition in methods.items()
        ]
        # A literal segment wins over a parameter, as in .../users/me.
        self.operations = sorted(operations, key=lambda operation: operation.template.count("{"))

    @classmethod
    def load(cls):
        return cls(load_reference("openapi-*.json"))

    def operation(self, method, path):
        return next((operation for operation in self.operations if operation.match(method, path)), None)

    def problems_of_requests(self, exchanges):
        """A request that was sent several times is checked once."""
        distinct = {(sent.method, sent.path, str(sent.query), sent.content): sent for sent in exchanges}
        return [problem for sent in distinct.values() for problem in self.request_problems(sent)]

    def request_problems(self, exchange):
        return unexplained(self.request_findings(exchange))

    def reply_problems(self, exchange):
        return unexplained(self.reply_findings(exchange))

    def request_findings(self, exchange):
        operation = self.operation(exchange.method, exchange.path)
        if operation is None:
            return [Finding("request", f"{exchange.method} {exchange.path}", "operation: unknown")]
        faults = [*_parameter_faults(operation, exchange), *_request_body_faults(operation, exchange)]
        return [Finding("request", operation.name, fault) for fault in sorted(set(faults))]

    def reply_findings(self, exchange):
        """Nothing for an unknown operation, which is the request's finding."""
        operation = self.operation(exchange.method, exchange.path)
        if operation is None:
            return []
        return [Finding("reply", operation.name, fault) for fault in sorted(set(_reply_faults(operation, exchange)))]


def _inline(node, document):
    """The node with its references resolved. Tenable's documents hold no cycles."""
    if isinstance(node, list):
        return [_inline(item, document) for item in node]
    if not isinstance(node, dict):
        return node
    if "$ref" in node:
        target = document
        for key in node["$ref"].split("/")[1:]:
            target = target[key]
        return _inline(target, document)
    return {key: _inline(value, document) for key, value in node.items()}


def _parameter_faults(operation, exchange):
    segments = operation.match(exchange.method, exchange.path).groupdict()
    sent = {("path", name): [unquote(value)] for name, value in segments.items()}
    sent.update({("query", name): values for name, values in exchange.query.items()})
    known = {(entry["in"], entry["name"]): entry for entry in operation.definition.get("parameters", [])}
    for place, name in sent.keys() | known.keys():
        where, parameter, values = f"{place}.{name}", known.get((place, name)), sent.get((place, name))
        if parameter is None:
            yield f"{where}: unknown"
        elif values is None:
            if parameter.get("required"):
                yield f"{where}: required"
        elif parameter["schema"].get("type") == "array":
            yield from _schema_faults(where, values, parameter["schema"])
        else:
            for value in values:
                faults = _schema_faults(where, _typed(value, parameter["schema"]), parameter["schema"])
                # The segment is named, so that a deviation can allow numeric ids without allowing anything else.
                yield from (f"{fault} ({value})" if place == "path" else fault for fault in faults)


def _typed(text, schema):
    if schema.get("type") == "integer" and re.fullmatch(r"-?[0-9]+", text):
        return int(text)
    if schema.get("type") == "boolean":
        return {"true": True, "false": False}.get(text, text)
    return text


def _request_body_faults(operation, exchange):
    described = operation.definition.get("requestBody")
    if not exchange.content:
        if described and described.get("required"):
            yield "body: required"
    elif not described:
        yield "body: unknown"
    elif exchange.headers.get_content_type() not in described["content"]:
        yield "body: content type"
    else:
        yield from _schema_faults("body", exchange.body, described["content"]["application/json"]["schema"])


def _reply_faults(operation, exchange):
    described = operation.definition["responses"].get(str(exchange.status))
    if described is None:
        yield f"status: {exchange.status}"
        return
    content = described.get("content")
    if not content:
        return
    if exchange.reply_content:
        media_type = exchange.reply_headers.get("Content-Type", "").partition(";")[0]
        if media_type not in content:
            yield f"{exchange.status}: content type"
        elif media_type == "application/json":
            yield from _schema_faults(str(exchange.status), exchange.reply, content[media_type].get("schema", {}))
    elif any(media.get("schema") for media in content.values()):
        yield f"{exchange.status}: empty"


def _schema_faults(where, value, schema):
    """Names the place and the broken rule, never the value, which may be a password."""
    for error in OAS30Validator(schema, format_checker=oas30_format_checker).iter_errors(value):
        place = where + "".join("[]" if isinstance(step, int) else f".{step}" for step in error.absolute_path)
        if error.validator == "required":
            yield from (f"{place}.{name}: required" for name in error.validator_value if name not in error.instance)
        else:
            yield f"{place}: {'null' if error.instance is None else error.validator}"
    yield from _unknown_fields(where, value, schema)


def _unknown_fields(where, value, schema):
    """The documents allow any extra field, so the validator alone would pass a misspelled one."""
    if isinstance(value, list):
        for item in value:
            yield from _unknown_fields(f"{where}[]", item, schema.get("items", {}))
    elif isinstance(value, dict):
        parts = [schema, *schema.get("allOf", []), *schema.get("oneOf", []), *schema.get("anyOf", [])]
        known = {name: field for part in parts for name, field in part.get("properties", {}).items()}
        for name, item in value.items():
            if name in known:
                yield from _unknown_fields(f"{where}.{name}", item, known[name])
            elif known:
                yield f"{where}.{name}: unknown"
