"""The words of the checks' views, as a reader sees them."""

from pileline.catalogue import Text, listed, say
from pileline.rules.items import ITEMS, NUMBERS
from pileline.rules.not_covered import NOT_COVERED
from pileline.warehouse.schema.inputs import INPUTS
from pileline.warehouse.schema.results.checks import REACH

CHINESE_COLUMNS = {column.name: column.chinese for table in INPUTS.values() for column in table.columns}


def items_text(items: str | None) -> Text:
    """Of `checks.item`, or a list such as `pier_checks.failing`."""
    return listed(ITEMS[item].title for item in _names(items))


def missing_text(missing: str | None) -> Text:
    """Of a column `missing`: input columns by their headers, anything else in words."""
    names = _names(missing)
    levels = [float(name.removeprefix(REACH)) for name in names if name.startswith(REACH)]

    def text(name: str) -> Text:
        if name == "deeper_borehole" and levels:
            return say("checks.borehole_down_to", level=min(levels))
        return Text(name, CHINESE_COLUMNS[name]) if name in CHINESE_COLUMNS else say(f"checks.missing_{name}")

    return listed(text(name) for name in names if not name.startswith(REACH))


def not_covered_text(not_covered: str | None) -> Text:
    return listed((NOT_COVERED[name].title for name in _names(not_covered)), "; ", "；")


def unconfirmed_text(unconfirmed: str | None) -> Text:
    """Of `checks.unconfirmed`."""
    return listed((Text(NUMBERS[name].en, NUMBERS[name].zh) for name in _names(unconfirmed)), "; ", "；")


def _names(joined: str | None) -> list[str]:
    return joined.split(", ") if joined else []
