"""What a pier's drawings add to its row: its own bars, and whether they are out."""

from pileline.warehouse.schema.columns import Column as C

OF_PIERS = (
    C(
        "bar_count",
        "replaces the pile type's count of main bars in this pier's piles",
        "integer",
        "主筋根数",
        bounds=(4, 2000),
        usual=(6, 300),
    ),
    C("issued", "the drawings are out, so `design` leaves the pier as it is", "flag", "已出图"),
)
