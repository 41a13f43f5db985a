"""Why each pier has the piles that it has, and the step that stores it."""

from typing import Any

import numpy as np

from pileline.catalogue import say
from pileline.rules.items import ITEMS
from pileline.solvers.ragged import Bools, Floats, Ints
from pileline.tasks.chunk.frames import as_table
from pileline.tasks.design.line_rules import Choice, Neighbours
from pileline.tasks.design.remarks import remarks
from pileline.tasks.design.search import NONE, Search
from pileline.tasks.design.trials import AXIAL, BY_LENGTH, Stage, names_in
from pileline.tasks.publish.solved_line import SolvedLine
from pileline.warehouse.engine import sql_file
from pileline.warehouse.errors import PilelineError
from pileline.warehouse.intake.checking.findings import Finding
from pileline.warehouse.schema.results.designs import DESIGNS

ITEM_NAMES = np.array(list(ITEMS), dtype=object)
NO_WORD = np.array(None)
ROUNDING = 1e-6


def answers(search: Search, least: Ints, fitted: Choice, final: Choice, neighbours: Neighbours) -> dict[str, Any]:
    """Columns by pier. `least` heeds the pier's own checks, `fitted` its neighbours too, and `final` its bridge."""
    trials, known, given = search.trials, search.known, search.given
    found = final.trial != NONE
    taken = np.where(found, final.trial, given)
    reason = np.select(
        [final.trial != fitted.trial, fitted.trial != least],
        ["lengths_per_bridge", "settlement_difference"],
        _what_stops_shorter(search, least),
    )
    closest = search.closest(least == NONE)
    item, ratio = ITEM_NAMES[known.item[closest]], np.where(closest == NONE, np.nan, known.ratio[closest])
    lost_item, missing = _what_is_lost(search, least == NONE, closest)
    item = np.where(closest == NONE, lost_item, item)

    by_neighbours = (least != NONE) & (fitted.trial == NONE)
    limit = np.full(search.piers, np.inf)
    np.fmin.at(limit, neighbours.pier, neighbours.limit)
    nearest, excess = _nearest_to_neighbours(search, fitted)
    item[by_neighbours], closest[by_neighbours] = "settlement_difference", nearest[by_neighbours]
    ratio[by_neighbours] = search.target + excess[by_neighbours] / limit[by_neighbours]
    by_bridge = (fitted.trial != NONE) & ~found
    item[by_bridge], ratio[by_bridge], closest[by_bridge] = None, np.nan, fitted.trial[by_bridge]

    wishes, fixed = search.wishes, search.wishes.fixed
    no_socket = ~found & (np.bincount(trials.pier, ~search.too_shallow, search.piers) == 0)
    item[no_socket | fixed], missing[no_socket | fixed] = None, None
    reason = np.select(
        [wishes.issued, fixed, no_socket, found | by_bridge], ["issued", "not_chosen", "least_socket", reason], NO_WORD
    )
    but_for_section = _shortest_but_for_section(search, np.where(found, least, NONE))
    has_axial = ~trials.as_given & ~known.rejected & ~known.no_capacity
    return {
        "status": np.select([fixed, found], ["fixed", "found"], "none"),
        "given_length_m": trials.length[given],
        "length_m": trials.length[taken],
        "least_length_m": np.where(least == NONE, np.nan, trials.length[least]),
        "item": item,
        "ratio": ratio,
        "governed_by": reason,
        "length_but_for_section_m": np.where(but_for_section == NONE, np.nan, trials.length[but_for_section]),
        "section_item": ITEM_NAMES[known.item[but_for_section]],
        "most_bars": trials.bars[np.where(found | (closest == NONE), taken, closest)],
        "is_named": wishes.named,
        "best_length_m": np.where(found | (closest == NONE), np.nan, trials.length[closest]),
        "missing": missing,
        "given_concrete_m3": known.concrete[given],
        "concrete_m3": known.concrete[taken],
        "given_cap_concrete_m3": known.cap_concrete[given],
        "cap_concrete_m3": known.cap_concrete[taken],
        "refused": (np.bincount(trials.pier, has_axial, search.piers) == 0) & (item == "axial"),
    }


