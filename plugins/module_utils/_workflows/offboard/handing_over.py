# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Move each leaver's scans just before the disable, as Tenable may not let anyone act for a disabled user."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from ..._api.user_records import User
from ..._directory import Directory
from ..._errors import InputError
from ..._names import count, join_truncated
from ..._run import Run
from ..handover.kinds import MOVABLE
from ..handover.outcome import IN_TRASH
from ..handover.time_limit import TimeLimit
from ..handover.workflow import Handover
from .audit import Auditor
from .disabling import Disabler
from .leavers import Leaver, by_account, leaving
from .matching import Matcher
from .rules import OffboardingRules, Succession
from .unmoved import FAILED, copies_of


class HandingOver:
    def __init__(
        self,
        run: Run,
        directory: Directory,
        auditor: Auditor,
        rules: OffboardingRules,
        succession: Succession,
        leavers: Sequence[Leaver],
    ) -> None:
        self._run, self._directory, self._auditor = run, directory, auditor
        self._succession, self._leavers = succession, leavers
        if rules.hand_over_seconds < 1:
            raise InputError(f"hand_over_seconds must be 1 or more, not {rules.hand_over_seconds}.")
        self._seconds, self._waive = rules.hand_over_seconds, rules.waive
        self._copies = copies_of(run, directory, rules)
        # Those whose turn comes after the disables: disabled already, owning nothing, or out of time.
        self._late: list[tuple[Leaver, User]] = []

    def disable_all(self, matcher: Matcher, disabler: Disabler) -> None:
        """Whatever becomes of a handover, its leaver is disabled."""
        try:
            self._while_enabled(matcher, disabler)
        except Exception:
            disabler.disable(self._leavers)
            raise
        disabler.disable(self._leavers)
        for leaver, user in self._late:
            if self._handover and user.enabled and self._run.check_mode:
                self._handover.expect_refusal(user)
            if leaver.is_disabled:
                self._hand_over(leaver, user, None)
            if user.enabled and leaver.handover and any(item["kind"] in MOVABLE for item in leaver.handover.left):
                leaver.reasons.append(
                    f"The {self._seconds} s of hand_over_seconds were used up, so the account was disabled first."
                )

    def _while_enabled(self, matcher: Matcher, disabler: Disabler) -> None:
        client, leavers = self._run.client, self._leavers
        limit = TimeLimit(client, self._seconds)
        # Two thirds of the default limit are 80 s, so these reads can sit out a minute's pause for the rate limit.
        with client.deadline(self._seconds * 2 / 3):
            idle = [leaver for leaver in leavers if leaver.user and not self._movable(leaver.user)]
        disabler.disable(idle)
        with client.deadline(self._seconds / 3):
            for leaver in leavers:
                matcher.by_history(leaver)
            # The shortest first, so that one person with hundreds of scans does not use up everyone's time.
            accounts = sorted(by_account(leavers), key=lambda account: self._movable(account[0]))
        due: list[tuple[Leaver, User]] = []
        for user, (leaver, *_others) in accounts:
            if self._may_hand_over(leaver, user, disabler):
                (due if user.enabled and self._movable(user) else self._late).append((leaver, user))
        waiting = {user.uuid for _leaver, user in due}
        disabler.disable(leaver for leaver in leavers if leaver.user and leaver.user.uuid not in waiting)
        if self._run.check_mode:
            limit.unsent += sum("enabled" in leaver.changes for leaver in leavers)
        self._foretell(limit, [user for _leaver, user in due])
        for leaver, user in due:
            if limit.allows(1):
                self._hand_over(leaver, user, limit)
            else:
                self._late.append((leaver, user))
            disabler.disable([leaver])
            limit.unsent += self._run.check_mode

    def _foretell(self, limit: TimeLimit, owners: Sequence[User]) -> None:
        owned = [pair for user in owners for pair in self._auditor.ownership.of(user).items() if pair[0] in MOVABLE]
        # Each object is read first. Each owner takes two looks at the trash, and a disable.
        requests = sum(len(items) * (1 + MOVABLE[kind].requests_to_write) for kind, items in owned) + 3 * len(owners)
        if owners and not limit.allows(requests):
            warning = (
                f"The handover of {count(sum(map(self._movable, owners)), 'object')} cannot finish in "
                f"{self._seconds} s, and a leaver is disabled even so. Set hand_over_seconds to "
                f"{limit.enough_for(requests)} or more, or move the objects beforehand with tenable_user_objects."
            )
            self._run.warn(warning)
            # A warning shows only when the task has ended.
            self._run.progress.start([warning])

    def _movable(self, user: User) -> int:
        return sum(len(items) for kind, items in self._auditor.ownership.of(user).items() if kind in MOVABLE)

    def _may_hand_over(self, leaver: Leaver, user: User, disabler: Disabler) -> bool:
        if self._succession.user and not leaver.ambiguity:
            return not disabler.refusal(user)
        may_own_any = self._movable(user) or not self._auditor.ownership.unreadable.keys().isdisjoint(MOVABLE)
        if may_own_any and leaver.ambiguity:
            leaver.reasons.append("Nothing was handed over, as this may not be the leaver's account.")
        elif may_own_any:
            leaver.block(f"Nothing was handed over. {self._succession.problem or 'hand_over needs a successor.'}")
        return False

    @cached_property
    def _handover(self) -> Handover | None:
        heir, ownership = self._succession.user, self._auditor.ownership
        if heir is None:
            return None
        if not self._run.check_mode:
            self._copies.link_from_state()
        return Handover(self._run, self._directory, ownership, heir, leaving(self._leavers), self._copies, self._waive)

    def _hand_over(self, leaver: Leaver, user: User, limit: TimeLimit | None) -> None:
        if self._handover:
            outcome = leaver.handover = self._handover.carry_out(user, limit)
            if outcome.moved:
                leaver.changes["handed_over"] = ([], [item["name"] for item in outcome.moved])
            if outcome.error:
                leaver.fail(FAILED, outcome.error)
            self._run.warn_all(filter(None, [outcome.caution]))
            stopped = [str(item["name"]) for item in outcome.left if item["scheduled"] and item["reason"] != IN_TRASH]
            if stopped:
                self._run.warn(
                    f"{user.username}: not handed over, and so no longer running: {join_truncated(stopped)}."
                )
