# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Which rows count: those of staff, which ``skip`` and ``only`` let through, and the rules that each matches."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fnmatch import translate
from functools import cache
from typing import NamedTuple

from ...module_utils._names import did_you_mean
from .cells import CellError
from .exports import GROUP, GROUP_HEADERS, MEMBER_OF_HEADERS, NOT_STAFF
from .faults import Findings, listed, quoted
from .headers import FIELD_NAMED, header_key
from .layout import Layout
from .membership import Membership
from .options import Options, Rule
from .patterns import Condition, GroupsByName, Hit, Matcher, Pattern, namesakes_in
from .people import RowReader
from .survey import Survey
from .table import Row, Table

# By the column that a condition names. Files that are read together share one.
KnownGroups = dict[str, GroupsByName]

_MAX_REMEMBERED = 4096
_NOT_STAFF = [
    (reason, keys.split(), "(?i)" + "|".join(map(translate, globs.split("|")))) for reason, keys, globs in NOT_STAFF
]


def conditions_of(options: Options) -> list[tuple[str, Condition]]:
    named = (("only", options.only), ("skip", options.skip), *(("rules", rule.when) for rule in options.rules))
    return [(option, condition) for option, conditions in named for condition in conditions]


def _find_columns(
    options: Options, tables: Sequence[tuple[Table, Layout]], membership: Membership, findings: Findings
) -> dict[str, frozenset[str]]:
    """Return the header keys that each condition's column stands for. A missing one would match nobody in silence."""
    headers = list(dict.fromkeys(header for table, _layout in tables if table.rows for header in table.headers))
    found: dict[str, frozenset[str]] = {}
    for option, condition in conditions_of(options) if headers else ():
        wanted = header_key(condition.column)
        field = FIELD_NAMED.get(wanted, "")
        matches = (
            # GAM numbers the columns of a list: Groups.0, Groups.1.
            [header for header in headers if header_key(re.sub(r"\.\d+\b", "", header)) == wanted]
            or [table.headers[index] for table, layout in tables for index in layout.indexes_of(field)]
            or _nested(headers, wanted)
        )
        if not matches and not (wanted in MEMBER_OF_HEADERS and membership.groups):
            near, present = did_you_mean(condition.column, headers), listed([quoted(text) for text in headers if text])
            raise findings.refusal(
                f"'{option}' names {quoted(condition.column)}, but the file has only {present}.{near}"
            )
        found[condition.column] = frozenset(map(header_key, matches))
    return found


def _nested(headers: list[str], wanted: str) -> list[str]:
    """department also finds work.department, but not the department of the person's manager."""
    return [
        header
        for header in headers
        if header_key(re.split(r"[./:]", header)[-1]) == wanted
        and not re.search(r"manager|supervisor|reportsto|parent", header_key(header))
    ]


def _not_staff(survey: Survey, options: Options) -> dict[int, str]:
    """Return what each row is that is not a member of staff, by its number."""
    found: dict[int, str] = {}
    for reason, keys, pattern in _NOT_STAFF:
        for key in (key for key in keys if key in survey.headers and key not in options.columns.ignored_headers):
            matches = re.compile(pattern).match
            for number, cell in survey.cells(key):
                for text in cell if isinstance(cell, list) else [cell] if isinstance(cell, str) else ():
                    if matches(text[3:].partition(",")[0] if text.startswith(("CN=", "cn=")) else text):
                        found.setdefault(number, reason)
    return found


def _places(reader: RowReader, wanted: frozenset[str]) -> list[tuple[int, str]]:
    """Return the index and the key of each such header in the reader's table. Groups.0 holds groups, as Groups does."""
    keys = enumerate((header_key(text), header_key(text.partition(".")[0])) for text in reader.table.headers)
    return [(index, parent if parent in GROUP_HEADERS else key) for index, (key, parent) in keys if key in wanted]


class Choice(NamedTuple):
    """The rules that a row matches. Each of them, and ``only``, comes with why its match is a guess, if it is one."""

    rules: dict[Rule, str]
    only: str = ""

    def joined(self, other: Choice, order: Sequence[Rule]) -> Choice:
        """Of two rows of one person, a sure match outweighs a guess."""
        guesses = {rule: [each.rules[rule] for each in (self, other) if rule in each.rules] for rule in order}
        return Choice({rule: min(found) for rule, found in guesses.items() if found}, min(self.only, other.only))

    @property
    def guess(self) -> str:
        """What is only guessed about the person's having access at all, or about their role."""
        role = next((rule.role.casefold() for rule in self.rules if rule.role), "")
        guesses = [guess for rule, guess in self.rules.items() if (rule.role or "").casefold() == role]
        return self.only or (guesses[0] if guesses and all(guesses) else "")


