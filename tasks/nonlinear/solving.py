"""Solves every case of the marked piers, and keeps only what the tables and the checks need."""

from dataclasses import dataclass

import numpy as np

from pileline.rules.site.forces import NonlinearForces
from pileline.solvers.nonlinear.equilibrium import Outcome, solve_cases
from pileline.solvers.ragged import Floats, Ints, spread
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.nonlinear.marked import MarkedPiers


@dataclass(frozen=True)
class Solved:
    """Cases and piles are numbered as in `MarkedPiers`. The entries are those of `forces`."""

    outcome: Ints  # [case]
    rounds: Ints
    movement: Floats  # [case, freedom]
    case: Ints  # [entry]
    pile: Ints
    shear: Floats
    share: Floats  # [entry, load]
    ground_movement: Floats
    multiplier: Floats
    forces: NonlinearForces


def solve_marked(chunk: Chunk) -> None:
    """For trial piers: saves the forces for the checks, and neither stores nor reports anything."""
    if chunk.read("piers")["nonlinear"].any():
        chunk.save(solve_every_case(MarkedPiers(chunk)).forces)


def solve_every_case(marked: MarkedPiers) -> Solved:
    foundations, cases = marked.foundations, marked.cases
    stretch = marked.piles.pieces["stretch"][marked.piece_rows]
    # Entries run pile by pile, then case by case.
    pile, place = spread(np.bincount(cases.pier)[foundations.piles.pier])
    case = np.searchsorted(cases.pier, foundations.piles.pier)[pile] + place
    outcome, rounds = np.empty((2, len(cases.pier)), dtype=np.intp)
    movement = np.empty((len(cases.pier), 6))
    head, share = np.empty((2, len(pile), 6))
    ground_movement, multiplier, moment, depth = np.empty((4, len(pile)))
    by_stretch = np.empty((4, len(pile), stretch.max(initial=0) + 1))

    for block in solve_cases(foundations, cases):
        outcome[block.case], rounds[block.case], movement[block.case] = block.outcome, block.rounds, block.movement
        entry = np.searchsorted(pile, block.pile)
        entry += block.case[block.owner] - case[entry]
        head[entry], share[entry], multiplier[entry] = block.head, block.share, block.multiplier
        shafts, segment = block.shafts, block.shafts.mesh.segment
        ground = foundations.segments.in_ground[segment].argmax(axis=0)
        ground_movement[entry] = np.hypot(*shafts.states[0][:, ground, np.arange(len(entry))])
        moment[entry], depth[entry] = shafts.largest_moments()
        for number in range(by_stretch.shape[2]):
            within = stretch[segment] == number
            by_stretch[:, entry, number] = *shafts.largest_moments(within), *shafts.largest_shears(within)

    kept = outcome[case] == Outcome.SETTLED
    axial, q_long, m_long, q_trans, m_trans, _ = head[kept].T
    settled, of_chunk = outcome == Outcome.SETTLED, np.full((len(marked.loads), 6), np.nan)
    of_chunk[marked.case_rows[settled]] = movement[settled]
    forces = NonlinearForces(
        pile=marked.pile_rows[pile[kept]],
        case=marked.case_rows[case[kept]],
        axial=axial,
        head_moment=np.hypot(m_long, m_trans),
        shaft_moment=moment[kept],
        shaft_moment_depth=depth[kept],
        stretch_moment=by_stretch[0, kept],
        stretch_moment_depth=by_stretch[1, kept],
        stretch_shear=by_stretch[2, kept],
        stretch_shear_depth=by_stretch[3, kept],
        failed_cases=marked.case_rows[~settled],
        movement=of_chunk,
    )
    shear = np.hypot(q_long, q_trans)
    of_entries = case[kept], pile[kept], shear, share[kept], ground_movement[kept], multiplier[kept]
    return Solved(outcome, rounds, movement, *of_entries, forces)
