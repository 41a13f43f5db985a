"""Text whose parts have fonts of their own: some may be struck out, raised or lowered."""

import re
from collections.abc import Sequence
from typing import NamedTuple


class Font(NamedTuple):
    struck: bool = False
    level: int = 0  # 1 for a superscript, -1 for a subscript


class Run(NamedTuple):
    text: str
    font: Font | None = None  # without one, it has the cell's


def seen_text(runs: Sequence[Run], cell_font: Font) -> tuple[str, bool]:
    """The text, and whether any of it is struck out. What is struck out is left out, unless that is all."""
    parts = [(run.text, run.font or cell_font) for run in runs if run.text]
    standing = [(text, font) for text, font in parts if not font.struck]
    seen, level = "", 0
    for text, font in standing if any(text.strip() for text, _ in standing) else parts:
        # 10⁴ must not become 104, while m⁴ may be m4, and 1 with a raised # is 1#.
        if font.level != level and re.search(r"\d[.,]?\s*$", seen) and re.match(r"\s*[-+−.,]?\d", text):
            seen += "^" if font.level > level else "_"
        seen, level = seen + text, font.level if text.strip() else level
    return seen, any(font.struck and text.strip() for text, font in parts)
