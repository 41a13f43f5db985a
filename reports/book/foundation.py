"""A stored pier as the chapters need it: its input gathered, and its governing cases and piles picked out."""

import math
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import groupby

import numpy as np

from pileline.reports.book.reading import EXTREMES, BookPier
from pileline.reports.pier import Pier, Row
from pileline.reports.structure import batter_of, beam_ends, groups_of, in_case, shaft_of, soil_states_of
from pileline.solvers.group.cap import Groups, pile_axis, without_rounding
from pileline.solvers.group.two_way import cap_stiffness
from pileline.solvers.pile.single_pile import unit_states_at
from pileline.solvers.ragged import Floats
from pileline.warehouse.schema.results.groups import STIFFNESS_NAMES
from pileline.warehouse.schema.results.shared import PLANES

# The column of `pile_forces` behind each extreme. The movement at the ground has none.
FORCE_OF = {"n_max": "n_kn", "n_min": "n_kn", "shaft_m_max": "m_max_knm", "m_max": "m_knm", "q_max": "q_kn"}
# With their units. Where no case bends a pile, no case governs these.
BENDING = {"shaft_m_max": "knm", "m_max": "knm", "q_max": "kn", "ground_move": "m"}
PROFILE_POINTS = 70


@dataclass
class GoverningCase:
    case_id: str
    piles: dict[str, list[str]] = field(default_factory=dict)  # pile: the extremes that it has in this case
    closes_worst: bool = False


