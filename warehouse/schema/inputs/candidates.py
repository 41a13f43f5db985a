"""What `design` may choose from."""

from dataclasses import replace

from pileline.warehouse.schema.columns import Column as C
from pileline.warehouse.schema.columns import Table
from pileline.warehouse.schema.inputs.caps import CAP_ID
from pileline.warehouse.schema.inputs.shared import BRIDGE, PIER_ID, PILE_TYPE, optional

CANDIDATES = Table(
    "candidates",
    "Layouts and pile types that `design` may choose instead of the given ones, one choice per row.",
    aliases="候选方案 比选方案",
    one_of=("layout_id", "pile_type", "cap_id"),
    columns=(
        replace(
            optional(BRIDGE), name="for_bridge", meaning="blank is every bridge", aliases=f"{BRIDGE.aliases} bridge"
        ),
        replace(
            optional(PIER_ID),
            name="for_pier",
            meaning="blank is every pier of the bridge that has no row of its own",
            aliases=f"{PIER_ID.aliases} pier_id",
        ),
        C("layout_id", "blank keeps the pier's positions", "id", "布置编号 桩基布置 layout", refers_to="layouts"),
        replace(optional(PILE_TYPE), meaning="blank keeps the piles' own type"),
        replace(CAP_ID, meaning="the cap that goes with it; blank keeps the pier's"),
    ),
)

TABLES = (CANDIDATES,)
