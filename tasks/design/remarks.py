"""What a design says of a pier, from its row of `designs.sql`."""

from typing import Any

from pileline.catalogue import Text, say
from pileline.tasks.design.trials import OF_SECTION, names_in
from pileline.warehouse.schema.check_names import items_text, missing_text


def remarks(row: dict[str, Any], target: float) -> list[Text]:
    if row["status"] == "fixed":
        said = [_on_fixed(row)]
    else:
        on_bent = say("design.keeps_columns") if row["keeps_columns"] else None
        said = [_finding(row, target), _waiver(row), _on_section(row), on_bent]
    return [text for text in said if text]


def _on_fixed(row: dict[str, Any]) -> Text | None:
    if row["governed_by"] == "issued" and row["fails"]:
        return say("design.issued_fails", item=items_text(row["item"]), ratio=row["ratio"])
    return say("design.issued_named") if row["is_named"] else None


def _on_section(row: dict[str, Any]) -> Text | None:
    if row["length_but_for_section_m"] is None:
        return None
    lengths = {"length": row["least_length_m"], "shorter": row["length_but_for_section_m"]}
    return say(
        "design.section_lengthens", item=items_text(row["section_item"]), advice=_advice(row["most_bars"]), **lengths
    )


def _advice(most_bars: float | None) -> Text:
    return say("design.most_bars", count=most_bars) if most_bars else say("design.try_bars")


def _waiver(row: dict[str, Any]) -> Text | None:
    return (
        say("design.without", items=items_text(row["without"])) if row["without"] and row["status"] == "found" else None
    )


def _finding(row: dict[str, Any], target: float) -> Text | None:
    item, missing = items_text(row["item"]), missing_text(row["missing"])
    if row["status"] == "found":
        if row["in_slope"]:
            return say("design.in_slope")
        names = (row["held_by"] or "").replace(" ", "")
        return say("design.held", items=items_text(row["held_by"]), missing=missing, names=names) if names else None
    if row["governed_by"] == "least_socket":
        return say("design.no_socket")
    if row["governed_by"]:
        return say("design.no_common_length", length=row["best_length_m"])
    if row["item"] is None:
        return say("design.no_length")
    if row["ratio"] is None:
        return say("design.refused" if row["refused"] else "design.never_checked", item=item, missing=missing)
    stop = say("design.stopped", item=item, ratio=row["ratio"], length=row["best_length_m"], target=target)
    if row["item"] in names_in(OF_SECTION):
        stop = say("design.section_stops", stop=stop, advice=_advice(row["most_bars"]))
    return say("design.longer_lack", stop=stop, missing=missing) if missing else stop
