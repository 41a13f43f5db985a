"""The one set of rules, from which every list of items follows."""

from pathlib import Path

import pytest

from pileline.rules import items, kinds, shared
from pileline.rules.items import FILES, ITEMS, NUMBERS
from pileline.warehouse.schema.inputs.checks import COMBINATIONS


def test_every_file_of_the_rules_is_in_the_set_and_no_name_comes_twice():
    on_disk = {path for room in (items, shared) for path in Path(room.__path__[0]).glob("[!_]*.py")}
    assert {Path(file.__file__) for file in FILES} == on_disk
    assert len(NUMBERS) == sum(len(getattr(file, "NUMBERS", ())) for file in FILES)
    assert list(ITEMS) == [path.stem for path in (Path(file.__file__) for file in FILES) if path.parent.name == "items"]


@pytest.mark.parametrize("item", ITEMS.values(), ids=ITEMS)
def test_an_item_takes_and_needs_only_kinds_that_its_code_has(item):
    for code, taken in item.kinds.items():
        assert {*taken, *item.needs.get(code, ())} <= set(COMBINATIONS[code]) == set(kinds.EVERY[code])
    assert set(item.needs) <= set(item.kinds)
