# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The file that an export replaces, which may hold what Tenable cannot tell."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

from ..._errors import InputError, StorageError
from ..._names import count, fold, join_truncated
from ..._yaml_limits import check_yaml_limits
from .document import FORMAT, KEYS, REQUIRED, SCOPE, SETTINGS, VERSION, read_scope

Values = dict[str, Any]

KEPT = ("expires", "elevated_role", "elevated_until", "mfa_required", "two_factor")
# It tells an editor where the schema is, which only the file's owner knows.
_FOR_EDITOR = r"# yaml-language-server:.*"


class EarlierFile:
    """It is parsed only when that matters, and a fault in one entry does not cost the others what they hold."""

    def __init__(self, path: str) -> None:
        self._path, self.text = path, _read(path)

    @property
    def editor_lines(self) -> list[str]:
        return re.findall(f"(?m)^{_FOR_EDITOR}", self.text)

    def has(self, key: str) -> bool:
        return key in self.text and key in self._content

    @property
    def scope(self) -> Sequence[str] | None:
        try:
            return read_scope(self._content[SCOPE]) if self.has(SCOPE) else None
        except InputError as error:
            raise StorageError(f"{self._path} was not replaced: {error.msg} Correct that, or set users.") from None

    def user(self, username: str) -> Values:
        """What the entry says that is worth keeping, as an export writes it."""
        entry, kept = self._users.get(fold(username), {}), {}
        for key in (*KEPT, "role", *["saml_permitted"] * (entry.get("password_permitted") != "false")):
            with suppress(InputError):
                kept.update({key: KEYS["users"][key].read(key, entry[key])} if entry.get(key) else {})
        return kept

    def dropped(self, sections: Mapping[str, list[Values]]) -> list[str]:
        """What it has and ``sections`` lack, but for a setting that Tenable has another value for."""
        comments = re.findall(r"(?m)(?:^| )#.*", _unquoted(self.text))
        lost = [count(len(comments) - len(self.editor_lines), "comment")] * (len(comments) > len(self.editor_lines))
        lost += [_shown(key) for key in self._content if key not in ("format", "version", SCOPE, *SETTINGS, *KEYS)]
        for kind, entries in sections.items():
            new = {fold(name_of(entry)): entry for entry in entries}
            gone, keys = [], dict[str, list[str]]()
            for folded, old in self._entries(kind).items():
                gone += [name_of(old)] * (folded not in new)
                for key in old.keys() - new.get(folded, {}).keys():
                    if key in (*KEPT, "members") or key not in KEYS[kind]:
                        keys.setdefault(_shown(key), []).append(name_of(old))
            lost += [f"{kind} {join_truncated(gone)}"] * bool(gone)
            lost += [f"{key} of {join_truncated(names)}" for key, names in sorted(keys.items())]
        return lost

    @cached_property
    def _users(self) -> dict[str, Values]:
        # An export writes saml_permitted by itself for those who have no password.
        has_sso = self.text.count("saml_permitted") > self.text.count("password_permitted: false")
        return self._entries("users") if has_sso or any(key in self.text for key in KEPT) else {}

    def _entries(self, kind: str) -> dict[str, Values]:
        items = self._content.get(kind)
        entries = [item if isinstance(item, dict) else {REQUIRED[kind][0]: item} for item in items or ()]
        return {fold(name_of(entry)): entry for entry in entries if isinstance(items, list)}

    @cached_property
    def _content(self) -> Values:
        try:
            return _parse(self.text, self._path)
        except InputError as error:
            held = [key for key in (SCOPE, *KEPT) if key in self.text]
            if held:
                raise StorageError(
                    f"{self._path} was not replaced, as its {', '.join(held)} would be lost. {error.msg}"
                ) from None
            return {}


def name_of(entry: Values) -> str:
    return str(entry.get("username") or entry.get("name") or f"{entry.get('category')}:{entry.get('value')}")


def _shown(key: object) -> str:
    """What is no word may be the rest of a password."""
    return str(key) if re.fullmatch("[a-z_]+", str(key)) else "a key"


def _unquoted(text: str) -> str:
    return re.sub(r'"(?:[^"\\\n]|\\.)*"', "", text) if "#" in text else ""


def _read(path: str) -> str:
    try:
        with open(path, "rb") as file:
            content = file.read()
    except (FileNotFoundError, NotADirectoryError):
        return ""
    except OSError as error:
        raise StorageError(f"Cannot read {path}: {error.strerror}. Set file to a file that can be written.") from None
    text = content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", "replace")
    if text.strip() and FORMAT not in text:
        raise StorageError(f"{path} is not a tenant file, so it was not replaced. Move it away, or name another file.")
    version = re.search(r"(?m)^version: *['\"]?([0-9]{1,9})", text)
    if version and int(version[1]) > VERSION:
        raise StorageError(f"{path} has format version {version[1]}, from a newer release. Upgrade the collection.")
    # Git may check a file out with either line end.
    return re.sub(r"\r\n?", "\n", text)


def _parse(text: str, path: str) -> Values:
    try:
        import yaml
    except ImportError:
        raise InputError("Install PyYAML for the Python that runs the module, which needs it to read them.") from None

    class AsText(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
        """A date or a phone number stays as it was written."""

        yaml_implicit_resolvers = {  # noqa: RUF012
            first: [rule for rule in rules if rule[0].endswith((":null", ":merge"))]
            for first, rules in yaml.SafeLoader.yaml_implicit_resolvers.items()
        }

    AsText.add_constructor("!unsafe", AsText.construct_scalar)
    check_yaml_limits(text, path)
    try:
        documents = [each for each in yaml.load_all(text, AsText) if each is not None]
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        raise InputError(f"It is not valid YAML{f' at line {mark.line + 1}' if mark else ''}. Correct that.") from None
    if len(documents) != 1 or not isinstance(documents[0], dict):
        raise InputError("It must be one YAML document with keys. Correct that.")
    return documents[0]