class Selection:
    """Tests the rows of one file, and keeps what no single row shows."""

    def __init__(
        self,
        tables: Sequence[tuple[Table, Layout]],
        survey: Survey,
        options: Options,
        discreet: bool,
        findings: Findings,
        known_groups: KnownGroups,
    ) -> None:
        self._options = options
        self.not_staff = _not_staff(survey, options)
        group_rows = {number for number, reason in self.not_staff.items() if reason == GROUP}
        self._membership = membership = Membership(survey, group_rows, options.separator)
        self.not_staff.update(dict.fromkeys(membership.groups, GROUP))
        self._columns = columns = _find_columns(options, tables, membership, findings)
        self.used = {key for keys in columns.values() for key in keys}
        conditions = [condition for _option, condition in conditions_of(options) if condition.column in columns]
        self._of_groups = {condition for condition in conditions if header_key(condition.column) in MEMBER_OF_HEADERS}

        @cache
        def namesakes(column: str) -> dict[str, str]:
            groups = membership.groups.values() if header_key(column) in MEMBER_OF_HEADERS else ()
            return namesakes_in(survey, columns[column], groups, options.separator, known_groups.setdefault(column, {}))

        self._matchers = {
            each: Matcher(each, options.separator, namesakes(each.column), discreet) for each in conditions
        }
        self._places = cache(_places)
        choosing = (each.column for option, each in conditions_of(options) if option != "skip")
        self._chosen_by = frozenset(key for column in choosing for key in columns.get(column, ()))
        self._choices: dict[object, Choice | None] = {}
        self._matched: set[Rule | Pattern] = set()
        # The first guess, who matches on one, and who would match with nested_groups.
        self._guess = ""
        self._guessed: dict[str, None] = {}
        self._only_nested: dict[str, None] = {}

    def is_skipped(self, row: Row, reader: RowReader, by: str | None = None) -> bool:
        """With ``by``, only a condition on that header key counts."""
        conditions = (each for each in self._options.skip if by is None or by in self._columns[each.column])
        return any(self._test([condition], row, reader, set()) is not None for condition in conditions)

    def choose(self, row: Row, reader: RowReader, has_left: bool) -> Choice | None:
        """Return None for a row that ``only`` drops. A rule that only leavers match counts as matching nobody."""
        key = (reader, has_left, repr([row.cells[index] for index, _key in self._places(reader, self._chosen_by)]))
        if key in self._choices:
            return self._choices[key]
        choice = self._choose(row, reader, has_left)
        # Rows with the same cells share a choice, unless each must be named in a warning or group entries list it.
        is_sure = not (choice and (choice.only or any(choice.rules.values())))
        if is_sure and not self._membership.groups and len(self._choices) < _MAX_REMEMBERED:
            self._choices[key] = choice
        return choice

    def _choose(self, row: Row, reader: RowReader, has_left: bool) -> Choice | None:
        seen = set() if has_left else self._matched
        only = self._test(self._options.only, row, reader, seen)
        if only is None:
            return None
        tests = ((rule, self._test(rule.when, row, reader, seen)) for rule in self._options.rules)
        rules = {rule: guess for rule, guess in tests if guess is not None}
        seen.update(rules)
        return Choice(rules, only)

    def hides_people(self, number: int) -> bool:
        """Whether the members of the group in this row would count, and are not in the file."""
        membership = self._membership
        if number not in membership.groups or not self._of_groups:
            return membership.lacks_members(number)
        names = [membership.groups[number], *membership.indirect(number)]
        return membership.lacks_members(number) and any(self._matchers[each].hits(names) for each in self._of_groups)

    def empty_rules(self) -> list[str]:
        return [rule.name for rule in self._options.rules if not rule.may_be_empty and rule not in self._matched]

    def idle_names(self) -> list[str]:
        """Return each pattern that matches nobody, though it has others beside it."""
        return [
            f"{pattern.text} in {rule.name}"
            for rule in self._options.rules
            for condition in rule.when
            for pattern in condition.patterns
            if not rule.may_be_empty and len(condition.patterns) > 1 and pattern not in self._matched
        ]

    def remarks(self) -> list[str]:
        remarks = []
        if self._guess:
            remarks.append(f"the match is a guess for {listed(list(self._guessed))}. For example, {self._guess}")
        if self._only_nested:
            remarks.append(
                f"with nested_groups: true, a group within a group or a primary group would also match for "
                f"{listed(list(self._only_nested))}. Without it, only direct membership counts."
            )
        if self._options.nested_groups and self._of_groups and not self._membership.groups:
            remarks.append(
                "nested_groups has nothing to follow, as the file has no entries of groups. Export them too."
            )
        return remarks

    def _test(
        self, conditions: Sequence[Condition], row: Row, reader: RowReader, seen: set[Rule | Pattern]
    ) -> str | None:
        """Return None unless all the conditions hold, and otherwise what is guessed in that, if anything."""
        guess, missing = "", []
        for condition in conditions:
            hits = self._hits(condition, row, reader)
            if not hits:
                missing.append(condition)
                continue
            seen.update(hit.pattern for hit in hits)
            if all(hit.guess for hit in hits):
                guess = guess or hits[0].guess
        if missing and self._membership.groups and not self._options.nested_groups and row.number not in self.not_staff:
            groups = self._membership.indirect(row.number)
            if all(each in self._of_groups and self._matchers[each].hits(groups) for each in missing):
                self._only_nested[reader.label(row)] = None
        if guess and not missing:
            self._guess, self._guessed[reader.label(row)] = self._guess or guess, None
        return None if missing else guess

    def _hits(self, condition: Condition, row: Row, reader: RowReader) -> list[Hit]:
        matcher, membership, is_empty = self._matchers[condition], self._membership, True
        hits: list[Hit] = []
        for index, key in self._places(reader, self._columns[condition.column]):
            if cell := row.cells[index]:
                is_empty = False
                try:
                    hits += matcher.hits(cell, key)
                except CellError as error:
                    reader.fault(row, index, str(error))
        if membership.groups and condition in self._of_groups:
            number = row.number
            if groups := membership.indirect(number) if self._options.nested_groups else membership.listing.get(number):
                return [*hits, *matcher.hits(groups)]
        return matcher.hits("") if is_empty else hits
