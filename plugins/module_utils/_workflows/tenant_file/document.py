# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The format of a tenant file, and reading its parsed content so that every fault has a place."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from ..._access.allow_list import current_addresses, plan_allow_list, read_address
from ..._access.plans import Plan
from ..._errors import InputError, RefusedError, TenableError
from ..._http.client import Client
from ..._names import did_you_mean, fold
from ..._users.fields import TWO_FACTOR, DesiredUser, kinds_of
from ..._users.sparing import protection
from ..._users.values import BOOLEAN, TEXT, Kind, is_blank, list_of, read_values

FORMAT, VERSION = "accessops.tenable.tenant", 2
# The patterns of the usernames that a file covers. It needs version 2, so that 1.1.0 refuses such a file.
SCOPE = "user_scope"
_MAX_FAULTS = 50


def _dictionary(key: str, value: Any) -> dict[str, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"{key} must be a dictionary.")
    return dict(value)


def _two_factor(key: str, value: Any) -> Any:
    return {name: setting for name, setting in vars(TWO_FACTOR.read(key, value)).items() if setting is not None}


_NAMES = list_of(TEXT)
# The options of a user that are a secret, or a way to carry out a task.
_ONLY_IN_TASKS = (
    "state",
    "password",
    "require_password_change",
    "update_password",
    "groups_mode",
    "successor",
    "waive",
)
# The keys of each kind's entries. The kinds stand in the order in which they depend on each other.
KEYS: dict[str, dict[str, Kind]] = {
    "tags": {"category": TEXT, "value": TEXT, "description": TEXT, "filters": Kind(_dictionary, {})},
    "roles": {"name": TEXT, "description": TEXT, "privileges": _NAMES, "enabled": BOOLEAN},
    "groups": {"name": TEXT, "managed_by_saml": BOOLEAN, "members": _NAMES},
    "users": {
        **{key: kind for key, kind in kinds_of(DesiredUser).items() if key not in _ONLY_IN_TASKS},
        **dict.fromkeys(("email", "expires", "elevated_role", "elevated_until"), TEXT),
        "two_factor": Kind(_two_factor, {}),
    },
    "permissions": {
        "name": TEXT,
        **dict.fromkeys(("actions", "tags", "users", "groups"), _NAMES),
        **dict.fromkeys(("all_assets", "all_tags", "all_users"), BOOLEAN),
    },
}
REQUIRED = {
    "tags": ("category", "value"),
    "roles": ("name", "privileges"),
    "groups": ("name",),
    "users": ("username",),
    "permissions": ("name",),
}
# Options of the modules that a file cannot have.
_NOT_FOR_FILES = {
    "password": "A tenant file holds no secret. Set a password with tenable_user_password.",
    "state": "A tenant file lists what is to exist. Take the entry out, and name its kind in prune.",
    **dict.fromkeys(
        ("groups_mode", "members_mode", "subjects_mode"), "Every list of a tenant file is exact. Leave this out."
    ),
}


@dataclass(frozen=True)
class Setting:
    """A list that the tenant has once. A file without its key leaves it alone."""

    read_item: Callable[[Any], Any]
    export: Callable[[Client], list[str]]
    plan: Callable[[Client, Sequence[Any]], Plan[Any]]


SETTINGS = {"api_allow_list": Setting(read_address, current_addresses, plan_allow_list)}


@dataclass(frozen=True)
class Entry:
    kind: str
    number: int
    values: dict[str, Any]

    @property
    def name(self) -> str:
        if self.kind == "tags":
            return f"{self.values['category']}:{self.values['value']}"
        return str(self.values[REQUIRED[self.kind][0]])


@dataclass
class TenantFile:
    name: str
    # "line 7, column 5" for a path such as "users/3/role".
    places: Mapping[str, str]
    # A kind that the file does not have is missing here, which is not the same as an empty list.
    sections: dict[str, list[Entry]] = field(default_factory=dict)
    settings: dict[str, list[Any]] = field(default_factory=dict)
    # None covers every user.
    scope: Sequence[str] | None = None
    # Differences from the tenant that a plan leaves as they are. They are warned of, and count as drift.
    unmanaged_drift: list[str] = field(default_factory=list)
    _faults: list[str] = field(default_factory=list)

    def entries(self, kind: str) -> list[Entry]:
        return self.sections.get(kind, [])

    def keep_if_left_out(self, entry: Entry, key: str, held: str) -> None:
        """For a setting that limits access, which an entry's silence must not lift."""
        if key not in entry.values:
            self.unmanaged_drift.append(
                f"The {entry.kind[:-1]} {entry.name!r} has {key}: {held}, which {self.name} does not say. That is "
                f"left as it is. Give the entry {key}, to keep it or to change it."
            )

    def fault(self, problem: str, *path: str | int) -> None:
        """``path`` leads from the top of the file to the value: a kind, an entry's number, a key, an item's number."""
        spellings = ("/".join(map(str, path[:length])) for length in range(len(path), 0, -1))
        place = next((self.places[key] for key in spellings if key in self.places), "")
        key = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in path).lstrip(".")
        self._faults.append(f"{', '.join(filter(None, (self.name, place, key)))}: {problem}")

    def blame(self, entry: Entry, error: TenableError, *path: str | int) -> None:
        """A fault for each problem: at ``path``, or else at the key that it is about, or else at the entry's name."""
        for problem in error.parts or [error]:
            key = next((key for key in problem.options if key in entry.values), REQUIRED[entry.kind][0])
            items = entry.values[key] if problem.item is not None else ()
            found = (key, items.index(problem.item)) if problem.item in items else (key,)
            self.fault(problem.msg, entry.kind, entry.number, *(path or found))

    @contextmanager
    def checking(self, entry: Entry, *path: str | int) -> Iterator[None]:
        """Turns a complaint about the entry into faults, and goes on."""
        try:
            yield
        except (InputError, RefusedError) as error:
            if error.status:
                raise
            self.blame(entry, error, *path)

    def raise_faults(self) -> None:
        faults = list(dict.fromkeys(self._faults))
        if len(faults) > _MAX_FAULTS:
            raise InputError(f"{InputError.listing(faults[:_MAX_FAULTS]).msg}\nMore are in errors.", errors=faults)
        if faults:
            raise InputError.listing(faults)


