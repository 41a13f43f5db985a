"""Results for bents."""

from pileline.warehouse.schema.columns import Column as C
from pileline.warehouse.schema.columns import Table
from pileline.warehouse.schema.inputs.shared import PIER
from pileline.warehouse.schema.results.shared import text

BENT_TOPS = Table(
    "bent_tops",
    "The largest movement of a bent's top: one row per pier, kind of load case and plane, by the two-way method.",
    (
        *PIER,
        text("combination", "the kind of load case, as given"),
        text("plane", "`long` or `trans`"),
        text("case_id", "the governing case"),
        C("height_m", "of the top above the cap beam's underside: `pier_height_m`, or else `bent_top_m`"),
        C("sway_mm", "of the cap beam's underside, signed as the loads"),
        C("rotation_rad", "of the cap beam, signed as the loads"),
        C("move_mm", "the size of the sway plus the rotation times the height"),
        text("forces", "`nonlinear` where those forces govern"),
    ),
)

TABLES = (BENT_TOPS,)