def _what_stops_shorter(search: Search, chosen: Ints) -> np.ndarray:
    trials = search.trials
    own = chosen[trials.pier]
    only_longer = search.wishes.only_longer
    shorter = (
        (~trials.as_given | only_longer) & (trials.choice == trials.choice[own]) & (trials.length < trials.length[own])
    )
    rows = np.flatnonzero(shorter)
    next_shorter = search.first_of_each(rows[np.lexsort((-trials.length[rows], trials.pier[rows]))])
    too_large = search.known.ratio[next_shorter] > search.target
    item = np.where(too_large, search.known.item[next_shorter], _first_item(search.lost[next_shorter]))
    return np.select(
        [next_shorter == NONE, search.too_shallow[next_shorter]],
        ["only_longer" if only_longer else "least_length", "least_socket"],
        ITEM_NAMES[item],
    )


def _shortest_but_for_section(search: Search, chosen: Ints) -> Ints:
    """Each pier's first trial, shorter than the chosen one, that fails nothing but the section's checks; or NONE."""
    trials, known, own = search.trials, search.known, chosen[search.trials.pier]
    shorter = (own != NONE) & (trials.choice == trials.choice[own]) & (trials.length < trials.length[own])
    all_else_passes = search.usable & (known.stage == Stage.WHOLE) & (known.but_for_section <= search.target)
    return search.first_of_each(np.flatnonzero(shorter & all_else_passes))


def _what_is_lost(search: Search, piers: Bools, closest: Ints) -> tuple[np.ndarray, np.ndarray]:
    """For piers without a design: the check that the next longer trial goes without, and what it lacks."""
    trials = search.trials
    beyond = (closest == NONE)[trials.pier] | (trials.length > trials.length[closest][trials.pier])
    rows = np.flatnonzero(piers[trials.pier] & beyond & (search.lost != 0) & ~search.known.rejected)
    first = search.first_of_each(rows)
    search.make_whole(first[first != NONE])
    item = np.where(first == NONE, NO_WORD, ITEM_NAMES[_first_item(search.lost[first])])
    return item, np.where(first == NONE, NO_WORD, search.known.missing[first])


def _first_item(checks: Ints) -> Ints:
    """Of each set of checks; the axial one where it is empty."""
    return np.log2(np.maximum(checks & -checks, 1 << AXIAL)).astype(np.intp)


def _nearest_to_neighbours(search: Search, fitted: Choice) -> tuple[Ints, Floats]:
    """Each pier's passing trial whose settlement misses by the least what its neighbours leave it, and by how much."""
    pier, settlement, rows = search.trials.pier, search.known.settlement, np.flatnonzero(search.may_pass)
    excess = np.maximum(settlement - fitted.most_settlement[pier], fitted.least_settlement[pier] - settlement)
    nearest = search.first_of_each(rows[np.lexsort((excess[rows], pier[rows]))])
    return nearest, np.where(nearest == NONE, np.nan, excess[nearest])


def store_designs(line: SolvedLine, columns: dict[str, Any], given_hash: str, waived: int) -> None:
    model, target = line.model, line.model.settings.target_ratio
    model.database.register("answers", as_table(columns))
    lists = {
        name: f"{names_in(items)}::varchar[]" for name, items in (("waived", waived), ("holding", BY_LENGTH & ~waived))
    }
    designs = model.table(sql_file(__file__, "designs", pier_checks=line.relation("pier_checks"), **lists))
    findings = []
    for row in designs.to_pylist():
        if row["status"] == "found" and row["ratio"] > target + ROUNDING:
            raise PilelineError(say("design.disagrees", pier=f"{row['bridge']} {row['pier_id']}".strip()))
        severity, code = ("error", "not_designed") if row["refused"] else ("warning", "design")
        for text in remarks(row, target):
            findings.append(Finding(severity, code, "piers", row["_row"], "pier_id", row["_pier"], text).as_row())
    model.add_findings(findings)
    line.store(DESIGNS, designs)
    line.record["origin"] = line.record["origin"] and line.record["origin"] | {"input_hash": given_hash}
