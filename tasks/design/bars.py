"""The bars of a design. The lengths are sought with the most that fit, and the bars are thinned afterwards."""

from dataclasses import replace

import numpy as np

from pileline.solvers.ragged import Floats, Ints
from pileline.tasks.design.search import NONE, Search
from pileline.tasks.design.trials import OF_SECTION, Stage


def fewest_bars(search: Search, chosen: Ints, least_count: float) -> Floats:
    """[pier]: the least even count at which its trial still passes; NaN where the pier keeps its bars.

    More bars fail no check that fewer pass, so the count is halved in on. Whatever is taken was seen to pass.
    """
    piers = np.flatnonzero((chosen != NONE) & ~np.isnan(search.trials.bars[chosen]))
    trials, known = search.trials[chosen[piers]], search.known[chosen[piers]]
    # Bars may be there for what was not checked, as for a slope's thrust.
    keeps = search.wishes.only_longer | trials.in_slope | (known.unchecked & OF_SECTION != 0)
    fewest = np.minimum(np.where(keeps & ~np.isnan(trials.given_bars), trials.given_bars, least_count), trials.bars)
    # In pairs of bars. `fewest` goes first, since it is mostly enough where the given bars are kept.
    failing, passing = np.floor(fewest / 2) - 1, np.ceil(trials.bars / 2)
    tried = np.where(keeps, failing + 1, (failing + passing) // 2)
    while len(rows := np.flatnonzero(passing - failing > 1)):
        thinned = replace(trials, bars=np.clip(2 * tried, fewest, trials.bars))
        found = search.judge(thinned[rows], np.full(len(rows), Stage.WHOLE))
        passes = (found.ratio <= search.target) & ~found.rejected & (found.unchecked & ~known.unchecked[rows] == 0)
        passing[rows[passes]], failing[rows[~passes]] = tried[rows[passes]], tried[rows[~passes]]
        tried = (failing + passing) // 2
    counts = np.full(search.piers, np.nan)
    counts[piers] = np.clip(2 * passing, fewest, trials.bars)
    counts[piers[counts[piers] == trials.given_bars]] = np.nan
    return counts
