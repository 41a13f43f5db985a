"""A formula as a line of text, for a spreadsheet's cell, a brief book, and a volume."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Literal

from pileline.reports.book.document.formulas import called, formula, rows_of, symbol
from pileline.reports.book.document.model import Content, Linear, Paragraph, Step, Steps
from pileline.reports.book.document.typesetting import Numbers

Height = Literal["", "subscript", "superscript"]
# These signs of private use enclose what is lowered, and what is raised.
LOWER, UPPER, BACK = "\ue000", "\ue001", "\ue002"
WORDS = {"total": "Σ", "sqrt": "√", "pi": "π"}
NAME = re.compile(r"(?<![\w.])[A-Za-z]\w*")


def runs_of(line: str) -> Iterator[tuple[Height, str]]:
    heights: dict[str, Height] = {LOWER: "subscript", UPPER: "superscript", BACK: ""}
    for sign, text in re.findall(f"([{LOWER}-{BACK}])([^{LOWER}-{BACK}]+)", BACK + line):
        yield heights[sign], text


@cache
def symbol_text(name: str) -> str:
    parts = symbol(name)
    text = parts.letters + "\u0304" * parts.bar + "′" * parts.prime
    text += f"{LOWER}{parts.subscript}{BACK}" * bool(parts.subscript)
    return f"[{text}]" if parts.allowed else text


def number_text(text: str) -> str:
    return re.sub(r"e(−?\d+)", rf"×10{UPPER}\1{BACK}", text.replace("-", "−"))


@cache
def formula_text(source: str) -> str:
    """Also of several sides with ` = ` between them."""
    return " = ".join(_set(side, {n: symbol_text(n) for n in formula(side).names}, "·") for side in source.split(" = "))


def step_text(step: Step, in_symbols: bool = True) -> str:
    sides = [symbol_text(step.symbol)]
    sides += [formula_text(step.formula)] if step.formula and (in_symbols or step.numbers is None) else []
    sides += [_with_numbers(step.formula, step.numbers)] if step.numbers is not None else []
    return " = ".join([*sides, number_text(step.result)]) + step.spaced_unit


def step_content(step: Step) -> Content:
    return step.label, " ", Linear(step_text(step)), "  " * bool(step.note), step.note


def as_paragraphs(steps: Steps) -> Iterator[Paragraph]:
    for row in steps.rows:
        yield Paragraph(tuple((step_content(s), "    ") for s in (row if isinstance(row, list) else [row])), "worked")


def _with_numbers(source: str, numbers: Numbers) -> str:
    if (start := source.find("total(")) < 0:
        return _set(source, {name: _operand(text) for name, text in numbers.items() if isinstance(text, str)}, "×")
    end = _closing(source, start + len("total"))
    term = source[start + len("total(") : end]
    names, own, terms = formula(term).names, dict(numbers), []
    # The sum is written out, each of its terms with symbols of its own.
    for index, (row, count) in enumerate(rows_of([numbers[name] for name in names]).items()):
        own |= {f"{name}_{start}_{index}": text for name, text in zip(names, row, strict=True)}
        renamed = re.sub(rf"\b({'|'.join(names)})\b", rf"\1_{start}_{index}", term)
        terms.append(f"{count} * ({renamed})" if count > 1 else renamed)
    whole = " + ".join(terms) if called(formula(source).tree) == "total" else f"({' + '.join(terms)})"
    return _with_numbers(source[:start] + whole + source[end + 1 :], own)


def _closing(source: str, opening: int) -> int:
    depth = 0
    for place in range(opening, len(source)):
        depth += (source[place] == "(") - (source[place] == ")")
        if not depth:
            return place
    raise ValueError(f"unbalanced brackets in {source}")


def _operand(text: str) -> str:
    return f"({number_text(text)})" if text[0] == "-" or "e" in text else text


def _set(source: str, operands: dict[str, str], times: str) -> str:
    while (start := source.find("abs(")) >= 0:
        end = _closing(source, start + len("abs"))
        source = f"{source[:start]}|{source[start + len('abs(') : end]}|{source[end + 1 :]}"
    source = re.sub(r"(?<=\d)\.0\b", "", source)
    for function in reversed(list(re.finditer(r"\b(?:sin|cos|tan)(?=\()", source))):
        end = _closing(source, function.end()) + 1
        if power := re.match(r" ?\*\* ?\d", source[end:]):  # sin²(x), since sin(x)² may be read as sin(x²)
            source = source[: function.end()] + power[0] + source[function.end() : end] + source[end + power.end() :]
    source = re.sub(r"deg\(([\d.]+)\)", r"\1°", source)
    source = re.sub(r" ?\*\* ?(?:(\d[\d.]*)|\((\d+) / (\d+)\))", _raised, source)
    source = re.sub(r" ?\*\* ?", "^", source).replace(" / ", "/").replace("-", "−")
    source = re.sub(r" \* (?=\d)", "×", source).replace(" * ", times)
    return NAME.sub(lambda name: operands.get(name[0]) or WORDS.get(name[0], name[0]), source)


def _raised(power: re.Match[str]) -> str:
    return UPPER + "/".join(filter(None, power.groups())) + BACK
