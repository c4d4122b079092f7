# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""A file's tables to its list of people, with what sync needs to know about each and about the file."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from . import exports
from .cells import is_address, word_of
from .faults import MAX_PEOPLE, Findings, listed, quoted
from .headers import header_key
from .identity import Identities, Identity
from .layout import Hints, Layout, plan_layout
from .leaving import Verdict, check_statuses_are_filled
from .options import Options, Rule
from .people import Person, RowReader, former_username
from .selection import Choice, KnownGroups, Selection
from .survey import Survey
from .table import Row, Table, text_of

_NO_USERNAME = "left, with no username"
_NO_CHOICE = Choice({})
# Called for every row that is not a group's, even one that only, skip or the rules drop.
RowWatcher = Callable[[RowReader, Row, Verdict, Identity], None]


@dataclass(frozen=True)
class Roster:
    people: list[Person]
    # What there is to say about each person's row. That of the first also speaks of the file.
    sources: list[dict[str, Any]]
    warnings: list[str]

    @property
    def entries(self) -> list[Person]:
        return [{**person, "source": source} if source else person for person, source in zip(self.people, self.sources)]


def joined(rosters: Sequence[Roster]) -> list[Person]:
    """Return the entries of several files. A rule matches nobody only if it does so in all of them."""
    files = [roster.sources[0].get("file", {}) for roster in rosters]
    for key in ("empty_rules", "idle_names"):
        first, *others = (file.pop(key, ()) for file in files)
        if everywhere := [name for name in first if all(name in other for other in others)]:
            files[0][key] = everywhere
    return [entry for roster in rosters for entry in roster.entries]


@dataclass
class _Listed:
    __slots__ = ("choice", "person", "reader", "row", "verdict")
    row: Row
    reader: RowReader
    person: Person
    verdict: Verdict
    choice: Choice

    @property
    def place(self) -> str:
        return self.reader.table.place(self.row.number, self.reader.username_index(self.row) or 0)


