"""What a pier's neighbours and its bridge ask of it, beyond its own checks."""

from dataclasses import dataclass

import numpy as np

from pileline.rules.items.settlement_difference import difference_limit
from pileline.solvers.ragged import Bools, Floats, Ints
from pileline.tasks.checks.site import code_of
from pileline.tasks.chunk.frames import Frame
from pileline.tasks.design.few_lengths import best_lengths
from pileline.tasks.design.search import NONE, Search
from pileline.tasks.design.trials import as_set
from pileline.warehouse.engine import sql_file
from pileline.warehouse.intake.checking.model import Model


@dataclass(frozen=True)
class Neighbours:
    """Each pair of piers that follow each other on a bridge, both ways round."""

    pier: Ints
    other: Ints  # NONE where it is not known, or not solved
    limit: Floats  # on their difference in settlement, in mm; NaN where there is none


@dataclass(frozen=True)
class Choice:
    trial: Ints  # [pier]; NONE keeps the given piles
    most_settlement: Floats  # [pier], in mm: what its neighbours leave it
    least_settlement: Floats  # what those leave it that keep their given piles


def neighbours_of(model: Model, keys: Ints) -> Neighbours:
    """`keys` holds each sound pier's `_pier`."""
    pairs = Frame(model.table(sql_file(__file__, "neighbour_pairs")))
    code = code_of(model.settings)
    limit = difference_limit(code.sheet(), code, pairs["span_m"])
    other = np.where(pairs["other"] < 0, NONE, np.searchsorted(keys, pairs["other"]))
    return Neighbours(np.searchsorted(keys, pairs["_pier"]), other, limit)


def fit_neighbours(search: Search, neighbours: Neighbours, allowed: Bools, start: Floats) -> Choice:
    """Moves each pier that settles too much more than a neighbour on to its next trial that does not.

    Every move lowers a settlement, and so can only ask more of the neighbours: none is made in vain.
    A pier that runs out of trials keeps its given piles, and what it had asked of the others is dropped. It can then
    follow no one, so its neighbours must not settle too much less than it does either.
    """
    pier, settlement, slack = search.trials.pier, search.known.settlement, search.target * neighbours.limit
    given_up, stopped_at = np.zeros(search.piers, dtype=bool), start.copy()
    most, least = start.copy(), np.full(search.piers, -np.inf)

    def beside(settles: Floats) -> Floats:
        return np.where(neighbours.other == NONE, np.nan, settles[neighbours.other])

    while True:
        chosen = search.cheapest(
            lambda: allowed & ~given_up[pier] & ~(settlement > most[pier]) & ~(settlement < least[pier])
        )
        if (newly := (chosen == NONE) & ~given_up).any():
            given_up[newly] = True
            stopped_at[newly], most[:] = most[newly], start
            fixed = beside(np.where(newly, settlement[search.given], np.nan)) - slack
            np.fmax.at(least, neighbours.pier, np.where(given_up[neighbours.pier], np.nan, fixed))
            continue
        settles = settlement[np.where(given_up, search.given, chosen)]
        # A pier on rock settles nothing at any length, so it need not know its neighbours.
        unchecked = np.isnan(beside(settles) + slack) & (settles[neighbours.pier] != 0)
        if search.hold(np.unique(neighbours.pier[unchecked]), as_set(["settlement_difference"])):
            continue
        np.fmin.at(most, neighbours.pier, beside(settles) + slack)
        if not (~given_up & (settles > most)).any():
            return Choice(chosen, np.where(given_up, stopped_at, most), least)


def limit_lengths(search: Search, neighbours: Neighbours, free: Choice, bridge: Ints, most_lengths: int) -> Choice:
    """The cheapest trials with at most so many lengths on each bridge, for the piers that `free` gives a design.

    The lengths are chosen as if the trials that are not yet whole will pass, and anew until they all have.
    """
    trials, known = search.trials, search.known
    most = np.where(free.trial == NONE, np.inf, free.most_settlement)

    def open_trials() -> Bools:
        fits = ~(known.settlement > most[trials.pier]) & ~(known.settlement < free.least_settlement[trials.pier])
        return search.may_pass & (free.trial != NONE)[trials.pier] & fits

    while True:
        before, allowed = open_trials(), np.zeros(len(trials), dtype=bool)
        for number in np.unique(bridge):
            rows = np.flatnonzero(before & (bridge[trials.pier] == number))
            lengths = best_lengths(trials.pier[rows], trials.length[rows], known.cost[rows], most_lengths)
            allowed[rows] = np.isin(trials.length[rows], lengths)
        planned = search.first_of_each(np.flatnonzero(allowed))
        choice = fit_neighbours(search, neighbours, allowed, most)
        # Where the neighbours leave a pier none of these lengths, the next ones must heed that.
        most[:] = np.where((planned != NONE) & (choice.trial == NONE), choice.most_settlement, most)
        if open_trials()[planned[planned != NONE]].all():
            return choice
