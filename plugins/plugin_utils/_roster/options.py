# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The lookup's options, checked before the file is opened. A survey or ``-e name=value`` delivers each as text."""

from __future__ import annotations

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from ...module_utils._errors import InputError
from ...module_utils._names import did_you_mean
from ...module_utils._yaml_limits import check_yaml_limits
from .cells import PADDING, CellError, read_boolean, read_keyword, read_list, read_names
from .column_map import ColumnMap, parse_column_map
from .dates import DAY_FIRST, MONTH_FIRST
from .faults import RosterError, quoted
from .patterns import Condition, Pattern
from .word_map import WordMap, parse_word_maps

_RULE_KEYS = ("when", "role", "groups", "may_be_empty")


@dataclass(frozen=True, eq=False)
class Rule:
    # As plans and messages name it.
    name: str
    when: tuple[Condition, ...]
    role: str | None
    groups: tuple[str, ...]
    may_be_empty: bool


@dataclass(frozen=True)
class Options:
    columns: ColumnMap
    values: Mapping[str, WordMap]
    only: tuple[Condition, ...]
    skip: tuple[Condition, ...]
    rules: tuple[Rule, ...]
    date_order: str | None
    create_disabled: bool
    explain: bool
    nested_groups: bool
    separator: str | None


def parse_options(given: Mapping[str, Any]) -> Options:
    columns, values, only, skip, rules = (
        from_text(name, given.get(name)) for name in ("columns", "values", "only", "skip", "rules")
    )
    order = read_keyword(str(given.get("date_order") or "").strip()) or None
    if order not in (None, DAY_FIRST, MONTH_FIRST):
        raise RosterError(f"'date_order' must be {DAY_FIRST} or {MONTH_FIRST}.")
    return Options(
        columns=parse_column_map(columns),
        values=parse_word_maps(values),
        only=() if only is None else _conditions("'only'", only),
        skip=() if skip is None else _conditions("'skip'", skip),
        rules=() if rules is None else _rules(rules),
        date_order=order,
        create_disabled=_flag("'create_disabled'", given.get("create_disabled")),
        explain=_flag("'explain'", given.get("explain")) or rules is not None,
        nested_groups=_flag("'nested_groups'", given.get("nested_groups")),
        separator=_separator(given.get("separator")),
    )


def from_text(name: str, option: object) -> object:
    """Return None for an option that is not given, and text that is neither YAML nor JSON as it is."""
    if isinstance(option, str):
        import yaml

        text = option = "".join(option).strip("\ufeff")
        if not text.strip(PADDING):
            return None
        try:
            check_yaml_limits(text, f"'{name}'")
        except InputError as error:
            raise RosterError(error.msg) from None
        for load in (yaml.safe_load, json.loads):
            with suppress(yaml.YAMLError, ValueError, RecursionError):
                option = load(text)
    return None if isinstance(option, (Mapping, list)) and not option else option


def _separator(option: object) -> str | None:
    if not isinstance(option, (str, type(None))):
        raise RosterError("'separator' must be the text that stands between two values, such as ';'. Quote it.")
    # A survey has no other way to take a line break or a tab.
    return option.replace("\\n", "\n").replace("\\t", "\t") if option and option.strip(" ") else None


def _flag(name: str, value: object) -> bool:
    text = "" if value is None else str(value).strip()
    try:
        return bool(text) and read_boolean(text)
    except CellError:
        raise RosterError(f"{name} must be true or false.") from None


def _conditions(name: str, option: object) -> tuple[Condition, ...]:
    if not isinstance(option, Mapping) or not option:
        raise RosterError(f'{name} must map columns to patterns, such as {{department: "Sec*"}}. Quote a pattern.')
    conditions = []
    for column, value in option.items():
        patterns = list(value) if isinstance(value, (list, tuple)) else [value]
        if not patterns or any(item is None or isinstance(item, (Mapping, list, tuple)) for item in patterns):
            problem = f"{name} needs a pattern or a list of patterns for {quoted(str(column))}."
            raise RosterError(f'{problem} For an empty cell, write "".')
        conditions.append(Condition(str(column).strip(), tuple(map(Pattern, patterns))))
    return tuple(conditions)


def _rules(option: object) -> tuple[Rule, ...]:
    rules = [option] if isinstance(option, Mapping) else option
    if not isinstance(rules, (list, tuple)) or not all(isinstance(rule, Mapping) for rule in rules):
        raise RosterError("'rules' must be a list of rules, such as [{when: {memberOf: SOC}, role: standard}].")
    return tuple(_rule(f"rule {number}", rule) for number, rule in enumerate(rules, 1))


def _rule(name: str, rule: Mapping[Any, Any]) -> Rule:
    for key in map(str, rule):
        if key not in _RULE_KEYS:
            known = f"A rule has {', '.join(_RULE_KEYS)}."
            raise RosterError(f"'rules': {name} has the key {quoted(key)}.{did_you_mean(key, _RULE_KEYS)} {known}")
    when = _conditions(f"'rules': the 'when' of {name}", rule.get("when"))
    role, groups = rule.get("role"), rule.get("groups") or []
    names = groups if isinstance(groups, (list, tuple)) else [groups]
    if any(
        isinstance(value, bool) or not isinstance(value, (str, int)) for value in ("" if role is None else role, *names)
    ):
        raise RosterError(f"'rules': {name} needs one role and a list of groups, each as text.")
    try:
        names = read_names(groups) or [] if isinstance(groups, str) else read_list([str(group) for group in names])
    except CellError as error:
        raise RosterError(f"'rules': a group of {name} {error}") from None
    return Rule(
        name=f"{name} ({', '.join(map(str, when))})",
        when=when,
        role=None if role is None else str(role).strip() or None,
        groups=tuple(names),
        may_be_empty=_flag(f"'rules': the 'may_be_empty' of {name}", rule.get("may_be_empty")),
    )
