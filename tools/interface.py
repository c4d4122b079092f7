"""The public interface as one fact a line. Running this adds new facts to the pin, and never removes one."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator

import yaml

from tools.catalogue import Entry, flattened, read_catalogue
from tools.collection import CHECKOUT

PIN = CHECKOUT / "tests" / "compatibility" / "interface.txt"


def pinned_facts() -> set[str]:
    return set(PIN.read_text(encoding="utf-8").splitlines())


def current_facts(entries: Iterable[Entry]) -> set[str]:
    facts = {f"{entry.kind} {entry.name}: {fact}" for entry in entries for fact in _facts(entry)}
    return facts | {f"playbook {path.stem}" for path in CHECKOUT.glob("playbooks/[a-z]*.yml")}


def broken_facts(entries: Iterable[Entry]) -> set[str]:
    """Taking more is no break: an option or a list's items may become of any type, and an option optional."""
    current = current_facts(entries)
    required = _required(current)

    def still_holds(fact: str) -> bool:
        is_looser = any(name in required and required[name] <= old for name, old in _required([fact]).items())
        return is_looser or re.sub(r"(is|of) \w+,", r"\1 raw,", fact) in current

    return {fact for fact in pinned_facts() - current if not still_holds(fact)}


def _required(facts: Iterable[str]) -> dict[str, set[str]]:
    parts = (fact.partition(": requires ") for fact in facts)
    return {name: set(json.loads(options)) for name, _mark, options in parts if options}


def _facts(entry: Entry) -> Iterator[str]:
    options = dict(flattened(entry.options))
    # As one fact, so that a new required option shows as a break.
    yield f"requires {json.dumps(sorted(name for name, option in options.items() if option.get('required')))}"
    for name, option in options.items():
        kind = " of ".join(option[key] for key in ("type", "elements") if key in option)
        yield f"option {name} is {kind}, default {json.dumps(option.get('default'))}"
        yield from (f"option {name} has alias {alias}" for alias in option.get("aliases", ()))
        yield from (f"option {name} accepts {choice}" for choice in option.get("choices", ()))
    yield from (f"returns {name} as {value['type']}" for name, value in flattened(entry.returns))
    if entry.kind == "role":
        defaults = yaml.safe_load((CHECKOUT / "roles" / entry.name / "defaults" / "main.yml").read_bytes())
        yield from (f"variable {name} starts as {json.dumps(value)}" for name, value in (defaults or {}).items())


if __name__ == "__main__":
    PIN.write_text("\n".join(sorted(pinned_facts() | current_facts(read_catalogue()))) + "\n", encoding="utf-8")
