"""Typer's own help and errors in the console's language. It has no way to be translated, so its output is."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from typer.core import TyperCommand, TyperGroup

from pileline.catalogue import console_language, entries, say
from pileline.commands.windows_line import mend_arguments
from pileline.warehouse.errors import UsageError


def localised(text: str) -> str:
    for phrase in entries("parser").values() if console_language() == "zh" else ():
        pattern = re.sub(r"\\{(\w+)\\}", r"(?P<\1>.+?)", re.escape(phrase["en"]))
        text = re.sub(pattern, re.sub(r"{(\w+)}", r"\\g<\1>", phrase["zh"]), text)
    return text


class Command(TyperCommand):
    def get_help(self, ctx: Any) -> str:
        return localised(super().get_help(ctx))


class Commands(TyperGroup):
    def main(self, *arguments: Any, **options: Any) -> Any:
        mend_arguments()
        return super().main(*arguments, **options)

    def get_help(self, ctx: Any) -> str:
        return localised(super().get_help(ctx))

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        with _wrong_calls_localised():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        with _wrong_calls_localised():
            return super().invoke(ctx)


@contextmanager
def _wrong_calls_localised() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        # Known by its shape, since the class lives in Click or in Typer, depending on the version.
        wrong_call: Any = error
        if console_language() == "en" or not hasattr(error, "format_message") or not getattr(error, "ctx", None):
            raise
        advice = say("parser.see_help", command=wrong_call.ctx.command_path)
        raise UsageError(f"{localised(wrong_call.format_message())}\n{advice}") from None
