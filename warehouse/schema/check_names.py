"""The words of the checks' views, as a reader sees them."""

from pileline.catalogue import Text, entries, listed, say
from pileline.rules.items import ITEMS, NUMBERS
from pileline.rules.not_covered import NOT_COVERED
from pileline.warehouse.schema.inputs import INPUTS
from pileline.warehouse.schema.results.checks import REACH

CHINESE_COLUMNS = {column.name: column.chinese for table in INPUTS.values() for column in table.columns}
# A cap's columns that a pile type has too are named with their table.
CHINESE_COLUMNS |= {f"caps.{column.name}": f"承台{column.chinese}" for column in INPUTS["caps"].columns}
CHINESE_CHOICES = {
    choice: aliases.split()[0]
    for table in INPUTS.values()
    for column in table.columns
    for choice, aliases in column.choices.items()
    if aliases
}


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


def rule_text(name: str) -> Text:
    """Of a name in `checks.rules_used`: what the number is, and the words that it goes by."""
    number = max((each for each in NUMBERS if name == each or name.startswith(f"{each}_")), key=len, default=None)
    if number is None:  # of an earlier release
        return Text.verbatim(name)
    meaning, word = Text(NUMBERS[number].en, NUMBERS[number].zh), name[len(number) + 1 :]
    return say("rule_sheet.by_word", meaning=meaning, word=_word_text(word)) if word else meaning


def _word_text(word: str) -> Text:
    for subject, key in (("rule_sheet", f"word_{word}"), ("checks", f"kind_{word}")):
        if key in entries(subject):
            return say(f"{subject}.{key}")
    if word in CHINESE_CHOICES and not word[0].isupper():
        return Text(word.replace("_", " "), CHINESE_CHOICES[word])
    return listed(map(_word_text, word.split("_", 1)), zh="，") if "_" in word else Text.verbatim(word)


def _names(joined: str | None) -> list[str]:
    return joined.split(", ") if joined else []
