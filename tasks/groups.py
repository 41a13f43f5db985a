"""Step: both methods for every pier and case, and all of the chunk's Parquet parts."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa

from ..solvers.group import Groups, Response, cap_soil_stiffness
from ..solvers.one_way import one_way
from ..solvers.ragged import Floats, Ints
from ..solvers.shaft_maxima import largest_moments, stand_ins
from ..solvers.two_way import cap_stiffness, two_way
from ..warehouse.parquet import empty_table, write_parquet
from ..warehouse.schema.inputs import LOAD_NAMES
from ..warehouse.schema.results import CAP_MOVEMENT, CAP_STIFFNESS, METHODS, RESULTS
from .chunks import Chunk
from .frames import batches, in_stored_order, rows_by_pier
from .shafts import pier_names

FROM_EARLIER_STEPS = ("soil_m", "pile_stiffness", "pile_segments", "slope_stability", "slope_piles", "slope_profiles")
Columns = dict[str, Any]


def solve_groups(chunk: Chunk) -> Chunk:
    solver = _GroupSolver(chunk)
    tables = defaultdict(list)
    with np.errstate(all="ignore"):  # whatever is not finite rejects its pier
        for batch in batches(solver.piers["piles"], solver.piers["cases"]):
            for name, columns in solver.results(batch):
                tables[name].append(pa.table(columns))
    message = "the group has no stable solution: it is almost free to move. Check m, C0, the lengths and the units"
    chunk.reject("unstable", "piers", "pier_id", solver.piers, np.flatnonzero(~solver.sound), message)
    for name in FROM_EARLIER_STEPS:
        if chunk.scratch(f"{name}.arrow").exists():
            tables[name].append(chunk.read(name).table)
    rejected = [finding["_pier"] for finding in chunk.rejections()]
    for name, parts in tables.items():
        table = in_stored_order(name, pa.concat_tables(parts))
        if rejected:
            table = table.filter(~np.isin(table["_pier"].to_numpy(), rejected))
        write_parquet(chunk.part(name), table)
    if "cap_soil" not in tables:
        write_parquet(chunk.part("cap_soil"), empty_table(RESULTS["cap_soil"]))
    return chunk


class _GroupSolver:
    def __init__(self, chunk: Chunk) -> None:
        self.settings = chunk.settings
        self.piers, self.piles, self.loads = map(chunk.read, ("piers", "piles", "loads"))
        self.rho1 = chunk.read("pile_stiffness")["rho1"]
        self.solved_row, self.rho, self.depth, self.forms, self.ground_movement = chunk.read_arrays("bending", 5)
        self.sound = np.ones(len(self.piers), dtype=bool)

    def results(self, batch: Ints) -> Iterator[tuple[str, Columns]]:
        pile, load = rows_by_pier(self.piers["piles"], batch), rows_by_pier(self.piers["cases"], batch)
        cap = (self.piers[name][batch] for name in ("cap_m_kn_m4", "buried_m", "cap_width_long_m", "cap_width_trans_m"))
        groups = Groups(
            self.piles["x_m"][pile],
            self.piles["z_m"][pile],
            np.stack([self.piles["batter_long"][pile], self.piles["batter_trans"][pile]]),
            self.rho1[pile],
            self.rho[:, self.solved_row[pile]],
            cap_soil_stiffness(*cap),
        )
        matrix = cap_stiffness(groups).reshape(len(batch), 36).T.copy()
        yield (
            "cap_stiffness",
            pier_names(self.piers, batch) | dict(zip(CAP_STIFFNESS.names[-36:], matrix, strict=True)),
        )

        loads = np.stack([self.loads[name][load] for name in LOAD_NAMES], axis=1)
        responses = (
            one_way(groups, self.settings.one_way_moment_about == "centroid"),
            two_way(groups, self.settings.two_way_form == "published"),
        )
        shape = (*pile.shape, load.shape[1])
        pile_rows, load_rows = (np.broadcast_to(rows, shape).ravel() for rows in (pile[..., None], load[:, None]))
        case_names = self._case_names(batch, load.ravel())
        force_names = self._case_names(batch, load_rows) | {
            "pile_id": self.piles.text("pile_id", pile_rows),
            "_pile": self.piles["_pile"][pile_rows],
        }
        for method, response in zip(METHODS, responses, strict=True):
            movement = response.movement @ loads
            yield "cap_movement", _of(method, case_names, CAP_MOVEMENT.names[-6:], movement)
            if (buried := groups.cap_soil.any(axis=(1, 2))).any():
                names = self._case_names(batch[buried], load[buried].ravel())
                yield "cap_soil", _of(method, names, LOAD_NAMES, (groups.cap_soil @ movement)[buried])
            forces, ground_movement = self._pile_forces(response, loads, self.solved_row[pile.ravel()])
            numbers = (movement, ground_movement, *forces.values())
            finite = np.isfinite(sum(values.reshape(len(batch), -1).sum(axis=1) for values in numbers))
            self.sound[batch] &= response.stable & finite
            yield "pile_forces", _of(method, force_names) | forces
            envelope = self._envelope(forces, ground_movement, pile_rows, load_rows, len(batch))
            yield "pile_envelope", _of(method, pier_names(self.piers, batch)) | envelope

    def _case_names(self, batch: Ints, load_rows: Ints) -> Columns:
        names = pier_names(self.piers, np.repeat(batch, len(load_rows) // len(batch)))
        return names | {"case_id": self.loads.text("case_id", load_rows), "_load": self.loads["_load"][load_rows]}

    def _pile_forces(self, response: Response, loads: Floats, solved_row: Ints) -> tuple[dict[str, Floats], Floats]:
        """Columns that run pier by pier, pile by pile and case by case."""
        # A head's y at the ground, per unit of its (Q, M) in each plane.
        to_ground = self.ground_movement[:, solved_row].reshape(2, *response.head.shape[:2], 1, 2)
        ground = [to_ground[0] @ response.head[:, :, 1:3], to_ground[1] @ response.head[:, :, 3:5]]
        maps = np.concatenate([response.head[:, :, :5], response.share, *ground], axis=2)
        values = np.ascontiguousarray(maps.transpose(2, 0, 1, 3)) @ loads
        alike = stand_ins(response.head[:, :, 1:5], loads, solved_row.reshape(len(loads), -1))
        distinct, copy = np.unique(alike, return_inverse=True)
        head = values[1:5].reshape(4, len(solved_row), -1)
        maxima = largest_moments(self.forms, self.depth, solved_row[distinct], head[:, distinct])
        moment, depth = (found[copy] for found in maxima)
        n, q_long, m_long, q_trans, m_trans, *shares, y_long, y_trans = values.reshape(len(values), -1)
        forces = {"n_kn": n, "q_kn": _resultant(q_long, q_trans), "m_knm": _resultant(m_long, m_trans)}
        forces |= dict(zip(LOAD_NAMES, shares, strict=True))
        return forces | {"m_max_knm": moment.ravel(), "m_max_depth_m": depth.ravel()}, _resultant(y_long, y_trans)

    def _envelope(self, forces: dict[str, Floats], ground: Floats, pile: Ints, load: Ints, piers: int) -> Columns:
        extremes = {
            "n_max_kn": forces["n_kn"],
            "n_min_kn": forces["n_kn"],
            "q_max_kn": forces["q_kn"],
            "m_max_knm": forces["m_knm"],
            "shaft_m_max_knm": forces["m_max_knm"],
            "ground_move_m": ground,
        }
        columns: Columns = {}
        for column, values in extremes.items():
            name, by_pier = column.rpartition("_")[0], values.reshape(piers, -1)
            row = (np.argmin if name == "n_min" else np.argmax)(by_pier, axis=1) + np.arange(piers) * by_pier.shape[1]
            columns |= {
                column: values[row],
                f"{name}_pile": self.piles.text("pile_id", pile[row]),
                f"{name}_case": self.loads.text("case_id", load[row]),
                f"_{name}_load": self.loads["_load"][load[row]],
            }
        return columns


def _of(method: str, names: Columns, columns: list[str] | None = None, values: Floats | None = None) -> Columns:
    """A method's rows; `values` is [pier, column, case]."""
    label = pa.DictionaryArray.from_arrays(np.zeros(len(names["_pier"]), np.int32), [method], safe=False)
    numbers = {} if values is None else {name: values[:, index].ravel() for index, name in enumerate(columns or ())}
    return {"method": label} | names | numbers


def _resultant(long: Floats, trans: Floats) -> Floats:
    # np.hypot is several times slower, and these values cannot overflow.
    return np.sqrt(long * long + trans * trans)