class Foundation:
    def __init__(self, pier: BookPier, in_soil: Pier | None = None) -> None:
        """`in_soil` is the same pier with its soil liquefied."""
        self.pier, self._in_soil = pier, in_soil or pier
        self._flexibilities: dict[tuple[object, ...], dict[str, tuple[float, float, float]]] = {}
        self._unit_states: dict[tuple[object, ...], tuple[Floats, Floats]] = {}

    @cached_property
    def liquefied(self) -> "Foundation | None":
        return next((Foundation(self.pier, state) for state in soil_states_of(self.pier)[1:]), None)

    def in_case(self, case_id: str) -> "Foundation":
        """In the soil that this case was solved in."""
        return self.liquefied if self.liquefied and in_case(self.pier, case_id) is not self.pier else self

    @cached_property
    def types(self) -> dict[str, Row]:
        """The types of its piles and columns, and of the test piles that gave its soil's m."""
        names = self._built_types | {layer["test_pile_type"] for layer in self.layers} - {None}
        return {row["pile_type"]: row for row in self.pier.shared("pile_types", "pile_type", names)}

    @cached_property
    def sections(self) -> list[Row]:
        return self.pier.shared("pile_sections", "pile_type", self._built_types)

    @property
    def _built_types(self) -> set[str]:
        return {self.pier.record["column_type"], *(pile["pile_type"] for pile in self.pier.piles.values())} - {None}

    @cached_property
    def layers(self) -> list[Row]:
        rows = self.pier.shared("layers", "borehole_id", {pile["borehole_id"] for pile in self.pier.piles.values()})
        return sorted(rows, key=lambda row: (row["borehole_id"], -row["top_elev_m"]))

    @cached_property
    def piles(self) -> dict[str, Row]:
        """The pier's, with their `axis`, their `sides` at their own head and their `stretches` of one size."""
        piles = {}
        for name, pile in self._in_soil.piles.items():
            stretches = []
            for _, alike in groupby(pile["segments"], partial(_size_and_member, pile)):
                first, *_ = segments = list(alike)
                sides = first["diameter_m"], first["width_trans_m"] or first["diameter_m"]
                stretches.append((first["top_m"], segments[-1]["bottom_m"], sides))
            ground = pile["ground_elev_m"]
            own_head = next(row for row in pile["segments"] if row["bottom_m"] > pile["column_m"] + 1e-6)
            piles[name] = pile | {
                "axis": pile_axis(batter_of(pile)).tolist(),
                "round": self.section_at(pile, own_head)["shape"] in ("circle", "pipe"),
                "sides": (own_head["diameter_m"], own_head["width_trans_m"] or own_head["diameter_m"]),
                "stretches": stretches,
                "ground_elev_m": self.pier.record["ground_elev_m"] if ground is None else ground,
            }
        return piles

    def section_at(self, pile: Row, segment: Row) -> Row:
        """The row of `pile_sections` that holds for a segment, or else that of `pile_types`."""
        depth = min((segment["top_m"] + segment["bottom_m"]) / 2, pile["length_m"] - 1e-6)
        name, head, foot = pile["pile_type"], pile["column_m"], pile["length_m"]
        if depth < head:
            name, head, foot = self.pier.record["column_type"], 0.0, head

        def start(row: Row) -> float:
            return foot - row["above_tip_m"] if row["below_head_m"] is None else head + row["below_head_m"]

        begun = [row for row in self.sections if row["pile_type"] == name and start(row) <= depth]
        return max(begun, key=start) if begun else self.types[name]

    def borehole_of(self, pile: Row) -> list[Row]:
        return [layer for layer in self.layers if layer["borehole_id"] == pile["borehole_id"]]

    def layer_of(self, pile: Row, soil: Row) -> Row:
        """The row of `layers` behind one of a pile's `soil_m`."""
        along = pile["free_length_m"] + (soil["top_depth_m"] + soil["bottom_depth_m"]) / 2
        level = self.pier.record["cap_bottom_elev_m"] - along * self.piles[pile["pile_id"]]["axis"][2] - 1e-7
        hole = self.borehole_of(pile)
        return next((layer for layer in hole if layer["bottom_elev_m"] < level), hole[-1])

    @cached_property
    def groups(self) -> Groups:
        return groups_of(self._in_soil)

    @cached_property
    def cap_stiffness(self) -> Floats:
        """Two-way. A run stores the spatial form, whichever it solved."""
        if self.pier.settings["two_way_form"] == "published":
            return without_rounding(cap_stiffness(self.groups, published=True)[0])
        (terms,) = self._in_soil.rows("cap_stiffness")
        return without_rounding(np.reshape([terms[name] for name in STIFFNESS_NAMES], (6, 6)))

    @cached_property
    def envelope(self) -> dict[str, Row]:
        return {row["method"]: row for row in self.pier.rows("pile_envelope")}

    def forces(self, method: str, case_id: str) -> dict[str, Row]:
        return {row["pile_id"]: row for row in self.pier.rows("pile_forces", case_id=case_id, method=method)}

    @cached_property
    def cases(self) -> list[GoverningCase]:
        """Those that give a two-way extreme, and those that close worst where closure is open."""
        envelope, cases = self.envelope["two_way"], dict[str, GoverningCase]()
        for extreme in EXTREMES:
            if extreme in BENDING and envelope[f"{extreme}_{BENDING[extreme]}"] < 1e-9:
                continue
            case_id, pile_id = envelope[f"{extreme}_case"], envelope[f"{extreme}_pile"]
            case, forces = cases.setdefault(case_id, GoverningCase(case_id)), self.forces("two_way", case_id)
            # Piles often tie. One that is worked already then stands for the rest.
            equal = [each for each in case.piles if self._tie(forces[each], forces[pile_id], extreme)]
            case.piles.setdefault(equal[0] if equal else pile_id, []).append(extreme)
        for summary in self.pier.rows("closure_summary"):
            if not summary["closed"]:
                cases.setdefault(summary["worst_case"], GoverningCase(summary["worst_case"])).closes_worst = True
        return list(cases.values())

    def _tie(self, one: Row, other: Row, extreme: str) -> bool:
        if extreme in FORCE_OF:
            return math.isclose(one[FORCE_OF[extreme]], other[FORCE_OF[extreme]], rel_tol=1e-9)
        piles = self.pier.piles[one["pile_id"]], self.pier.piles[other["pile_id"]]
        alike = all(piles[0][name] == piles[1][name] for name in ("rho2_long", "batter_long_deg", "batter_trans_deg"))
        return alike and all(self._tie(one, other, each) for each in ("q_max", "m_max", "shaft_m_max"))

    def ground_flexibility(self, pile: Row) -> dict[str, tuple[float, float, float]]:
        """By plane: (δQQ, δQM, δMM) of the buried shaft."""
        if (beam := _beam(pile)) not in self._flexibilities:
            shaft, tip_rotation = shaft_of(pile, embedded_only=True)
            states = unit_states_at(shaft, tip_rotation, shaft.top[:1])[:, 0].tolist()
            self._flexibilities[beam] = {
                plane: (move[0], move[1], -slope[1]) for plane, (move, slope, *_) in zip(PLANES, states, strict=True)
            }
        return self._flexibilities[beam]

    def profile(self, pile: Row, head_forces: Floats) -> dict[str, Floats]:
        """Along a shaft, for a figure. Its answer to unit forces is solved once for all cases and alike piles."""
        if (beam := _beam(pile)) not in self._unit_states:
            # Closer near the head, where the curves turn.
            depth = pile["length_m"] * np.linspace(0, 1, PROFILE_POINTS) ** 1.6
            solved = depth <= beam_ends(pile)[0][:, None] + 1e-9
            states = unit_states_at(*shaft_of(pile), depth)
            self._unit_states[beam] = depth, np.where(solved[..., None, None], states, 0.0)
        depth, unit_states = self._unit_states[beam]
        move, _, moment, shear = np.einsum("pdsh,ph->spd", unit_states, head_forces[1:5].reshape(2, 2))
        by_plane = {f"move_{plane}_m": values for plane, values in zip(PLANES, move, strict=True)}
        resultants = {"move_m": np.hypot(*move), "m_knm": np.hypot(*moment), "q_kn": np.hypot(*shear)}
        return {"depth_m": depth} | by_plane | resultants


def _size_and_member(pile: Row, segment: Row) -> tuple[object, ...]:
    return segment["diameter_m"], segment["ea_kn"], segment["top_m"] + segment["bottom_m"] < 2 * pile["column_m"]


def _beam(pile: Row) -> tuple[object, ...]:
    names = ("pile_type", "borehole_id", "length_m", "column_m", "free_length_m", "rho2_long")
    return tuple(pile[name] for name in names)
