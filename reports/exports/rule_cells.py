"""What the rule sheet says of a rule, and of a worked example, as lines of text."""

from collections.abc import Iterator

from pileline.catalogue import Text, entries, listed, say
from pileline.reports.book.chapters.check_workings import place_of
from pileline.reports.book.document import model
from pileline.reports.book.document.formulas import formula
from pileline.reports.book.document.linear import formula_text, number_text, step_text, symbol_text
from pileline.reports.book.symbols import meaning
from pileline.reports.exports.rule_examples import Example, Examples
from pileline.rules.numbers import BASES
from pileline.rules.signing import Rule
from pileline.warehouse.intake.reading.rule_rows import value_text
from pileline.warehouse.schema.check_names import items_text, rule_text
from pileline.warehouse.schema.settings import Settings


def rule_cells(
    rule: Rule, examples: Examples, numbers: dict[Example, int], settings: Settings, language: str
) -> dict[str, str]:
    def lines(*texts: Text | str | None) -> str:
        return listed(filter(None, texts), "\n", "\n").to(language)

    items, example, source = examples.items_of(rule), examples.of(rule), rule.value.source
    basis, replaced = say(f"checks.basis_{BASES[source.basis]}"), settings.code_values.get(rule.name)
    cells = {
        "rule": rule.name,
        "meaning": lines(
            rule_text(rule.name),
            say("rule_sheet.used_in", items=items_text(", ".join(items))) if items else None,
            rule.number.disputed and say("rule_sheet.disputed", reading=rule.number.disputed),
        ),
        "value": value_text(rule).to(language).replace("; ", "\n"),
        "source": lines(
            basis,
            say("rule_sheet.source", source=source.text) if BASES[source.basis] != "from_memory" else None,
            None if replaced is None else say("rule_sheet.in_code_values", value=replaced),
        ),
        "stamp": rule.stamp,
    }
    key = f"states_{rule.number.name}"
    stated = say(f"rule_sheet.{key}") if key in entries("rule_sheet") else None
    if not example:
        return cells | {"formula": lines(stated), "example": lines(say("rule_sheet.no_example"))}
    steps = example.steps_about(rule)
    formulas = [
        f"{_text(step.label, language)} {formula_text(' = '.join(filter(None, [step.symbol, step.formula])))}"
        for step in steps
        if step.formula or step not in example.working.sides
    ]
    where = say("rule_sheet.see" if rule.name in example.rules else "rule_sheet.see_alike", number=numbers[example])
    return cells | {
        "formula": lines(stated, *formulas, _comparison(example, language)),
        "example": lines(*(step_text(step, in_symbols=False) for step in steps), where),
    }


def example_title(example: Example, number: int) -> Text:
    check = example.check
    pier = f"{check['bridge'] or ''} {check['pier_id']}".strip()
    origin = say("rule_sheet.generated") if example.is_generated else say("rule_sheet.own_pier", pier=pier)
    fields = {"item": items_text(check["item"]), "place": place_of(check), "origin": origin}
    return say("rule_sheet.example_title", number=number, **fields)


def example_rows(example: Example, language: str) -> Iterator[tuple[str, str]]:
    """Each step with its label, and then the symbols that no step explains."""
    for block in example.working.blocks:
        if isinstance(block, model.Table):
            heads = [_text(cell, language) for cell in block.head[0]]
            rows = (zip(heads, (_text(cell, language) for cell in cells), strict=True) for cells in block.body)
            yield "", "\n".join(",  ".join(f"{head} {value}" for head, value in row) for row in rows)
        for row in block.rows if isinstance(block, model.Steps) else ():
            if isinstance(row, model.Step):
                yield _text(row.label, language), f"{step_text(row)}   {_text(row.note, language)}"
            else:
                yield "", ";   ".join(f"{_text(step.label, language)} {step_text(step)}" for step in row)
    steps = example.working.steps
    names = dict.fromkeys(name for step in steps if step.formula for name in formula(step.formula).names)
    if others := [name for name in names if name not in {step.symbol for step in steps}]:
        legend = "; ".join(f"{symbol_text(name)} {meaning(name).to(language)}" for name in others)
        yield say("rule_sheet.where").to(language), legend


def _comparison(example: Example, language: str) -> str:
    working = example.working
    sides = [step.symbol for step in working.sides]
    if len(sides) < 2:
        return ""
    # A side that is merely stated has no line of its own to explain it.
    named = (f"{meaning(s.symbol).to(language)} " * (not s.formula) + symbol_text(s.symbol) for s in working.sides)
    return (" ≥ " if working.is_least else " ≤ ").join(named)


def _text(content: model.Content | model.Wide, language: str) -> str:
    match content:
        case str():
            return content
        case Text():
            return content.to(language)
        case model.Math(source):
            return formula_text(source)
        case model.Linear(line) | model.PageOf(line):
            return line
        case model.Number(text):
            return number_text(text)
        case model.Prose():
            return _text(model.prose_parts(content, language), language)
        case model.Marked(inner) | model.Link(inner) | model.Wide(inner):
            return _text(inner, language)
        case _:
            return "".join(_text(part, language) for part in content)
