# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Every safety rule, once. A rule goes by what a plan does to accounts, whichever module made the plan.

Each yields its reasons. Those of ``REFUSALS`` stop the plan before its first write, and those of ``WARNINGS`` do not.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from .._api.ownership import read_ownership
from .._api.roles import ADMINISTRATOR
from .._directory import Directory
from .._errors import AuthenticationError, ForbiddenError, TenableError
from .._http.replies import NEEDS_ADMINISTRATOR
from .._names import count, join_truncated
from .._users.deletion import Verdict, judge_deletions
from .._users.marks import BREAK_GLASS, LEFT, PREFIX, parse_mark
from .._users.sparing import protection
from .change import Change
from .effects import Effect, effects_of, is_administrator, new_administrators
from .limits import Limits, allowance

# Without a limit, ending the access of more people than this, and of more than this share of them, gets a warning.
_MANY, _LARGE_SHARE = 10, 1 / 3


@dataclass
class Checked:
    """A plan, and what the rules may ask about it. The tenant is read only where an answer needs it."""

    changes: Sequence[Change]
    limits: Limits
    get_directory: Callable[[], Directory]
    has_directory: bool
    # What this run has changed already.
    done: Sequence[Change] = ()
    # For each kind but users, how many things a percentage is of.
    totals: Mapping[str, int] = field(default_factory=dict)

    @property
    def directory(self) -> Directory:
        return self.get_directory()

    @cached_property
    def effects(self) -> list[Effect]:
        return effects_of(self.changes, self.get_directory)

    @cached_property
    def lost_memberships(self) -> list[str]:
        return [f"{effect.username} in {group.name}" for effect in self.effects for group in effect.impact.leaves]

    @cached_property
    def deletions(self) -> Verdict:
        is_any = any(effect.deletes for effect in self.effects)
        return judge_deletions(self.directory, self.changes, self.limits.protected) if is_any else Verdict()


def self_service(plan: Checked) -> Iterator[str]:
    if plan.effects and plan.directory.is_self_service:
        for change in plan.changes:
            if change.fields.keys() - {"name", "email", "password", "locked"}:
                raise ForbiddenError(
                    f"With its own key, a user can change only their name, email and password. {NEEDS_ADMINISTRATOR}"
                )
    yield from ()


def own_account(plan: Checked) -> Iterator[str]:
    for effect in plan.effects:
        own = [change for change in effect.changes if change.kind == "user"]
        signs_in_otherwise = any(key.endswith("_permitted") or key == "mfa_required" for c in own for key in c.fields)
        verb = _verb(effect) or ("change the sign-in methods of" if signs_in_otherwise else None)
        verb = verb or (f"take {join_truncated(effect.impact.loses)} from" if effect.impact.loses else None)
        if effect.impact.before is None or verb is None:
            continue
        is_risky = effect.demotes or effect.impact.loses
        if plan.directory.own_uuid == effect.account.uuid:
            yield f"Refusing to {verb} {effect.username}: it is the key's own account. Use another administrator's key."
        # Tenable itself stops a self-disable and a self-delete, but not a self-demotion or the end of these keys.
        elif plan.directory.own_uuid is None and is_risky and effect.account.is_active_administrator:
            yield (
                f"Refusing to {'demote' if effect.demotes else verb} the administrator {effect.username}: Tenable does "
                "not say whose key is in use, so it could be this one. Do it in Tenable's own interface."
            )


def last_administrator(plan: Checked) -> Iterator[str]:
    """Judges the plan as a whole, so one change may promote the administrator that another needs."""
    removed = [effect.username for effect in plan.effects if effect.removes_administrator]
    if removed:
        accounts = {user.uuid: user for user in plan.directory.users}
        for effect in effects_of([*plan.done, *plan.changes], plan.get_directory):
            accounts.pop(effect.account.uuid, None)
            accounts.update({effect.username: effect.impact.after} if effect.impact.after else {})
        if not any(map(is_administrator, accounts.values())):
            yield (
                "Refusing to remove the last enabled administrator "
                f"({join_truncated(removed)}). Promote someone else first."
            )


