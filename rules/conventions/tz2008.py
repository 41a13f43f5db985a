"""The railway program TZ2008, back-fitted to two of its printed books."""

from pileline.rules.conventions.plain import Conventions
from pileline.solvers.ragged import Floats


class Tz2008(Conventions):
    longest_alpha_h = 4.0
    fixed_in_rock = 0.5

    def rule_size(self, size: Floats, hole: Floats) -> Floats:
        return hole
