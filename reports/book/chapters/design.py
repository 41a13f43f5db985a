"""What `design` chose for a pier."""

from collections.abc import Iterator

from pileline.catalogue import say
from pileline.reports.book.chapters.check_tables import ratio_text
from pileline.reports.book.document.model import Block, Cells, Content, Heading, Marked, Paragraph, Table
from pileline.reports.book.document.numbers import fixed
from pileline.reports.book.foundation import Foundation
from pileline.rules.items import ITEMS
from pileline.warehouse.schema.check_names import items_text, missing_text


def design_chapter(foundation: Foundation) -> Iterator[Block]:
    for row in foundation.pier.rows("designs"):
        yield Heading(1, say("book.design"))
        if row["status"] == "fixed":
            yield Paragraph(say("design.book_fixed"), "lead")
            continue
        sentence = say(f"book.design_{row['status']}", target=foundation.pier.settings["target_ratio"])
        yield Paragraph(sentence if row["status"] == "found" else Marked(sentence, "bad"), "lead")
        lengths = ("given_length_m", "length_m", "least_length_m", "best_length_m", "given_concrete_m3", "concrete_m3")
        facts: dict[str, Content] = {name: fixed(row[name], 2) for name in lengths if row[name] is not None}
        facts |= {name: row[name] for name in ("layout_id", "pile_type") if row[name]}
        if row["item"]:
            facts["item"] = (items_text(row["item"]), f"  {ratio_text(row['ratio'])}")
        if reason := row["governed_by"]:
            facts["governed_by"] = items_text(reason) if reason in ITEMS else say(f"design.{reason}")
        if row["without"]:
            facts["without"] = Marked(items_text(row["without"]), "doubtful")
        if row["missing"]:
            facts["missing"] = missing_text(row["missing"])
        body: list[Cells] = [[say(f"book.design_{name}"), fact] for name, fact in facts.items()]
        if row["bar_count"]:
            body.append([say("design.fact_bar_count"), str(row["bar_count"])])
        if row["length_but_for_section_m"]:
            body.append([say("design.fact_but_for_section"), fixed(row["length_but_for_section_m"], 2)])
        yield Table([], body, "words", (2, 3))
