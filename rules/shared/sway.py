"""The load Vcr under which the foundation sways, and what the section's checks take from it.

Vcr is the least V under which the foundation, as the two-way method models it, sways in any direction. V stands at the
pier's top (`pier_height_m`), each pile carries its share along its whole length, and seismic cases take the liquefied
m. It is found by Ritz's method, and the tests hold it within 5 % of a finite-element eigenvalue.

    In each plane       1 / Vcr = 1 / Vcr,rigid + 1 / (the shaft's stiffness × pier_height_m)
    The demand          K V, with the railway magnifier's K; or γ0 V in the highway's cases for strength
    In the section      η at least 1 / (1 − demand / Vcr), where the demand exceeds 0.1 Vcr

The stiffness is `shaft_stiffness_kn_m` along the bridge and `shaft_stiffness_trans_kn_m` across it.
A rigid shaft overstates Vcr, by up to two times where it stands for columns; a [bent](#bents) has them in its model.
From Vcr on, the section's ratios are 999. `top_held` says that the deck holds the top: `long`, `trans`, or true for
both. These rules then fall away in that plane.

Step: at a demand of 0.1 Vcr, η may rise by 11 %.
"""

import numpy as np

from pileline.rules.kinds import STRENGTH
from pileline.rules.numbers import MECHANICS, PRINTED, Number
from pileline.rules.shared.bents import top_height
from pileline.rules.shared.pier_top import SHAFT_STIFFNESS
from pileline.rules.site.forces import Forces
from pileline.rules.site.site import Site, worked_once
from pileline.rules.words import Words
from pileline.rules.worksheet import Worksheet, column
from pileline.solvers.group.sway import critical_load as critical_load_of
from pileline.solvers.pile.buckling import Softening, softening
from pileline.solvers.ragged import Bools, Floats

NUMBERS = (
    Number("sway_load", "the load under which the foundation sways", "基础整体失稳临界荷载", MECHANICS()),
    Number(
        "sway_least_share",
        "the share of it from which moments are magnified",
        "计入整体二阶效应的荷载比界限",
        MECHANICS(0.1),
        may_be_zero=True,
    ),
    Number(
        "buckling_safety",
        "K in the magnifier",
        "弯矩增大系数中的安全系数 K",
        railway=PRINTED.by_word(main=2, other=1.6),
    ),
)


def buckling_safety(sheet: Worksheet, kind: Words) -> Floats:
    return sheet.by("buckling_safety", kind.renamed({"dead": "main", "main": "main"}, "other"))


def free_to_sway(site: Site) -> Bools:
    """[plane, pier]"""
    return ~np.stack([site.piers["held_long"], site.piers["held_trans"]])


@worked_once
def _softening(site: Site) -> Softening:
    beams = site.beams
    return softening(beams.states, beams.rho, site.piles.free[beams.pile], site.piles.pinned[beams.pile])


@worked_once
def critical_load(forces: Forces) -> Floats:
    """[pier, 1, 1], for both methods. Without the pier's height or its shaft's stiffness, it is an upper bound."""
    site, batch = forces.site, forces.batch
    height = top_height(site.sheet(), site, batch.pier_rows)
    shaft = np.stack([site.piers[name][batch.pier_rows] for name in SHAFT_STIFFNESS])
    piles = Softening(*(terms[:, site.beams.of_pile[batch.pile_rows]] for terms in _softening(site)))
    shaft_load, free = np.where(shaft * height > 0, shaft * height, np.inf), free_to_sway(site)[:, batch.pier_rows]
    return column(critical_load_of(batch.groups, piles, np.nan_to_num(height), shaft_load, free))


def sway_demand(sheet: Worksheet, forces: Forces) -> Floats:
    """[pier, 1, case]; 0 in the kinds of case that have none."""
    code, v = forces.site.code, forces.batch.loads[:, :1]
    factor = buckling_safety(sheet, forces.kind) if forces.site.railway else code.importance_factor
    sheet.note(v=v, factor=factor)
    return factor * np.maximum(v, 0.0) * forces.kind.among(*STRENGTH[code.name])
