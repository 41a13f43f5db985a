"""What `design` chose."""

from pileline.warehouse.schema.columns import Column as C
from pileline.warehouse.schema.columns import Table
from pileline.warehouse.schema.inputs.shared import PIER
from pileline.warehouse.schema.results.shared import text

DESIGNS = Table(
    "designs",
    "One row per pier of a run that `design` published.",
    (
        *PIER,
        text(
            "status",
            "`found`; `none` where no length passes, or `fixed` where none was sought: both keep the given piles",
        ),
        C("given_length_m", "of the shortest pile, as given"),
        C("length_m", "of the shortest pile, as designed; the given one where none was found"),
        C("least_length_m", "the shortest that passes, before neighbours and the limit on lengths were heeded"),
        C("length_but_for_section_m", "where the section's checks alone ask for more, the length that all others pass"),
        text("layout_id", "the layout that was chosen; null where the pier lists its own piles"),
        text("pile_type", "the pile type that was chosen; null where the piles differ"),
        text("cap_id", "the cap that goes with them"),
        C("bar_count", "the main bars of each pile; null where the piles differ", "integer"),
        text("item", "the check with the largest ratio; where none was found, the one that stops the best length"),
        C("ratio", "that check's ratio; null where it cannot be checked"),
        text(
            "governed_by",
            "why the piles are no shorter: an `item`, `settlement_difference`, `lengths_per_bridge`, "
            "`least_socket`, or `least_length` or `only_longer` where no shorter one was tried; "
            "for a fixed pier, `issued` or `not_chosen`",
        ),
        C("best_length_m", "where none was found, the length that comes closest"),
        text(
            "missing",
            "where a check that could not be made kept it from a design or from shorter piles, what is lacking",
        ),
        C("given_concrete_m3", "in the pier's piles, as given"),
        C("concrete_m3", "in the pier's piles, as designed"),
        C("given_cap_concrete_m3", "in the pier's cap, as given; 0 where it names none"),
        C("cap_concrete_m3", "in the pier's cap, as designed"),
        text("without", "the items that `--without` named and that went unchecked at this pier"),
    ),
)

TABLES = (DESIGNS,)
