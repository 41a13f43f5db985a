"""The factor that a load case puts on the allowed bearing."""

import numpy as np

from pileline.rules.sheet import Sheet
from pileline.rules.words import Words
from pileline.solvers.ragged import Bools, Floats
from pileline.tasks.checks.site import code_values, kinds_of
from pileline.tasks.chunk.chunks import Chunk


def takes_bearing(sheet: Sheet, kind: Words) -> Bools:
    return kind.among(*sheet.values.words("friction_factor"))


def case_factor(sheet: Sheet, name: str, kind: Words, given: Floats) -> Floats:
    """The case's own, or else the code's `name`. NaN for a kind that bearing does not take."""
    factor = sheet.given_or(given, lambda blank: blank.by(name, kind))
    sheet.note(factor=factor)
    return np.where(takes_bearing(sheet, kind), factor, np.nan)


def bearing_factor(chunk: Chunk, on_rock: bool) -> Floats:
    """[case], for a single pile."""
    kind, given = kinds_of(chunk.read("loads"), chunk.settings.code), chunk.read("check_loads")["allowed_factor"]
    return case_factor(Sheet(code_values(chunk.settings)), "rock_factor" if on_rock else "friction_factor", kind, given)
