"""One code's numbers, with those that the settings replace."""

from collections.abc import Mapping
from dataclasses import replace
from difflib import get_close_matches
from itertools import pairwise

from pileline.catalogue import listed, say
from pileline.rules.highway.tables import HIGHWAY
from pileline.rules.marks import CONFIRMED, Number, Value, Values
from pileline.rules.railway.tables import RAILWAY

TABLES: dict[str, Values] = {"none": {}, "railway": RAILWAY, "highway": HIGHWAY}
# A replacement further than this factor from the code's number is a slip of unit.
WIDEST_FACTOR = 20
MAY_BE_ZERO = ("dead_share", "pull_allowed_share", "crack_terms_offset", "bars_beyond_m", "k2_deep", "side_dead")


class CodeValues:
    """Raises ValueError, with a `Text`, for a replacement that cannot be used."""

    def __init__(self, code: str, replacements: Mapping[str, Number]) -> None:
        self.code = code
        self._groups = TABLES[code]
        self.named = {
            f"{name}_{word}" if word else name: value
            for name, group in self._groups.items()
            for word, value in (group.items() if isinstance(group, dict) else [("", group)])
        }
        known = [name for name, value in self.named.items() if value.number is not None]
        known += [f"{name}_at" for name, value in self.named.items() if value.at]
        for name in replacements:
            if code == "none":
                raise ValueError(say("checks.values_need_code"))
            if name not in known:
                near = listed(get_close_matches(name, known, cutoff=0))
                raise ValueError(say("checks.value_unknown", name=name, near=near))
        for name, value in self.named.items():
            if name in replacements or f"{name}_at" in replacements:
                self.named[name] = _replaced(name, value, replacements)

    def __getitem__(self, name: str) -> Value:
        return self.named[name]

    def words(self, name: str) -> tuple[str, ...]:
        """Those that a value goes by."""
        group = self._groups[name]
        return tuple(group) if isinstance(group, dict) else ()


def _replaced(name: str, value: Value, replacements: Mapping[str, Number]) -> Value:
    assert value.number is not None
    number, at = replacements.get(name, value.number), _as_list(replacements.get(f"{name}_at", value.at))
    numbers, usual = _as_list(number), _as_list(value.number)
    if value.at and (len(numbers) != len(at) or not at or any(low >= high for low, high in pairwise(at))):
        raise ValueError(say("checks.value_table", name=name, at=listed(f"{point:g}" for point in at)))
    if not value.at and not isinstance(number, int | float):
        raise ValueError(say("checks.value_single", name=name))
    least = 0.0 if name.startswith(MAY_BE_ZERO) else min(usual) / WIDEST_FACTOR
    most = max(usual) * WIDEST_FACTOR or 1.0
    if not all(least <= given <= most for given in numbers):
        raise ValueError(say("checks.value_range", name=name, least=least, most=most))
    basis = CONFIRMED if name in replacements else value.basis
    return replace(value, basis=basis, number=numbers if value.at else number, at=at)


def _as_list(number: Number) -> tuple[float, ...]:
    return (number,) if isinstance(number, int | float) else tuple(number)
