"""The piles as they go to the drawings. These views are not stored: `store/schedules.py` works them out."""

from pileline.warehouse.schema.columns import Column as C
from pileline.warehouse.schema.columns import Table
from pileline.warehouse.schema.inputs.shared import PIER
from pileline.warehouse.schema.results.shared import PILE, text

PILE_SCHEDULE = Table(
    "pile_schedule",
    "One row per pile of each solved pier: its levels, its bearing stratum and its bars.",
    (
        *PILE,
        text("pile_type", "a row of `pile_types`"),
        text("borehole_id", "the pile's borehole"),
        C("diameter_m", "of the pile's type"),
        C("ground_elev_m", "the ground or scour line at the pile"),
        C("head_elev_m", "the cap's underside, or the foot of a bent's column"),
        C("tip_elev_m", "the level of the pile's tip"),
        C("length_m", "along the axis, from head to tip"),
        text("bearing_stratum", "the last layer that the pile enters, by its code and name"),
        C("socket_m", "along the axis, in the rock that runs on unbroken to the tip; 0 for a tip in soil"),
        C("bar_count", "main bars in the ring", "integer"),
        C("bar_diameter_mm", "of a main bar"),
        text("bar_grade", "of the main bars"),
        C("bar_length_m", "as in `reinforcement`, at most the pile's length; without a `code`, bars run throughout"),
    ),
)
PILE_DRILLING = Table(
    "pile_drilling",
    "One row per solved pier, diameter and stratum. Driven piles have no hole.",
    (
        *PIER,
        C("diameter_m", "of the pile's section there"),
        text("stratum", "the layer, by its code and name; null where it has neither"),
        C("length_m", "of hole, along all the piles' axes, from the head or the ground, whichever is lower"),
        C("rock_m", "the part of that length that is in rock"),
        C("top_elev_m", "the highest level at which a hole meets the stratum"),
    ),
)

TABLES = (PILE_SCHEDULE, PILE_DRILLING)