def covering(scope: Sequence[str] | None) -> Callable[[str], bool]:
    return (lambda _username: True) if scope is None else protection(scope)


def read_scope(value: Any) -> tuple[str, ...]:
    # Taken for "left out", a blank would hand every account to the file.
    if is_blank(value) or not isinstance(value, (list, str)):
        raise InputError(f"{SCOPE} must be a list of patterns such as svc-*, or [] for no user at all.")
    return tuple(_NAMES.read(SCOPE, [value] if isinstance(value, str) else value))


def read_tenant_file(name: str, content: Any, places: Mapping[str, str]) -> TenantFile:
    file = TenantFile(name, places)
    version = str(content.get("version")) if isinstance(content, Mapping) else ""
    if not version or content.get("format") != FORMAT:
        start = f"format: {FORMAT} and version: 1"
        file.fault(f"This is not a tenant file, which begins with {start}. The export playbook writes one.", "format")
    elif version.isdecimal() and int(version) > VERSION:
        file.fault(f"Format version {version} is from a newer release. Upgrade the collection.", "version")
    elif version not in ("1", "2"):
        file.fault("version must be 1 or 2.", "version")
    elif version == "1" and SCOPE in content:
        file.fault(f"A file of version 1 covers all users. With {SCOPE}, write version: 2.", "version")
    file.raise_faults()
    for kind, entries in content.items():
        if kind in KEYS and isinstance(entries, list):
            file.sections[kind] = _read_entries(file, kind, entries)
        elif kind in SETTINGS and isinstance(entries, list):
            file.settings[kind] = list(_read_items(file, kind, entries))
        elif kind in (*KEYS, *SETTINGS) and entries is not None:
            file.fault(f"{kind} must be a list, with a dash before each entry.", kind)
        elif kind == SCOPE:
            try:
                file.scope = read_scope(entries)
            except InputError as error:
                file.fault(error.msg, kind)
        elif kind not in (*KEYS, *SETTINGS, "format", "version"):
            known = (*KEYS, *SETTINGS, SCOPE)
            file.fault(f"There is no such kind.{did_you_mean(str(kind), known)} Use {', '.join(known)}.", kind)
    file.raise_faults()
    return file


def _read_items(file: TenantFile, key: str, items: list[Any]) -> Iterator[Any]:
    for number, item in enumerate(items):
        try:
            yield SETTINGS[key].read_item(item)
        except InputError as error:
            file.fault(error.msg, key, number)


def _read_entries(file: TenantFile, kind: str, items: list[Any]) -> list[Entry]:
    entries: dict[str, Entry] = {}
    for number, item in enumerate(items):
        entry = _read_entry(file, kind, number, item)
        # Tags that differ only in case are distinct.
        first = entry and entries.setdefault(entry.name if kind == "tags" else fold(entry.name), entry)
        if entry and first and first is not entry:
            place = file.places.get(f"{kind}/{first.number}", f"{kind}[{first.number}]")
            file.fault(f"{entry.name!r} is also at {place}. List it once.", kind, number, REQUIRED[kind][0])
    return list(entries.values())


def _read_entry(file: TenantFile, kind: str, number: int, item: Any) -> Entry | None:
    if isinstance(item, str) and kind in ("groups", "users"):
        item = {REQUIRED[kind][0]: item}
    if not isinstance(item, Mapping):
        file.fault(f"An entry must be a dictionary with {' and '.join(REQUIRED[kind])}.", kind, number)
        return None
    try:
        values = read_values(item, KEYS[kind])
    except InputError as error:
        for problem in error.parts:
            # A key that could be the rest of a password is not among the options.
            advice = next((_NOT_FOR_FILES[key] for key in problem.options if key in _NOT_FOR_FILES), problem.msg)
            file.fault(advice, kind, number, *problem.options)
        return None
    missing = [key for key in REQUIRED[kind] if key not in values]
    for key in missing:
        file.fault(f"{key} is missing.", kind, number, key)
    return None if missing else Entry(kind, number, values)
