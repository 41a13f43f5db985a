"""The contents of one pier's book."""

from collections.abc import Sequence
from dataclasses import replace

from pileline.catalogue import say
from pileline.reports.book.document.model import Block, Content, Contents, Heading, Marked, numbered


def with_contents(blocks: Sequence[Block]) -> list[Block]:
    """They stand before the first chapter, and list the chapters and their sections."""
    anchored: list[Block] = []
    entries: list[tuple[Content, str, None]] = []
    for number, block in numbered(blocks):
        if number and isinstance(block, Heading):
            block = replace(block, anchor=f"section_{number.strip().replace('.', '_')}")
            title = number, block.content
            entries.append((Marked(title) if block.level == 1 else ("\u3000", title), block.anchor, None))
        anchored.append(block)
    first = next(index for index, block in enumerate(anchored) if isinstance(block, Heading) and block.anchor)
    return [*anchored[:first], Heading(3, say("volume.contents")), Contents(entries, 2), *anchored[first:]]
