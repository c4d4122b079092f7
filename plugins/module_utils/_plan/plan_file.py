# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""A plan as Markdown, for a pull request or a ticket. Whatever a person named stands in a code span."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from .._api.roles import may_lower
from .._errors import StorageError
from .._files import write_private
from .._names import join_truncated
from .._times import to_iso, utc_now
from .change import ACTIONS, Change
from .effects import WAYS_IN
from .gate import Gate
from .render import SCOPES, gained_and_lost, goes_without_saying, spoken
from .rules import Checked

_KINDS = ("tag", "role", "group", "user", "permission")
_SECTIONS = ("New administrators", "Gains access", "Loses access", "Other changes")
_SWITCHES = {**SCOPES, **WAYS_IN}
_NOUNS = {"addresses": "address"}


@dataclass
class _Phrases:
    gains: list[str] = field(default_factory=list)
    losses: list[str] = field(default_factory=list)
    others: list[str] = field(default_factory=list)


def write_plan_file(
    path: str | None,
    made: tuple[Gate, Checked] | None,
    notes: Iterable[str] = (),
    refusal: str | None = None,
    ticket: str | None = None,
) -> None:
    """``notes`` and ``refusal`` are plain text. Without ``made`` there is no plan, and ``refusal`` says why."""
    if not path:
        return
    # One slip between two variables would otherwise put the plan in place of the list that it was made from.
    if path.lower().endswith((".yml", ".yaml", ".json", ".jsonl", ".csv", ".tsv", ".xlsx", ".ldif")):
        raise StorageError(f"plan_file is written as Markdown, so it cannot be {path}. Name a file such as plan.md.")
    blocks, about = ["# Tenable plan"], f"Made at {to_iso(utc_now())}"
    if made:
        gate, plan = made
        blocks += [_counts(plan.changes), f"The plan's id is {code(gate.plan_id)}."]
        about += f" for the tenant {code(gate.directory.tenant_id)} at {code(gate.run.client.connection.url)}"
    blocks.append(f"{about}, under the ticket {code(ticket)}." if ticket else f"{about}.")
    if refusal:
        blocks += ["**This run failed before it applied the plan:**", _quoted(refusal.splitlines())]
    for title, lines in _sections(made[1]).items() if made else ():
        blocks += [f"## {title} ({len(lines)})", "\n".join(lines)] if lines else []
    remarks = list(dict.fromkeys(notes))
    blocks += ["## Notes", _quoted(remarks)] if remarks else []
    write_private(path, ("\n\n".join(blocks) + "\n").encode())


