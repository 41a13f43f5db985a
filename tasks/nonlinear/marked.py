"""A chunk's marked piers as the solver's model."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pileline.rules.py_springs import py_curves
from pileline.rules.py_springs.p_multipliers import SPACINGS, p_multipliers
from pileline.rules.py_springs.py_model import piles_from, segments_from
from pileline.solvers.clay.m_values import strength_ratio
from pileline.solvers.group.cap import pile_axis
from pileline.solvers.nonlinear.model import Cases, Foundations
from pileline.solvers.ragged import Floats, sum_before, total
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.chunk.frames import Frame, batches, first_given, rows_by_pier
from pileline.tasks.chunk.pile_set import PileSet
from pileline.tasks.chunk.values import PileResponses, SoilModuli
from pileline.tasks.groups.group_batch import group_batches
from pileline.warehouse.schema.inputs.loads import LOAD_NAMES
from pileline.warehouse.schema.inputs.structure import is_seismic
from pileline.warehouse.schema.results.shared import PLANES

Columns = dict[str, NDArray[Any]]


class MarkedPiers:
    """`pier_rows`, `pile_rows`, `piece_rows` and `case_rows` lead from the model's numbers to the chunk's tables."""

    def __init__(self, chunk: Chunk, rejected: Sequence[int] = ()) -> None:
        self.chunk, self.piles, self.loads = chunk, PileSet(chunk), chunk.read("loads")
        piers = self.piles.piers
        marked = piers["nonlinear"] & ~np.isin(piers["_pier"], rejected)
        self.pier_rows = np.flatnonzero(marked)
        self.pile_rows = np.flatnonzero(marked[self.piles.pier])
        self.piece_rows = np.flatnonzero(marked[self.piles.pier][self.piles.pile])
        self.case_rows = np.flatnonzero(marked[piers.rows_of("_pier", self.loads)])
        self.responses = chunk.load(PileResponses)

    @cached_property
    def foundations(self) -> Foundations:
        piles, rows = self.piles.piles, self.pile_rows
        cap_soil = np.zeros((len(self.piles.piers), 6, 6))
        for batch in group_batches(self.chunk):
            cap_soil[batch.pier_rows] = batch.groups.cap_soil
        pier = np.searchsorted(self.pier_rows, self.piles.pier[rows])
        batter = self._batter[:, rows]
        position = piles["x_m"][rows], piles["z_m"][rows], batter, self.piles.conventions.roll(batter)
        return Foundations(
            piles_from(self.pile_columns, pier, *position, piles["pinned"][rows]),
            segments_from(
                self.segment_columns, np.searchsorted(rows, self.piles.pile[self.piece_rows]), self.piles.free[rows]
            ),
            cap_soil[self.pier_rows],
            self.piles.piers["p_delta"][self.pier_rows],
        )

    @cached_property
    def cases(self) -> Cases:
        loads = self.loads.take(self.case_rows)
        kinds = loads.table["combination"].unique().drop_null().to_pylist()
        return Cases(
            np.searchsorted(self.pier_rows, self.piles.piers.rows_of("_pier", loads)),
            np.stack([loads[name] for name in LOAD_NAMES], axis=1),
            loads.equals("combination", *filter(is_seismic, kinds)),
        )

    @cached_property
    def pile_columns(self) -> Columns:
        """Those of `nonlinear_piles`."""
        multipliers = first_given(self.piles.piles["p_multiplier"], self._by_row_and_spacing[0])
        columns = {
            "rho1": self.responses.rho1,
            "torsion_stiffness": self.responses.torsion,
            "tip_rotation_stiffness": self.chunk.read("pile_stiffness")["tip_rotation_stiffness"],
        }
        columns |= _per_plane("p_plus_{}", multipliers[:, 0]) | _per_plane("p_minus_{}", multipliers[:, 1])
        columns = {name: values[self.pile_rows] for name, values in columns.items()}
        # As in LPILE. The m-method's spring under the tip never yields, so it would hold a short pile under any load.
        in_curve = ~np.isin(self._curves[self.piles.at_tip[self.pile_rows]], ["", "linear"])
        columns["tip_rotation_stiffness"][in_curve & self._py_piles["tip_may_be_free"]] = 0.0
        return columns

    @cached_property
    def segment_columns(self) -> Columns:
        """Those of `nonlinear_segments`."""
        piles, moduli, soil = self.piles, self.chunk.load(SoilModuli), self.piles.soil
        curve = self._curves
        clay, sand, linear = np.isin(curve, py_curves.CLAYS), np.isin(curve, py_curves.SANDS), curve == "linear"

        def used(where: NDArray[np.bool_], columns: Columns) -> Columns:
            return {name: np.where(where, values, np.nan) for name, values in columns.items()}

        down = piles.piles["down"][piles.pile]
        weight = np.nan_to_num(soil("effective_weight_kn_m3"))
        from_friction = strength_ratio(np.radians(soil("phi_cu_deg")), soil("k0")) * weight
        growth = first_given(soil("cu_gradient_kpa_m"), from_friction, 0.0)
        into_layer = np.maximum(piles.pieces["top_m"] * down - soil("top_below_cap_m"), 0.0)
        liquefaction = first_given(piles.layers["liquefaction_factor"], 1.0)[piles.layer]
        cover = np.zeros((2, len(piles.piles)))
        cover[:, self.pile_rows] = self._py_piles["cover_m"], self._py_piles["cover_kpa"]
        cover_m, cover_kpa = cover[:, piles.pile]
        overburden = {
            "cover_m": cover_m,
            "overburden_kpa": cover_kpa + sum_before(piles.pile, weight * down * piles.length),
            "overburden_gradient_kpa_m": weight * down,
        }
        of_clay = {
            "cu_kpa": first_given(soil("cu_kpa"), 0.0) + growth * into_layer,
            "cu_gradient_kpa_m": growth * down,
            "eps50": soil("eps50"),
            "matlock_j": first_given(soil("matlock_j"), py_curves.DEFAULT_J),
        }
        of_sand = {
            "phi_deg": soil("phi_deg"),
            "py_modulus_kn_m3": first_given(soil("py_modulus_kn_m3"), py_curves.sand_modulus(soil("phi_deg"))),
        }
        of_linear = {"m_kn_m4": moduli.layer_m, "lateral_modulus_kn_m3": moduli.lateral_modulus}
        columns = (
            {"top_m": piles.pieces["top_m"], "bottom_m": piles.pieces["bottom_m"], "py_curve": curve}
            | _per_plane("ei_{}_knm2", piles.eis)
            | _per_plane("face_{}_m", self._faces)
            | used(clay | sand, overburden)
            | used(clay, of_clay)
            | used(sand, of_sand)
            | used(linear, of_linear | _per_plane("width_{}_m", self.responses.k[:, piles.pile] * piles.widths))
            | used(piles.in_ground, {"liquefaction_factor": liquefaction})
        )
        return {name: values[self.piece_rows] for name, values in columns.items()}

    @property
    def crowded_spacing(self) -> Floats:
        """By pile of the chunk: its spacing in d, where the table of p-multipliers is used below its range."""
        spacing = self._by_row_and_spacing[1].min(axis=(0, 1))
        curves = ~np.isin(self.segment_columns["py_curve"], ["", "linear"])
        has_curve = total(self.piles.pile[self.piece_rows], curves, len(spacing)) > 0
        by_table = has_curve & np.isnan(self.piles.piles["p_multiplier"])
        return np.where(by_table & (spacing < SPACINGS[0] * (1 - 1e-6)), spacing, np.nan)

    @cached_property
    def _py_piles(self) -> Frame:
        """In the order of `pile_rows`."""
        rows = self.chunk.read("py_piles")
        return rows.take(np.flatnonzero(np.isin(rows["_pier"], self.piles.piers["_pier"][self.pier_rows])))

    @cached_property
    def _curves(self) -> NDArray[np.str_]:
        """By piece of the chunk; empty above the ground."""
        names = self.piles.layers.table["py_curve"].fill_null("linear").to_numpy().astype(str)
        return np.where(self.piles.in_ground, names[self.piles.layer], "")

    @property
    def _batter(self) -> Floats:
        return np.stack([self.piles.piles["batter_long"], self.piles.piles["batter_trans"]])

    @property
    def _faces(self) -> Floats:
        """A movement along the bridge meets the side that lies across it."""
        return self.piles.sizes[::-1]

    @cached_property
    def _by_row_and_spacing(self) -> Floats:
        """[(P, spacing), plane, sign, pile of the chunk]"""
        piles, counts = self.piles, self.piles.piers["piles"]
        at_ground = np.stack([piles.piles["x_m"], piles.piles["z_m"]]) + pile_axis(self._batter)[:2] * piles.free
        face = self._faces[:, piles.at_ground]
        found = np.full((2, 2, 2, len(piles.piles)), np.nan)
        for batch in batches(counts[self.pier_rows]):
            rows = rows_by_pier(counts, self.pier_rows[batch])
            for plane, sign in np.ndindex(2, 2):
                along, across = (-1) ** sign * at_ground[plane, rows], at_ground[1 - plane, rows]
                found[:, plane, sign, rows] = p_multipliers(along, across, face[plane, rows])
        return found


def _per_plane(name: str, values: Floats) -> Columns:
    return {name.format(plane): one for plane, one in zip(PLANES, values, strict=True)}
