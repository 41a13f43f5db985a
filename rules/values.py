"""One code's numbers, with those that the settings replace."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from difflib import get_close_matches
from itertools import pairwise

from pileline.catalogue import listed, say
from pileline.rules.items import NUMBERS
from pileline.rules.numbers import GIVEN, SIGNED, Figures, Number, Value

# A replacement further than this factor from the code's number is a slip of unit.
WIDEST_FACTOR = 20


def named_values(code: str) -> Iterator[tuple[str, Number, Value]]:
    """Each value of a code, by its name in the settings."""
    for number in NUMBERS.values():
        values = None if code == "none" else number.under(code)
        for word, value in ({"": values} if isinstance(values, Value) else values or {}).items():
            yield f"{number.name}_{word}" if word else number.name, number, value


def code_values(code: str, replacements: Mapping[str, Figures]) -> dict[str, Value]:
    """Raises ValueError, with a `Text`, for a replacement that cannot be used."""
    values = {name: value for name, _, value in named_values(code)}
    known = [name for name, value in values.items() if value.number is not None]
    known += [f"{name}_at" for name, value in values.items() if value.at]
    for name in replacements:
        if code == "none":
            raise ValueError(say("checks.values_need_code"))
        if name not in known:
            near = listed(get_close_matches(name, known, cutoff=0))
            raise ValueError(say("checks.value_unknown", name=name, near=near))
    return values | {
        name: _replaced(name, value, replacements, number.may_be_zero)
        for name, number, value in named_values(code)
        if name in replacements or f"{name}_at" in replacements
    }


def reviewed_values(
    code: str, replacements: Mapping[str, Figures], corrections: Mapping[str, Figures], signed: Collection[str]
) -> dict[str, Value]:
    """With a rule sheet. A correction that nobody has signed applies, but makes its rule no surer."""
    values = code_values(code, replacements)
    corrected = code_values(code, {**replacements, **corrections}) if corrections else values
    return values | {
        name: replace(corrected[name], source=SIGNED if name in signed else values[name].source)
        for name in values.keys() & {*corrections, *signed}
    }


def _replaced(name: str, value: Value, replacements: Mapping[str, Figures], may_be_zero: bool) -> Value:
    assert value.number is not None
    number, at = replacements.get(name, value.number), as_list(replacements.get(f"{name}_at", value.at))
    numbers, usual = as_list(number), as_list(value.number)
    if value.at and (len(numbers) != len(at) or not at or any(low >= high for low, high in pairwise(at))):
        raise ValueError(say("checks.value_table", name=name, at=listed(f"{point:g}" for point in at)))
    if not value.at and not isinstance(number, int | float):
        raise ValueError(say("checks.value_single", name=name))
    least = 0.0 if may_be_zero else min(usual) / WIDEST_FACTOR
    most = max(usual) * WIDEST_FACTOR or 1.0
    if not all(least <= given <= most for given in numbers):
        raise ValueError(say("checks.value_range", name=name, least=least, most=most))
    source = GIVEN if name in replacements else value.source
    return replace(value, source=source, number=numbers if value.at else number, at=at, off=False)


def as_list(number: Figures) -> tuple[float, ...]:
    return (number,) if isinstance(number, int | float) else tuple(number)