def break_glass(plan: Checked) -> Iterator[str]:
    for effect in plan.effects:
        impact = effect.impact
        # Leaving the group itself is the way out, which tenable_group alone can take.
        groups = [repr(group.name) for group in impact.leaves if not parse_mark(group.name)]
        lost = [*effect.lost_ways, *(f"the group {name}" for name in groups), *sorted(effect.lost_privileges)]
        verb = _verb(effect) or (f"take {join_truncated(lost)} from" if lost else None)
        verb = verb or ("lend a role, which ends in a demotion, to" if impact.is_lent else None)
        if verb and impact.before and _is_break_glass(plan.directory, effect):
            yield (
                f"Refusing to {verb} {effect.username}: it is a break-glass account. First take it out of the group "
                f"'{PREFIX}{BREAK_GLASS}', with tenable_group."
            )


def guessed_administrator(plan: Checked) -> Iterator[str]:
    """Anyone who can name a directory's group can make it look like another."""
    for effect in plan.effects:
        if effect.impact.guess and effect.why_administrator:
            yield f"Refusing to make {effect.username} an administrator on a guess: {effect.impact.guess}"


def max_removals(plan: Checked) -> Iterator[str]:
    """A count is for all kinds together. A percentage is for each, or many users would let every group go."""
    limit = plan.limits.max_removals
    if limit is None:
        return
    people = [effect.username for effect in plan.effects if effect.is_removal]
    things = [change for change in plan.changes if change.action == "delete" and change.kind in plan.totals]
    lots = [(sum(user.enabled for user in plan.directory.users), people, "user")] if people else []
    if "%" in str(limit):
        kinds = dict.fromkeys(change.kind for change in things)
        lots += [(plan.totals[kind], [f"{kind} {c.name}" for c in things if c.kind == kind], kind) for kind in kinds]
    elif things:
        lots = [(0, [*(f"user {name}" for name in people), *(f"{c.kind} {c.name}" for c in things)], "")]
    for total, names, kind in lots:
        accounts = f"disable, delete or demote {count(len(names), 'account')}"
        what = accounts if kind == "user" else f"make {count(len(names), 'removal')}"
        yield from _beyond("max_removals", limit, total, what, names)


def max_new_administrators(plan: Checked) -> Iterator[str]:
    limit = plan.limits.max_new_administrators
    if limit is not None:
        people = [f"{person['username']} ({person['because']})" for person in new_administrators(plan.effects)]
        yield from _beyond(
            "max_new_administrators", limit, 0, f"make {count(len(people), 'new administrator')}", people
        )


def max_lost_memberships(plan: Checked) -> Iterator[str]:
    limit, lost = plan.limits.max_lost_memberships, plan.lost_memberships
    if limit is not None and lost:
        total = sum(len(plan.directory.groups_of(user)) for user in plan.directory.users)
        yield from _beyond("max_lost_memberships", limit, total, f"take {count(len(lost), 'membership')}", lost)


def safe_deletion(plan: Checked) -> Iterator[str]:
    yield from plan.deletions.refusals


def many_removals(plan: Checked) -> Iterator[str]:
    ended = sum(effect.ends_access for effect in plan.effects) if plan.limits.max_removals is None else 0
    enabled = sum(user.enabled for user in plan.directory.users) if ended > _MANY else 0
    if ended > max(_MANY, enabled * _LARGE_SHARE):
        yield (
            f"This ends the access of {ended} of the tenant's {enabled} enabled accounts, and no max_removals is set. "
            "Check that so many are meant."
        )


def protected(plan: Checked) -> Iterator[str]:
    is_protected = protection(plan.limits.protected)
    names = [effect.username for effect in plan.effects if is_protected(effect.username) and effect.takes_access]
    if names:
        yield (
            f"{join_truncated(names)}: protected, but loses access all the same, since protected spares only what is "
            f"not listed. To put an account out of reach, add it to the group '{PREFIX}{BREAK_GLASS}'."
        )


