"""The cheapest trial of each pier that passes.

Passing is not monotonic in length, so no trial is passed over unless it is known to fail: it is
looked at stage by stage, until its ratio is too large or every check has been made.
"""

from collections.abc import Callable

import numpy as np

from pileline.solvers.ragged import Bools, Ints, first_rows, places, total
from pileline.tasks.design.trials import AXIAL, BY_LENGTH, Outcomes, Stage, Trials
from pileline.tasks.design.wishes import Wishes

NONE = -1
# A round costs more than a few trials too many, so a pier's trials are taken several at a time.
FIRST_BATCH = {Stage.GROUND: 5, Stage.WHOLE: 1}
Judge = Callable[[Trials, Ints], Outcomes]  # takes each trial to a stage


class Search:
    """`trials` are sorted by pier, then by the concrete of piles and cap."""

    def __init__(self, trials: Trials, judge: Judge, target: float, waived: int, wishes: Wishes) -> None:
        """`waived` is the set of checks that may go unchecked."""
        self.target, self.waived, self.judge, self.wishes = target, waived, judge, wishes
        known = judge(trials, np.full(len(trials), Stage.STATICS))
        order = np.lexsort((trials.length, trials.choice, np.round(known.cost, 6), trials.pier))
        self.trials, self.known = trials[order], known[order]
        socket = wishes.socket
        self.has_sockets = bool(np.isfinite(known.socket_m).any())
        self.too_shallow = (
            np.minimum(known.socket_m - socket.metres, known.socket_diameters - socket.diameters)[order] < -1e-6
        )
        self.given = np.flatnonzero(self.trials.as_given)
        self.piers = len(self.given)
        self.make_whole(self.given)
        given = self.given[self.trials.pier]
        self._reduces = (self.trials.length < self.trials.length[given] - 1e-6) | (
            self.known.concrete < self.known.concrete[given] - 1e-6
        )
        takes_away = self._reduces | (self.known.cost < self.known.cost[given] - 1e-6)
        self._unwanted = self.too_shallow | wishes.fixed[self.trials.pier] | (takes_away & wishes.only_longer)
        self._unchecked_as_given = self.known.unchecked[self.given] & BY_LENGTH & ~waived
        # [pier]: the checks that no trial can have, and for want of which none may give it less than it has.
        self._held_by = self._unchecked_as_given & self.known.at_any_length[self.given]

    def hold(self, piers: Ints, checks: int) -> bool:
        """These piers cannot have these checks either. False if that is no news."""
        news = checks & ~self.waived & ~self._held_by[piers]
        self._held_by[piers] |= news
        return bool(news.any())

    @property
    def lost(self) -> Ints:
        """Each trial's set of checks that it must not go without: they keep it from passing."""
        known, pier = self.known, self.trials.pier
        unchecked = known.beyond_borehole | known.unchecked & ~known.unchecked[self.given][pier]
        unchecked |= self._reduces * (known.unchecked & BY_LENGTH | self._held_by[pier])
        return unchecked & ~self.waived | known.no_capacity << AXIAL

    @property
    def usable(self) -> Bools:
        """A pier that may not be shortened may keep its given length, though that be off the grid."""
        may_stay = ((self._unchecked_as_given | self._held_by)[self.trials.pier] != 0) | self.wishes.only_longer
        return (~self.trials.as_given | may_stay) & ~self.known.rejected & (self.lost == 0) & ~self._unwanted

    @property
    def may_pass(self) -> Bools:
        return self.usable & (self.known.ratio <= self.target)

    def cheapest(self, allowed: Callable[[], Bools]) -> Ints:
        """Each pier's first trial that passes and is allowed, or NONE. `allowed` may look at what is known."""
        while True:
            open_trials = np.flatnonzero(self.may_pass & allowed())
            front = self.first_of_each(open_trials)
            if not self._advance(open_trials, front):
                return front

    def closest(self, piers: Bools) -> Ints:
        """For these piers, the usable trial with the least ratio, or NONE."""
        while True:
            rows = np.flatnonzero(self.usable & piers[self.trials.pier])
            # A ratio can only rise, so the least one is the true least once its trial is whole.
            ratio = np.round(self.known.ratio[rows], 6)
            rows = rows[np.lexsort((-self.known.stage[rows], ratio, self.trials.pier[rows]))]
            front = self.first_of_each(rows)
            if not self._advance(rows, front):
                return front

    def make_whole(self, rows: Ints) -> None:
        rows = rows[(self.known.stage[rows] < Stage.WHOLE) & ~self.known.rejected[rows]]
        self._refine(rows, np.full(len(rows), Stage.WHOLE))

    def first_of_each(self, rows: Ints) -> Ints:
        """[pier], of rows that are sorted by pier."""
        first, firsts = np.full(self.piers, NONE), rows[first_rows(self.trials.pier[rows])]
        first[self.trials.pier[firsts]] = firsts
        return first

    def _advance(self, rows: Ints, front: Ints) -> bool:
        """Takes the first of these rows a stage on, for each pier whose front is not whole. False if none is left."""
        stage, pier = self.known.stage, self.trials.pier
        unsettled = (front != NONE) & (stage[front] < Stage.WHOLE)
        if not unsettled.any():
            return False
        failed = ~self.may_pass & ~self.trials.as_given
        failed_at = {at: total(pier, failed & (stage == at), self.piers) for at in FIRST_BATCH}
        # Where the later checks have failed before, the earlier ones are no longer worth a stage of their own.
        to_whole = (stage[front] == Stage.GROUND) | (failed_at[Stage.WHOLE] > 1)
        next_stage = np.where(to_whole, Stage.WHOLE, Stage.GROUND)
        done = {at: total(pier, stage == at, self.piers) for at in FIRST_BATCH}
        count = np.where(to_whole, *(np.maximum(done[at] // 2, FIRST_BATCH[at]) for at in (Stage.WHOLE, Stage.GROUND)))
        rows = rows[unsettled[pier[rows]] & (stage[rows] < next_stage[pier[rows]])]
        rows = rows[places(pier[rows]) < count[pier[rows]]]
        self._refine(rows, next_stage[pier[rows]])
        return True

    def _refine(self, rows: Ints, stage: Ints) -> None:
        if len(rows):
            self.known[rows] = self.judge(self.trials[rows], stage)
