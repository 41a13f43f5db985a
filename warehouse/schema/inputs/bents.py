"""The input of a bent (桩柱式): each pile carries a column, and a cap beam joins the columns' tops."""

from dataclasses import replace

from pileline.warehouse.schema.columns import Column as C

BEARING = {"column": "墩柱 立柱"}
COLUMN_HEIGHT = C(
    "column_height_m",
    "from the column's foot, where a pile's length starts, to the cap beam's underside",
    aliases="墩柱高度 柱高 立柱高度",
    bounds=(0.1, 100),
    usual=(0.5, 40),
)
OF_PIERS = (
    C(
        "column_type",
        "a row of `pile_types`; each pile carries such a column, and `cap_bottom_elev_m` is the cap beam's underside",
        "id",
        "墩柱类型 柱型 立柱类型",
        refers_to="pile_types",
    ),
    COLUMN_HEIGHT,
)
OF_PILES = (
    replace(COLUMN_HEIGHT, meaning="replaces the pier's height of column; the view holds the one that is used"),
)
DERIVED_OF_PIERS = (
    C("loads_hold_columns", "every case of the bent takes `self_weight`, so a pile's W leaves its column out", "flag"),
)
