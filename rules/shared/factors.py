"""The factor that a kind of case puts on bearing.

The highway's bearing takes loads with every ψ = 1, which is the kind `characteristic`. Frequent cases count too. The
code allows 1.25 in them, unless the case holds permanent and traffic loads alone; give that in the case's
`allowed_factor`, which replaces the factor.

A blank `dead_share` is 0, but 1 in a `dead` case. Give it where dead load bends the piles. A case that is built
from parts [has it worked out](loads.md#combinations).
"""

import numpy as np

from pileline.rules.kinds import BEARING
from pileline.rules.numbers import MEMORY, PRINTED, Number
from pileline.rules.words import Words
from pileline.rules.worksheet import Worksheet
from pileline.solvers.ragged import Floats

RAILWAY = PRINTED.by_word(dead=1, main=1, additional=1.2)
HIGHWAY = MEMORY.by_word(characteristic=1, frequent=1, accidental=1.25, seismic=1.25)
NUMBERS = (
    Number(
        "friction_factor",
        "the factor on a friction pile's allowed load",
        "摩擦桩承载力提高系数",
        railway=RAILWAY | {"special": MEMORY(1.3), "seismic": PRINTED(1.3)},
        highway=HIGHWAY,
    ),
    Number(
        "rock_factor",
        "the factor on the allowed load of a pile on rock",
        "柱桩承载力提高系数",
        railway=RAILWAY | {"special": MEMORY(1.4), "seismic": PRINTED(1.5)},
        highway=HIGHWAY,
    ),
    Number(
        "block_factor",
        "the factor on the block's allowed stress",
        "实体基础地基承载力提高系数",
        railway=RAILWAY | PRINTED.by_word(special=1.3, seismic=1.3),
        highway=HIGHWAY,
    ),
    Number(
        "dead_share",
        "dead load's share of the moment, where it is not given",
        "未填写时的恒载弯矩比",
        MEMORY(0),
        may_be_zero=True,
    ),
)


def case_factor(sheet: Worksheet, name: str, kind: Words, given: Floats) -> Floats:
    """The case's own, or else the code's `name`. NaN for a kind that bearing does not take."""
    factor = sheet.given_or(given, lambda blank: blank.by(name, kind))
    sheet.note(factor=factor)
    return np.where(kind.among(*BEARING[sheet.code]), factor, np.nan)


def dead_share(sheet: Worksheet, given: Floats, kind: Words) -> Floats:
    dead = kind.among("dead")
    return sheet.given_or(given, lambda blank: np.where(dead, 1.0, blank.where(~dead)["dead_share"]))
