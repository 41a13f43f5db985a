"""Rendering the line report's templates. Everything is escaped unless it was made here."""

import json
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from markupsafe import Markup

from pileline.catalogue import Text, entries, say
from pileline.rules.worksheet import LIMIT
from pileline.warehouse.errors import Problem
from pileline.warehouse.schema.inputs import INPUTS

if TYPE_CHECKING:
    from jinja2 import Environment


def ratio(value: float | None) -> str:
    """To the nearest, as in a book, but one that fails never shows as 1.000. `thousandths.sql` does the same."""
    return "–" if value is None else f"{max(value, 1.001) if value > LIMIT else value:.3f}"


def finding_text(problem: Problem) -> Text:
    if problem.message_zh is None and problem.code in entries("format_1_findings"):
        return say(f"format_1_findings.{problem.code}", message=problem.message)
    return problem.text


def table_name(name: str | None) -> Text:
    return Text(name, INPUTS[name].aliases.split()[0]) if name and name in INPUTS else Text.verbatim(name or "")


def script_json(text: str) -> Markup:
    """JSON that cannot end the script element that holds it."""
    return Markup(text.replace("<", "\\u003c"))


def render(module_file: str, template: str, language: str, **values: Any) -> str:
    return templates(module_file, language).get_template(template).render(values)


@cache
def templates(module_file: str, language: str) -> "Environment":
    """The folder `templates` beside a module. Each `Text` comes out in the page's language."""
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    def script_data(value: Any) -> Markup:
        options: dict[str, Any] = {"ensure_ascii": False, "separators": (",", ":"), "allow_nan": False}
        return script_json(json.dumps(value, default=lambda text: text.to(language), **options))

    loader = FileSystemLoader(Path(module_file).with_name("templates"))
    environment = Environment(
        loader=loader,
        autoescape=True,
        undefined=StrictUndefined,
        finalize=lambda value: value.to(language) if isinstance(value, Text) else value,
    )
    environment.filters |= {"ratio": ratio, "script_data": script_data}
    environment.globals |= {
        "language": language,
        "say": lambda key, **fields: say(key, **fields).to(language),
        "finding_text": finding_text,
        "table_name": table_name,
        "asset": lambda name: Markup(loader.get_source(environment, name)[0]),
    }
    return environment
