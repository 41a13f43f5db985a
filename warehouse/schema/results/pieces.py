"""How the parts of the loads follow from a pier's structure."""

from dataclasses import replace

from pileline.warehouse.schema.columns import Column as C
from pileline.warehouse.schema.columns import Table
from pileline.warehouse.schema.inputs.loads import LOADS
from pileline.warehouse.schema.inputs.shared import PIER
from pileline.warehouse.schema.results.shared import per_plane, text

PART_PIECES = Table(
    "part_pieces",
    "One row per piece of each part that a pier's cases take from its cap, shaft and deck.",
    (
        *PIER,
        text("part_id", "the part, as `combinations` names it"),
        text("piece", "`cap`, `shaft`, `head`, `column`, `soil` or `deck`"),
        text("pile_id", "the pile under a column"),
        C("bottom_m", "where the piece starts, above the cap's underside"),
        C("top_m", "where it ends"),
        C("volume_m3", "of the concrete, or of the soil"),
        C("unit_weight_kn_m3", "on that volume; negative for buoyancy"),
        C("area_m2", "that the wind meets"),
        *(replace(load, meaning="the piece's load, where it acts") for load in LOADS),
        C("height_m", "where the piece's forces act, above the cap's underside"),
        *per_plane("shaft_bend_{}_mm", "how far the piece bends the shaft's top"),
    ),
)

TABLES = (PART_PIECES,)
