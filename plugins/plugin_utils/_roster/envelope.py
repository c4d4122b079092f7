# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What stands around the people: a task's result, a list of pages, or the keys beside their list."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import Any

from .cells import is_address
from .column_map import ColumnMap
from .document import Document, Path
from .exports import ENVELOPE_KEYS, LIST_KEYS
from .faults import Findings, listed, quoted
from .flattening import flattened
from .headers import IDENTITY_HEADERS, header_key
from .paging import PAGING_KEYS, Page, note_missing_pages

_SHAPE = "it must be a list of usernames or dictionaries, on its own or under one key such as 'users'."
_SAMPLE = 50
_MAX_DEPTH = 3
_OUTCOMES = {"failed": "failed", "unreachable": "could not reach its host", "skipped": "was skipped"}
# Where uri, a loop or ldap_search, microsoft.ad.object_info and azure_rm_aduser_info put what they found.
_ANSWER_KEYS = ("json", "results", "objects", "ad_users")
# A dictionary with one of these is a group or a person, even if it holds a list of people.
_NAMING_KEYS = frozenset(("dn", "distinguishedname", "cn", "objectclass", "name", "displayname", "group", "role"))


def find_entries(
    document: Document, column_map: ColumnMap, findings: Findings
) -> tuple[Sequence[Any], Callable[[int], Path]]:
    """Return the list of people, and what gives the path of each."""
    pages = list(_Finder(document, column_map, findings).pages(document.root or [], ()))
    note_missing_pages(pages, document, findings)
    starts = [0, *accumulate(len(page.entries) for page in pages)]
    places = [(page.path, page.is_bare) for page in pages]

    def path_of(number: int) -> Path:
        index = bisect_right(starts, number) - 1
        path, is_bare = places[index]
        return path if is_bare else (*path, number - starts[index])

    entries = [entry for page in pages for entry in page.entries]
    if len(pages) > 1 and not any(page.around for page in pages):
        # Searches in a loop may find one person twice. Pages that are counted must not overlap, so they are left alone.
        first: dict[str, int] = {}
        entries = [entry if first.setdefault(repr(entry), at) == at else None for at, entry in enumerate(entries)]
    for entry in entries:
        if isinstance(entry, dict) and "DistinguishedName" in entry:
            _simplify(entry)
    return entries, path_of


def _simplify(entry: dict[str, Any]) -> None:
    """object_info spells out flags, and names a SID's owner."""
    for name, value in list(entry.items()):
        if name.endswith("_AnsibleFlags"):
            del entry[name]
        elif isinstance(value, dict) and "Sid" in value:
            entry[name] = value["Sid"]