def stopped_scans(plan: Checked) -> Iterator[str]:
    disabled = [effect.account for effect in plan.effects if effect.disables]
    if not disabled:
        return
    scans = read_ownership(plan.directory.client, ("scans",))
    if scans.unreadable:
        names, cause = join_truncated(user.username for user in disabled), scans.unreadable["scans"]
        yield f"{names}: a disabled user's scheduled scans stop, and they could not be listed. {cause}"
    for user in disabled:
        running = [repr(scan.name) for scan in scans.running(user) or ()]
        if running:
            yield (
                f"{user.username}: a disabled user's scheduled scans do not run, so these stop: {', '.join(running)}. "
                "Hand them over with tenable_user_objects, which may only work while their owner is enabled."
            )


def gift_to_disabled(plan: Checked) -> Iterator[str]:
    for effect in plan.effects:
        before, after = effect.impact.before, effect.impact.after
        gifts = [*(f"the group {group.name!r}" for group in effect.impact.joins), *effect.impact.gets]
        if gifts and before and after and not (before.enabled or after.enabled):
            yield f"{effect.username} is disabled, and may have been offboarded, but gets {join_truncated(gifts)}."


def return_of_leaver(plan: Checked) -> Iterator[str]:
    for effect in plan.effects:
        before, after = effect.impact.before, effect.impact.after
        if before and after and after.enabled and not before.enabled:
            for day in [mark.day for mark in plan.directory.marks_of(before) if mark.kind == LEFT][:1]:
                yield f"{effect.username} was offboarded on {day}, and is enabled again."


def unreadable_marks(plan: Checked) -> Iterator[str]:
    for name in plan.directory.unreadable_marks() if plan.has_directory else ():
        yield f"The group {name!r} is left alone: its name begins like a mark's, but is none. Correct it, or rename it."


def deletion_losses(plan: Checked) -> Iterator[str]:
    yield from plan.deletions.warnings


Rule = Callable[[Checked], Iterator[str]]
LIMITS: tuple[Rule, ...] = (max_removals, max_new_administrators, max_lost_memberships)
# The last reads all that the tenant's users own, so it is asked only about a plan that passes the others.
REFUSALS: tuple[Rule, ...] = (
    self_service,
    *LIMITS,
    own_account,
    break_glass,
    guessed_administrator,
    last_administrator,
    safe_deletion,
)
WARNINGS: tuple[Rule, ...] = (
    many_removals,
    protected,
    stopped_scans,
    gift_to_disabled,
    return_of_leaver,
    unreadable_marks,
    deletion_losses,
)


def _verb(effect: Effect) -> str | None:
    if effect.deletes or effect.disables:
        return "delete" if effect.deletes else "disable"
    return "demote" if effect.demotes else "end the access of" if effect.ends_access and not effect.lost_ways else None


def _is_break_glass(directory: Directory, effect: Effect) -> bool:
    try:
        return any(mark.kind == BREAK_GLASS for mark in directory.marks_of(effect.account))
    except AuthenticationError:
        raise
    except TenableError as error:
        # Break-glass is for administrators. Anyone else's disable can be undone, and must not wait for this.
        is_waived = any("unreadable" in change.waive for change in effect.changes)
        if (effect.disables or is_waived) and effect.account.role.level != ADMINISTRATOR:
            return False
        raise error.reworded(f"Cannot tell if {effect.username} is a break-glass account. {error.msg}") from None


def _beyond(option: str, limit: object, total: int, what: str, names: Sequence[str]) -> Iterator[str]:
    allowed = allowance(option, limit, total)
    if len(names) > allowed:
        shown = f"{limit}, here {allowed}" if "%" in str(limit) else allowed
        yield (
            f"Refusing to {what}: {option} is {shown}. If that is right, raise {option}. They "
            f"are: {join_truncated(names)}."
        )