def code(value: Any) -> str:
    """Text that no renderer takes for markup, a link or a mention, and that hides no character."""
    text = "".join(char if char.isprintable() else ascii(char)[1:-1] for char in str(value))
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence} {text} {fence}" if "`" in text or not text else f"{fence}{text}{fence}"


def _in_order(changes: Iterable[Change]) -> list[Change]:
    return sorted(changes, key=lambda change: (*_KINDS, change.kind).index(change.kind))


def _counts(changes: Sequence[Change]) -> str:
    if not changes:
        return "Nothing to change."
    counts = Counter((change.kind, change.action) for change in _in_order(changes))
    actions = [name for name in ACTIONS if any(action == name for _kind, action in counts)]
    rows = [["", *map(str.title, actions)], ["---", *("---:" for _name in actions)]]
    for kind in dict.fromkeys(kind for kind, _action in counts):
        rows.append([f"{_title(kind)}s", *(str(counts[kind, name]) for name in actions)])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def _sections(plan: Checked) -> dict[str, list[str]]:
    promoted = {effect.username: effect for effect in plan.effects if effect.why_administrator}
    sections: dict[str, list[str]] = {title: [] for title in _SECTIONS}
    new, gains, losses, others = sections.values()
    for change in _in_order(plan.changes):
        phrases = _phrases(change)
        effect = promoted.get(change.name) if change.kind == "user" else None
        is_new = bool(effect and phrases.gains and promoted.pop(change.name))
        for lines, words in (
            (new if is_new else gains, phrases.gains),
            (losses, phrases.losses),
            (others, phrases.others),
        ):
            causes = f" (cause: {', '.join(map(code, change.cause))})" if change.cause else ""
            if words:
                lines.append(f"- {_title(change.kind)} {code(change.name)}: {'; '.join(words)}{causes}")
    new += [f"- User {code(name)}: {code(effect.why_administrator)}" for name, effect in promoted.items()]
    return sections


def _phrases(change: Change) -> _Phrases:
    phrases = _Phrases()
    if change.kind == "permission" and change.action != "update":
        is_new = change.action == "create"
        (phrases.gains if is_new else phrases.losses).append(
            f"{'new, and gives' if is_new else 'deleted, and gave'} {_grant(change.whole)}"
        )
        return phrases
    if change.kind == "user":
        _add_account(phrases, change)
    elif change.action == "delete":
        phrases.losses.append("deleted, and taken off every asset" if change.kind == "tag" else "deleted")
    for key, pair in change.fields.items():
        if change.action != "delete" or key == "members":
            _add_setting(phrases, change, key, pair["before"], pair["after"])
    if change.kind == "permission":
        (phrases.gains or phrases.losses).append(f"it then gives {_grant(change.whole)}")
    elif change.action == "create" and not any(each.after and each.after.enabled for each in change.impacts):
        # Nobody gains by it until it is enabled, or a user or a permission names it.
        phrases.others, phrases.gains = [*["new"] * (change.kind != "user"), *phrases.others, *phrases.gains], []
    return phrases


def _add_account(phrases: _Phrases, change: Change) -> None:
    before, after = change.impacts[0].before, change.impacts[0].after
    if after is None:
        heir = f", and {code(change.successor.username)} takes over" if change.successor else ""
        waived = f", waiving {', '.join(map(code, sorted(change.waive)))}" if change.waive else ""
        phrases.losses.append(f"the account is deleted for good{heir}{waived}")
    elif before is None:
        new = f"new {'' if after.enabled else 'disabled '}account with role {code(after.role.name)}"
        (phrases.gains if after.enabled else phrases.others).append(new)
    else:
        phrases.gains += [f"enabled again with role {code(after.role.name)}"] * (change.action == "enable")
        phrases.losses += ["disabled"] * (change.action == "disable")
        # Custom roles have no rank, so a move that involves one may be both.
        move = _setting("role", before.role.name, after.role.name)
        phrases.gains += [move] * may_lower(after.role, before.role)
        phrases.losses += [move] * may_lower(before.role, after.role)


def _add_setting(phrases: _Phrases, change: Change, key: str, was: Any, becomes: Any) -> None:
    if goes_without_saying(change, key, becomes) or (change.kind == "user" and key in ("role", "enabled")):
        return
    if isinstance(was, list) or isinstance(becomes, list):
        noun = _NOUNS.get(key, key.removesuffix("s"))
        sides = (phrases.others, phrases.others) if key == "marks" else (phrases.gains, phrases.losses)
        for side, names, verb in zip(sides, gained_and_lost(was, becomes), ("new ", "no ")):
            listing = f"{verb * (key == 'marks')}{key if len(names) > 1 else noun} {', '.join(map(code, names))}"
            side.extend([listing] if names else [])
    elif (key in _SWITCHES or key == "enabled") and change.action != "create":
        switched = _SWITCHES.get(key) or ("enabled" if becomes else "disabled")
        (phrases.gains if becomes else phrases.losses).append(switched)
    elif key == "two_factor":
        phrases.others.append(f"two-factor {'set up' if becomes and becomes['enabled'] else 'turned off'}")
    else:
        phrases.others.append(_setting(key, was, becomes))


def _setting(key: str, before: Any, after: Any) -> str:
    was = "" if before in (None, "") else f" (was {code(spoken(before))})"
    return f"{key} {'removed' if after in (None, '') else code(spoken(after))}{was}"


def _grant(view: Mapping[str, Any]) -> str:
    def listing(*keys: str) -> str:
        named = [f"{key[:-1]} {code(name)}" for key in keys if key not in SCOPES for name in view[key]]
        return join_truncated([*(SCOPES[key] for key in keys if key in SCOPES and view[key]), *named]) or "nothing"

    actions = ", ".join(map(code, view["actions"])) or "no action"
    return f"{actions} on {listing('all_assets', 'all_tags', 'tags')} to {listing('all_users', 'groups', 'users')}"


def _title(kind: str) -> str:
    return kind.replace("_", " ").capitalize()


def _quoted(lines: Iterable[str]) -> str:
    return "\n".join(f"- {code(line.removeprefix('- '))}" for line in lines if line.strip())