class _Finder:
    def __init__(self, document: Document, column_map: ColumnMap, findings: Findings) -> None:
        mapped = {key for key, field in column_map.possible_headers().items() if field in ("username", "email")}
        self._identities = IDENTITY_HEADERS | mapped
        self._document, self._findings = document, findings

    def pages(self, value: Any, path: Path) -> Iterator[Page]:
        if isinstance(value, dict):
            yield from self._of_result(value, path) if self._is_result(value) else [self._page(value, path)]
        elif not isinstance(value, list):
            raise self._refusal(_SHAPE, path)
        elif any(map(self._is_result, value)) or self._are_pages(value):
            for number, item in enumerate(value):
                yield from self.pages(item, (*path, number))
        else:
            yield Page(value, path)

    def _is_result(self, value: Any) -> bool:
        if not isinstance(value, dict) or value.keys().isdisjoint(("changed", "json", "results", *_OUTCOMES)):
            return False
        is_loop = isinstance(value.get("results"), list) and any(map(self._is_result, value["results"][:1]))
        is_marked = is_loop or "changed" in value or "json" in value or any(map(_is_true, map(value.get, _OUTCOMES)))
        # A loop's item is a result even with a key such as email, which is then the name of the loop's variable.
        return "ansible_loop_var" in value or (is_marked and self._identities.isdisjoint(map(header_key, value)))

    def _are_pages(self, items: list[Any]) -> bool:
        if not items or any(isinstance(end, dict) and self._is_person(end) for end in (items[0], items[-1])):
            return False
        if isinstance(items[0], dict):
            return _NAMING_KEYS.isdisjoint(map(header_key, items[0])) and bool(self._holders(items[0]))
        return all(
            isinstance(page, list) and all(isinstance(entry, dict) for entry in page) for page in items[:-1] or items
        )

    def _of_result(self, result: dict[str, Any], path: Path) -> Iterator[Page]:
        outcome = next((words for key, words in _OUTCOMES.items() if _is_true(result.get(key))), None)
        # These show a failure that failed_when or status_code let pass.
        status, code = str(result.get("status")), str(result.get("rc", "0"))
        if status.lstrip("-").isdecimal() and not status.startswith("2"):
            outcome = f"got the HTTP status {status[:3]}"
        elif code != "0" or result.get("exception") or result.get("failed_when_suppressed_exception"):
            outcome = "failed"
        if outcome:
            advice = "Give it check_mode: false, or look at its 'when'." if "skip" in outcome else "Mend that task."
            raise self._refusal(f"this is the result of a task that {outcome}, so people are missing. {advice}", path)
        if "Failed to retrieve properties" in str(result.get("warnings")):
            self._findings.one_page("object_info warned of objects that it could not read")
        key = next((key for key in _ANSWER_KEYS if key in result), None)
        if key is None and not self._holders(result):
            advice = "Did it fail? If the people are in its stdout or its content, give that text."
            raise self._refusal(f"this is the result of a task that returned no list of people. {advice}", path)
        found = self.pages(result[key], (*path, key)) if key else [self._page(result, path)]
        headers: dict[tuple[str, ...], Any] = {
            (name,): value for name, value in result.items() if key == "json" and isinstance(value, str)
        }
        for page in found:
            yield replace(page, around={**headers, **page.around}, url=headers.get(("url",), page.url))

    def _page(self, root: dict[str, Any], path: Path) -> Page:
        values = dict(_values(root, ()))
        holders = self._holders(root)
        is_named = any(len(holder) == 1 and header_key(holder[0]) in LIST_KEYS for holder in holders)
        if not is_named and self._is_person({key: value for key, value in root.items() if not isinstance(value, list)}):
            if any(isinstance(item, dict) for holder in holders for item in values[holder][:_SAMPLE]):
                raise self._refusal(_SHAPE, path)
            return Page([root], path, is_bare=True)
        holder, *rivals = holders or [keys for keys, value in values.items() if value == []][:1] or [()]
        if rivals:
            problem = f"both {quoted('.'.join(holder))} and {quoted('.'.join(rivals[0]))} may list the people."
            raise self._refusal(f"{problem} Keep one.", (*path, *rivals[0]))
        if not holder:
            problem = f"{_SHAPE} None of {listed([quoted(key) for key in root]) or 'its keys'} lists people."
            advice = "Export it with its users, or name the key of their usernames with columns: {username: KEY}."
            keycloak = " Keycloak's console leaves them out: use kc.sh export --users realm_file." * ("realm" in root)
            raise self._refusal(f"{problem} {advice}{keycloak}", path)
        if not isinstance(values[holder] or [], list):
            raise self._refusal(_SHAPE, (*path, *holder))
        known = ENVELOPE_KEYS | PAGING_KEYS | {"changed", "failed", "link"}
        others = [
            quoted(key) for key in root if key != holder[0] and key[:7] != "@odata." and header_key(key) not in known
        ]
        if others:
            self._findings.warn(f"only {quoted(holder[0])} is read, not {listed(others)}.")
        return Page(values[holder] or [], (*path, *holder), values)

    def _holders(self, root: dict[str, Any]) -> list[tuple[str, ...]]:
        named: list[tuple[str, ...]] = [
            (key,) for key in root if header_key(key) in LIST_KEYS and not isinstance(root[key], dict)
        ]
        return named or [path for path, value in _values(root, ()) if self._lists_people(value)]

    def _is_person(self, entry: dict[str, Any]) -> bool:
        return any(header_key(header) in self._identities for header, _path, _cell in flattened(entry))

    def _lists_people(self, value: Any) -> bool:
        items = value[:_SAMPLE] if isinstance(value, list) else ()
        return any(self._is_person(item) if isinstance(item, dict) else is_address(item) for item in items)

    def _refusal(self, problem: str, path: Path) -> Exception:
        return self._findings.refusal(problem, self._document.place(path) if path else "")


def _is_true(value: object) -> bool:
    """A YAML file's booleans are text."""
    return value in (True, "true", "True")


def _values(dictionary: dict[str, Any], path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], Any]]:
    for key, value in dictionary.items():
        yield (*path, key), value
        if isinstance(value, dict) and len(path) + 1 < _MAX_DEPTH:
            yield from _values(value, (*path, key))