class Listing:
    """The tables of a file number their rows in one sequence."""

    def __init__(self, options: Options, now: datetime, findings: Findings, on_row: RowWatcher | None = None) -> None:
        self._options, self._now, self._findings, self._on_row = options, now, findings, on_row
        self._found: list[_Listed] = []
        self._skipped: Counter[str] = Counter()
        self._spare: dict[str, None] = {}
        self._left: dict[str, None] = {}
        # By username, the rows of people who have left, listed or not, where the file has employee IDs.
        self._holders: dict[str, list[tuple[Row, RowReader, Verdict]]] = {}
        # Why a newcomer cannot have a leaver's username, by that name.
        self._taken: dict[str, str] = {}
        self._discreet = False
        # What the rules give and why, shared by all the people for whom it is the same.
        self._causes: dict[object, tuple[Person, dict[str, Any]]] = {}

    def read(self, tables: Sequence[tuple[Table, Hints]], known_groups: KnownGroups | None = None) -> Roster:
        """Raises RosterError. No part of a faulty file is ever returned."""
        options, findings = self._options, self._findings
        survey = Survey([table for table, _hints in tables])
        if survey.rows > MAX_PEOPLE:
            raise findings.too_many_rows()
        layouts = [(table, plan_layout(table, hints, survey, options, findings)) for table, hints in tables]
        # A password typed one column off is still a password, so a file that has any is never quoted.
        self._discreet = any(layout.holds_passwords for _table, layout in layouts)
        known_groups = {} if known_groups is None else known_groups
        self._selection = selection = Selection(layouts, survey, options, self._discreet, findings, known_groups)
        self._identities = Identities(survey, options.columns.identity)
        unused: dict[str, str] = {}
        statuses = set()
        for table, layout in (pair for pair in layouts if pair[0].rows):
            reader = RowReader(table, layout, survey, options, self._now, self._discreet, findings)
            for row in table.rows:
                self._take(row, reader)
            if any(row.number not in selection.not_staff for row in table.rows):
                unused.update({_label(table, index): header_key(table.headers[index]) for index in layout.unused})
            statuses |= {header_key(table.headers[s.index]) for s in layout.signals if s.field == "enabled"}
        if not (own := options.values.get("enabled")) or own.meaning("") is None:
            check_statuses_are_filled(statuses, survey, findings)
            if survey.is_active_directory and statuses & {"useraccountcontrol", "enabled"}:
                self._warn_of_missing_statuses()
        people = self._without_repeats()
        findings.raise_faults()
        if not people:
            raise findings.refusal(self._why_nobody(survey.rows))
        if survey.headers and (absent := sorted(options.columns.ignored_headers - survey.headers.keys())):
            findings.warn(f"'columns' ignores {listed([quoted(key) for key in absent])}, which the file does not have.")
        for remark in selection.remarks():
            findings.warn(remark)
        if labels := [label for label, key in unused.items() if key not in selection.used and _matters(key, survey)]:
            findings.warn(f"not used: {listed(labels)}. To use one, map a field to it with 'columns'.")
        if findings.partial:
            findings.warnings.append(f"{findings.partial} Nobody is pruned until the file has every page.")
        sources = [self._source(found) for found in people]
        if options.explain or self._skipped:
            sources[0]["file"] = self._about_file()
        return Roster([found.person for found in people], sources, findings.all_warnings())

    def _take(self, row: Row, reader: RowReader) -> None:
        selection, options = self._selection, self._options
        verdict = reader.leaving.judge(row.cells)
        index = reader.username_index(row)
        username = "" if index is None else text_of(row.cells[index])
        reason = selection.not_staff.get(row.number) or (
            None if username else _why_nameless(row, reader.table, reader.layout)
        )
        if self._on_row and reason != exports.GROUP:
            self._on_row(reader, row, verdict, self._identities.of(row.number))
        # A leaver's mailbox is often made a shared one, and the row still has to end their access.
        if reason and verdict.has_left and is_address(username) and "#" not in username and reason != exports.BUILT_IN:
            reason = None
        # Skipping a row by its employee ID is how the user says that the newcomer is the same person.
        if verdict.has_left and (id_key := self._identities.id_key) and not selection.is_skipped(row, reader, id_key):
            self._holders.setdefault(former_username(username, verdict).casefold(), []).append((row, reader, verdict))
        if options.skip and reason != exports.GROUP and selection.is_skipped(row, reader):
            reason = "matched by skip"
        if reason:
            self._skip(reason, row, reader, verdict)
            return
        choice = selection.choose(row, reader, verdict.has_left) if options.only or options.rules else _NO_CHOICE
        if choice is None:
            if verdict.has_left:
                self._left.update(dict.fromkeys(reader.addresses(row)))
            return
        is_wanted = bool(choice.rules or verdict.has_left or not options.rules)
        if is_wanted or username:
            for column, problem in verdict.doubts:
                reader.fault(row, column, problem)
        if verdict.has_left and not is_address(username) and re.fullmatch(r"[^@]*|[^@<#]+@[\w.-]+", username):
            self._skip(_NO_USERNAME, row, reader, verdict)
        elif is_wanted:
            person = reader.person(row, verdict)
            if options.rules and not choice.rules:
                person = {key: person[key] for key in ("username", "email", "enabled", "expires") if key in person}
            if "username" in person:
                self._found.append(_Listed(row, reader, person, verdict, choice))

    def _skip(self, reason: str, row: Row, reader: RowReader, verdict: Verdict) -> None:
        self._skipped[reason] += 1
        addresses = reader.addresses(row)
        (self._left if verdict.has_left else self._spare).update(dict.fromkeys(addresses))
        if reason == exports.GROUP and self._selection.hides_people(row.number):
            name = next((text_of(row.cells[index]) for index in reader.layout.indexes_of("name")), "")
            problem = "the file shows no member of the group {}. If its members need access, export them too."
            name = name or self._identities.of(row.number).distinguished_name
            self._findings.warn_of(problem, reader.who(row, name or "".join(addresses[:1])))
        elif reason == _NO_USERNAME:
            problem = "skipped {}, where someone has left but has no username. Only prune can disable such a person."
            self._findings.warn_of(problem, reader.who(row))

    def _warn_of_missing_statuses(self) -> None:
        problem = (
            "this export of Active Directory has no status for {}, who would keep access if they were disabled there. "
            "Export it as an account that may read everyone's userAccountControl."
        )
        for found in self._found:
            if found.verdict.enabled is None and not found.verdict.has_left:
                self._findings.warn_of(problem, found.reader.label(found.row))

    def _without_repeats(self) -> list[_Listed]:
        kept: dict[str, _Listed] = {}
        for found in sorted(self._found, key=lambda found: found.row.number):
            username = found.person["username"]
            name = username.casefold()
            if name not in self._taken and (leaver := self._earlier_holder(name, found)):
                kept[name] = leaver
                self._taken[name] = (
                    f"The row at {found.place} has the address of someone who has left ({leaver.place}), and "
                    "another employee ID. The newcomer gets no account: give them another username in the roster. If "
                    "it is one person who came back, drop the old row with skip, by its employee ID."
                )
            first = kept.setdefault(name, found)
            if first is found or name in self._taken or _is_superseded(found, first):
                continue
            are_two = self._identities.are_two_people(first.row.number, found.row.number)
            if _is_superseded(first, found):
                kept[name] = found
            elif self._options.rules and first.person == found.person and not are_two:
                # A report of memberships has a row for each of a person's groups.
                first.choice = first.choice.joined(found.choice, self._options.rules)
            else:
                who = quoted(username) if is_address(username) and not self._discreet else "this username"
                advice = "Their employee IDs differ, so give each a username." if are_two else "Keep one of them."
                problem = f"{who} is already listed at {first.place}. {advice}"
                self._findings.fault(found.row.number, found.place, problem)
        return list(kept.values())

    def _earlier_holder(self, name: str, found: _Listed) -> _Listed | None:
        """Return someone else who had this username and has left, even if ``only`` or ``skip`` drops their row."""
        for row, reader, verdict in () if found.verdict.has_left else self._holders.get(name, ()):
            if self._identities.are_two_people(row.number, found.row.number):
                # The account is disabled and never deleted, as it may be the newcomer's after all.
                person = {key: value for key, value in reader.person(row, verdict).items() if key != "state"}
                return _Listed(row, reader, person, verdict, _NO_CHOICE)
        return None

    def _source(self, found: _Listed) -> dict[str, Any]:
        """Return the entry's ``source``, and add to the person the role and the groups that their rules give."""
        source: dict[str, Any] = {}
        person, verdict, rules = found.person, found.verdict, list(found.choice.rules)
        if self._options.explain:
            key = (
                found.reader.cause_key(found.row, person, verdict),
                *rules,
                *(person.get("groups", ()) if rules else ()),
            )
            if key not in self._causes:
                because = found.reader.causes(found.row, person, verdict)
                because["listed"] = f"listed in {os.path.basename(self._findings.path)}"
                self._causes[key] = _apply(rules, person.get("groups", ()), because), because
            given, source["because"] = self._causes[key]
            person.update(given)
        if verdict.has_left and not (self._options.create_disabled and (rules or not self._options.rules)):
            source["create"] = False
        # Offboarding must know who is still active and each last day, even where enabled and expires do not show it.
        if verdict.is_active and not (verdict.enabled or verdict.expires):
            source["active"] = True
        day = found.reader.leaving.day_of_leaving(found.row.cells) if verdict.has_left else None
        if day and day != verdict.expires:
            source["last_day"] = str(day)
        if found.choice is not _NO_CHOICE and (guess := found.choice.guess):
            source["guess"] = guess
        if self._taken and (taken := self._taken.get(person["username"].casefold())):
            source["create"], source["failure"] = False, taken
        aliases = self._identities.aliases.get(found.row.number)
        if aliases and (others := set(aliases) - {person["username"].lower(), person.get("email", "").lower()}):
            source["aliases"] = sorted(others)
        if self._findings.partial:
            source["partial"] = self._findings.partial
        if verdict.is_guessed and not verdict.has_left:
            problem = "the last day of {} can be read in two ways, and the run will fail once the earlier has passed."
            advice = "Set date_order to day_first or month_first."
            self._findings.warn_of(f"{problem} {advice}", found.reader.who(found.row, person["username"]))
        return source

    def _about_file(self) -> dict[str, Any]:
        rules = self._options.rules
        about = {
            "name": os.path.basename(self._findings.path),
            "skipped": dict(self._skipped),
            "spare": list(self._spare),
            "left": list(self._left) if self._options.explain else [],
            "managed_groups": list(dict.fromkeys(group for rule in rules for group in rule.groups)),
            "rule_roles": list(dict.fromkeys(rule.role for rule in rules if rule.role)),
            "access_rules": [rule.name for rule in rules if not (rule.role or rule.groups)],
            "empty_rules": self._selection.empty_rules(),
            "idle_names": self._selection.idle_names(),
        }
        return {key: value for key, value in about.items() if value}

    def _why_nobody(self, rows: int) -> str:
        if not rows:
            return "it lists nobody. Add the people, or check the export that made it."
        options = self._options
        causes = [f"{number:,} skipped ({reason})" for reason, number in self._skipped.items()]
        if options.only:
            causes.append(f"'only' keeps {', '.join(map(str, options.only))}")
        if options.rules:
            causes.append(f"none is matched by {listed([rule.name for rule in options.rules])}")
        problem = (
            f"it lists nobody once its {rows:,} rows are sifted: {'; '.join(causes)}. Check that against the export."
        )
        return " Also, ".join([problem, *self._selection.remarks()])


