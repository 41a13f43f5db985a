"""One row of `checks`, worked from its stored terms to its verdict."""

from dataclasses import dataclass

from pileline.catalogue import Text, listed, say
from pileline.reports.book.chapters.check_tables import is_least, kind_text, marked_status
from pileline.reports.book.check_printer import CheckPrinter, MissingTermError
from pileline.reports.book.document.model import Block, Content, Math, Step, Steps
from pileline.reports.pier import Row
from pileline.rules.items import ITEMS
from pileline.warehouse.schema.results.checks import LARGEST_RATIO


@dataclass(frozen=True)
class Worked:
    blocks: list[Block]  # the last step is the ratio
    sides: list[Step]  # what the pier has, and then its limit
    is_least: bool

    @property
    def steps(self) -> list[Step]:
        """All but the ratio."""
        return [step for block in self.blocks if isinstance(block, Steps) for step in block.steps][:-1]


def worked(row: Row, workings: list[Row]) -> Worked | None:
    """None where a term is lacking: a check can fail on what is known, though some of its input is not."""
    sheet = CheckPrinter(row, workings)
    try:
        ITEMS[row["item"]].print_working(sheet)
    except MissingTermError:
        return None
    least, passes = is_least(row), row["status"] == "pass"
    names = [sheet.symbols[side] for side in ("demand", "allowed") if side in sheet.symbols][:: -1 if least else 1]
    sign = " ≥ " if passes else " < "
    compared: Content = (
        (say("volume.that_is"), Math(names[0]), sign, Math(names[1]), "  ") if least and names[1:] else ""
    )
    verdict: Content = ("≤ 1  " if passes else "> 1  ", compared, marked_status(row["status"]))
    if row["rule"] == "buckled":
        sheet.given("U_c", row["ratio"], (verdict, say("book.buckles")))
    elif row["ratio"] >= LARGEST_RATIO or not row["allowed"] or row["demand"] < 0:
        sheet.given("U_c", row["ratio"], verdict)
    else:
        sheet.step(f"U_c = {sheet.symbols['demand']} / {sheet.symbols['allowed']}", row["ratio"], verdict)
    blocks = [*sheet.blocks, sheet.block()]
    latest = {step.symbol: step for block in blocks if isinstance(block, Steps) for step in block.steps}
    return Worked(blocks, [latest[name] for name in names], least)


def place_of(row: Row) -> Text:
    parts = [kind_text(row)] if row["combination"] else []
    parts += [
        say(f"book.at_{name}", at=row[name]) for name in ("case_id", "pile_id", "depth_m") if row[name] is not None
    ]
    parts += [say("book.at_stratum", at=row["stratum"])] * bool(row["stratum"])
    parts += [say("terms.nonlinear")] * (row["forces"] == "nonlinear")
    return capitalised(listed(parts, zh="，") or say("book.whole_pier"))


def capitalised(text: Text) -> Text:
    return Text(text.en[0].upper() + text.en[1:], text.zh)
