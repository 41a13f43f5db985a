"""Springs for a bridge model, in the right-handed axes that MIDAS and SAP2000 use."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from pileline.catalogue import say
from pileline.reports.tabular import write_rows
from pileline.solvers.group.cap import pile_axis, without_rounding
from pileline.solvers.pile.differences import Grid, Pieces
from pileline.solvers.ragged import spread
from pileline.warehouse.engine import Connection, records, sql_file
from pileline.warehouse.errors import UsageError
from pileline.warehouse.files import replacing_together
from pileline.warehouse.schema.results.groups import STIFFNESS_NAMES
from pileline.warehouse.schema.results.shared import PLANES

AXES = "X along (+x); Y across (+z); Z up; right-handed; kN, m, rad"
# Each freedom of the model: its place among Pileline's six, and its sign there.
MODEL_FREEDOMS = {"UX": (1, 1), "UY": (3, 1), "UZ": (0, -1), "RX": (4, -1), "RY": (2, 1), "RZ": (5, 1)}
SPRING_COLUMNS = ["depth_m", "X_m", "Y_m", "Z_m", "elev_m", "k_long_kn_m", "k_trans_kn_m"]
FILES = ("cap_stiffness.csv", "soil_springs.csv", "tip_springs.csv")
# What the names of views and files start with, in each state of the soil.
STATES = ("", "liquefied_")


def write_springs(database: Connection, folder: Path, spacing: float) -> list[Path]:
    if folder.is_file() or (folder.suffix.lower() == ".csv" and not folder.is_dir()):
        raise UsageError(say("models.springs_need_folder", name=folder.name))
    paths = [folder / f"{state}{name}" for state in STATES for name in FILES] + [folder / "axes.txt"]
    # The files of a state that no pier has are not written, which removes those of an earlier export.
    with replacing_together(paths) as drafts:
        draft_of = {path.name: draft for path, draft in zip(paths, drafts, strict=True)}
        for state in STATES:
            for name, (headers, rows) in zip(FILES, _tables(database, state, spacing), strict=False):
                write_rows(headers, rows, "csv", draft_of[state + name])
        axes = say("models.axes")
        draft_of["axes.txt"].write_text(f"{axes.en}\n{axes.zh}", encoding="utf-8-sig")
    return [path for path in paths if path.exists()]


def _tables(database: Connection, state: str, spacing: float) -> Iterator[tuple[list[str], Iterable[Any]]]:
    """Headers and rows in the order of FILES; none where no chosen pier has this state of the soil."""
    database.execute(sql_file(__file__, "spring_piles", state=state))
    tips = database.sql(
        "select bridge, pier_id, pile_id, held_m as length_m, tip_axial as k_axial_kn_m, tip_long as tip, "
        "rotation_long as k_rotation_knm_rad, embedded_ea_factor, torsion as head_torsion_knm_rad, "
        "tip_trans, rotation_trans as k_rotation_trans_knm_rad, axial_scale as free_ea_factor, head "
        "from spring_piles order by number"
    )
    if tip_rows := tips.fetchall():
        yield ["bridge", "pier_id", "freedom", *MODEL_FREEDOMS, "axes"], _cap_rows(database, state)
        yield ["bridge", "pier_id", "pile_id", *SPRING_COLUMNS], _soil_rows(database, state, spacing)
        yield tips.columns, tip_rows


def _cap_rows(database: Connection, state: str) -> Iterator[list[Any]]:
    order, signs = (np.array(values) for values in zip(*MODEL_FREEDOMS.values(), strict=True))
    for row in records(database, f"from {state}cap_stiffness semi join chosen using (bridge, pier_id)"):
        matrix = np.array([row[name] for name in STIFFNESS_NAMES]).reshape(6, 6)
        turned = without_rounding(matrix)[np.ix_(order, order)] * np.outer(signs, signs) + 0.0
        for freedom, values in zip(MODEL_FREEDOMS, turned.tolist(), strict=True):
            yield [row["bridge"], row["pier_id"], freedom, *values, AXES]


def _soil_rows(database: Connection, state: str, spacing: float) -> Iterator[list[Any]]:
    """A spring at every `spacing` from the ground and at the tip; each takes the soil halfway to the next."""
    buried = "(from spring_piles where held_m > free_length_m)"
    piles = database.sql(f"from {buried} order by number").fetchnumpy()
    if not len(piles["number"]):
        return
    parts = database.sql(
        "select number, greatest(top_m - free_length_m, 0) as depth, bottom_m - top_m as length, m_kn_m4 as m, "
        "lateral_modulus_kn_m3 as modulus, plain_width_m as long, coalesce(plain_width_trans_m, long) as trans "
        f"from {state}pile_segments join {buried} using (bridge, pier_id, pile_id) "
        "where bottom_m > free_length_m + 1e-6 order by number, top_m"
    ).fetchnumpy()
    pieces = Pieces(np.searchsorted(piles["number"], parts["number"]), parts["depth"], parts["length"])
    embedded = piles["held_m"] - piles["free_length_m"]
    pile, place = spread(np.maximum(np.ceil(embedded / spacing - 1e-6), 1).astype(np.intp) + 1)
    grid = Grid(pile, np.minimum(place * spacing, embedded[pile]))
    stiffness = []
    for plane in PLANES:
        gradient, end = parts[plane] * parts["m"], (piles[f"end_{plane}_m"] - piles["free_length_m"])[pile]
        at_top = gradient * parts["depth"] + parts[plane] * parts["modulus"]
        above, below = (
            pieces.integral(pieces.at(pile, np.minimum(edge, end)), at_top, gradient) for edge in grid.cell_edges[::2]
        )
        stiffness.append((below - above) * piles[f"k_{plane}"][pile])
    depth = grid.depth + piles["free_length_m"][pile]
    x, y, down = pile_axis(np.radians([piles["batter_long_deg"], piles["batter_trans_deg"]]))[:, pile] * depth
    position = [depth, piles["x_m"][pile] + x, piles["z_m"][pile] + y, -down, piles["cap_bottom_elev_m"][pile] - down]
    names = list(zip(piles["bridge"], piles["pier_id"], piles["pile_id"], strict=True))
    for number, values in zip(pile, np.round(np.stack(position + stiffness, axis=1), 4) + 0.0, strict=True):
        yield [*names[number], *values.tolist()]