def _matters(key: str, survey: Survey) -> bool:
    """Whether a column that gives no field is worth a warning."""
    if key in exports.EMPLOYEE_ID_HEADERS or key in exports.MANAGER_HEADERS or exports.ALIAS_HEADER.fullmatch(key):
        return False
    if key in ("inventoryhostname", "groupnames") and "inventoryhostname" in survey.headers:
        return False
    return exports.LDAP_HEADERS.isdisjoint(survey.headers) or not exports.HARMLESS_HEADER.fullmatch(key)


def _label(table: Table, index: int) -> str:
    header = table.headers[index]
    return quoted(header) if header_key(header) else f"column {index + 1} (no header)"


def _why_nameless(row: Row, table: Table, layout: Layout) -> str | None:
    """Return why a row rightly has no username, if it shows that."""
    classes = next((cell for header, cell in zip(table.headers, row.cells) if header_key(header) == "objectclass"), "")
    if classes and not re.search(exports.PERSON_CLASSES, str(classes), re.IGNORECASE):
        return "not a person"
    names, statuses = (
        {word_of(text_of(row.cells[i])) for i in layout.indexes_of(field)} for field in ("name", "enabled")
    )
    if names & exports.BUILT_IN_NAMES:
        return exports.BUILT_IN
    return "not started, with no username" if statuses & exports.NOT_STARTED_WORDS else None


def _is_superseded(old: _Listed, new: _Listed) -> bool:
    """A deleted account, or an earlier employment, stays in an export beside the one that followed it."""
    if not old.verdict.has_left:
        return False
    last_day = old.reader.leaving.last_day(old.row.cells)
    rehired = last_day and new.reader.leaving.hired_after(new.row.cells, last_day)
    return bool(old.verdict.is_deleted or rehired or new.verdict.has_left)


def _apply(rules: Sequence[Rule], own_groups: Sequence[str], because: dict[str, Any]) -> Person:
    """Return what the rules give, and add its causes. The first role wins, and groups add up."""
    given: Person = {}
    groups = dict.fromkeys(own_groups, because.get("groups"))
    for rule in rules:
        if rule.role and "role" not in given:
            given["role"], because["role"] = rule.role, rule.name
        for group in rule.groups:
            groups.setdefault(group, rule.name)
    if rules:
        because["listed"] = rules[0].name
    if rules and groups:
        given["groups"], because["groups"] = list(groups), groups
    return given
