"""A bent for the demo, made from one of its generated piers."""

from pileline.generated.line import bored_type
from pileline.generated.tables import Row, Tables

COLUMN = {"pile_type": "墩柱130", "shape": "circle", "diameter_m": 1.3, "material": "C40", "bearing": "column"}
COLUMN |= {"bar_count": 28, "bar_diameter_mm": 25, "bar_grade": "HRB400", "bar_inset_mm": 65}
COLUMN_M, CAP_BEAM_M = 5.0, 2.0


def add_bent(tables: Tables) -> None:
    """The last of the piers with the fewest 1.5 m piles gets columns on them, in place of its cap and shaft."""
    piles: dict[tuple[str, str], list[Row]] = {}
    for pile in tables["piles"]:
        if pile["pile_type"] == bored_type(1.5):
            piles.setdefault(_name(pile), []).append(pile)
    level = [pier for pier in tables["piers"] if _name(pier) in piles and _is_plain(piles[_name(pier)])]
    pier = min(reversed(level), key=lambda pier: len(piles[_name(pier)]))
    pier |= {"column_type": COLUMN["pile_type"], "column_height_m": COLUMN_M, "pier_height_m": CAP_BEAM_M}
    pier["cap_bottom_elev_m"] = round(pier["ground_elev_m"] + COLUMN_M, 2)
    del pier["shaft_stiffness_kn_m"]
    tables["pile_types"].append(dict(COLUMN))
    for case in tables["loads"]:
        if _name(case) == _name(pier):
            for plane in ("long", "trans"):
                case[f"m_{plane}_knm"] = round(case[f"m_{plane}_knm"] - COLUMN_M * case[f"h_{plane}_kn"], 1)


def _name(row: Row) -> tuple[str, str]:
    return row["bridge"], row["pier_id"]


def _is_plain(piles: list[Row]) -> bool:
    return not any("batter_long_deg" in pile for pile in piles) and abs(sum(pile["x_m"] for pile in piles)) < 0.01
