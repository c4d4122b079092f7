# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The kinds of value that an entry may hold: how each is read, and how Ansible is told of it."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ansible.module_utils.parsing.convert_bool import boolean

from .._errors import InputError
from .._names import did_you_mean, nearest
from .passwords import check_password

ADDRESS_PATTERN = re.compile(r"[^@\s]+@[^@\s.]+(\.[^@\s.]+)+")


@dataclass(frozen=True)
class Kind:
    read: Callable[[str, Any], Any]
    spec: dict[str, Any]


def read_values(entry: Mapping[str, Any], kinds: Mapping[str, Kind], also_known: Sequence[str] = ()) -> dict[str, Any]:
    """The values that are not blank. The error lists all that is wrong."""
    values, problems = {}, []
    for key, value in entry.items():
        if key not in kinds:
            problems.append(_explain_unknown_key(str(key), [*kinds, *also_known]))
        elif not is_blank(value):
            try:
                values[key] = kinds[key].read(key, value)
            except InputError as error:
                problems.append(error.about(key))
    if problems:
        together = InputError(" ".join(problem.msg for problem in problems))
        together.parts = problems
        raise together
    return values


def _explain_unknown_key(key: str, options: Sequence[str]) -> InputError:
    # YAML makes a key of {password:Secret}, and of whatever follows a comma in a password without quotes.
    if re.fullmatch(r"[a-z_]+", key) or (re.fullmatch(r"[A-Za-z_ -]+", key) and nearest(key, options)):
        return InputError(f"{key!r} is not an option.{did_you_mean(key, options)}").about(key)
    return InputError(
        "One key is not an option, and is not shown because it could be part of a password. In YAML, put a space "
        f"after each colon and quotes round a password. The options are {', '.join(sorted(options))}."
    )


def is_blank(value: Any) -> bool:
    # Ansible turns an empty string into [""] for a list option. Only [] means "none at all".
    return not value.strip() if isinstance(value, str) else value is None or value == [""]


def _text(key: str, value: Any) -> str:
    if isinstance(value, bool) or not isinstance(value, (str, int, float)):
        raise InputError(f"{key} must be text, not {type(value).__name__}. In YAML, put it in quotes.")
    return str(value).strip()


def _boolean(key: str, value: Any) -> bool:
    try:
        return value if isinstance(value, bool) else bool(boolean(str(value).strip()))
    except TypeError:
        raise InputError(f"{key} must be true or false, not {value!r}.") from None


def one_of(*choices: str) -> Kind:
    def read(key: str, value: Any) -> str:
        choice = _text(key, value).lower()
        if choice not in choices:
            raise InputError(f"{key} must be one of {', '.join(choices)}, not {value!r}.")
        return choice

    return Kind(read, {"type": "str", "choices": list(choices)})


def list_of(kind: Kind) -> Kind:
    def read_all(key: str, value: Any) -> tuple[str, ...]:
        items = value if isinstance(value, (list, tuple)) else _text(key, value).split(",")
        return tuple(kind.read(key, item) for item in items if not is_blank(item))

    return Kind(read_all, {**kind.spec, "type": "list", "elements": "str"})


def _email(key: str, value: Any) -> str:
    address = _text(key, value)
    if not ADDRESS_PATTERN.fullmatch(address):
        raise InputError(f"{key} {address!r} is not an address. It must be name@domain.")
    return address


def _password(key: str, value: Any) -> str:
    _text(key, value)
    check_password(str(value))
    return str(value)


def _phone(key: str, value: Any) -> str:
    number = re.sub(r"[\s().-]", "", _text(key, value))
    # "+44 (0)20" shows a digit that is not dialled from abroad.
    if not re.fullmatch(r"\+[1-9][0-9]{6,14}", number) or "(0)" in str(value):
        raise InputError(
            f"{key} {value!r} is not a phone number. It must be +, the country code and the number, "
            "such as '+12025550123'. In YAML, put it in quotes."
        )
    return number


TEXT, ADDRESS, PHONE = (Kind(read, {"type": "str"}) for read in (_text, _email, _phone))
BOOLEAN = Kind(_boolean, {"type": "bool"})
PASSWORD = Kind(_password, {"type": "str", "no_log": True})
