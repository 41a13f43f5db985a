"""A stored pier rebuilt as the solvers' arrays."""

import numpy as np

from pileline.reports.pier import Pier, Row, column
from pileline.rules.conventions import CONVENTIONS
from pileline.rules.m_method.axial import torsional_stiffness
from pileline.solvers.group.cap import Groups, cap_soil_stiffness, pile_axis, springs_at_origin
from pileline.solvers.pile.shaft import Shafts
from pileline.solvers.ragged import Floats
from pileline.solvers.ties import first_largest
from pileline.warehouse.schema.inputs.structure import SPRING_TERMS, is_seismic
from pileline.warehouse.schema.results import RESULTS
from pileline.warehouse.schema.results.shared import PLANES


class LiquefiedPier(Pier):
    """A pier whose soil, piles and cap stiffness are those of its seismic cases."""

    def __init__(self, static: Pier) -> None:
        vars(self).update(vars(static))
        vars(self).pop("piles", None)
        self.static = static

    def rows(self, view: str, **equal: str) -> list[Row]:
        return self.static.rows(f"liquefied_{view}" if f"liquefied_{view}" in RESULTS else view, **equal)


def soil_states_of(pier: Pier) -> list[Pier]:
    """The pier in its static soil, then in the liquefied soil if it has seismic cases in such."""
    static = pier.static if isinstance(pier, LiquefiedPier) else pier
    return [static, LiquefiedPier(static)] if static.rows("liquefied_cap_stiffness") else [static]


def in_case(pier: Pier, case_id: str) -> Pier:
    """The pier in the soil that this case was solved in."""
    (case,) = pier.rows("loads", case_id=case_id)
    return soil_states_of(pier)[-1 if is_seismic(case["combination"]) else 0]


def groups_of(pier: Pier) -> Groups:
    piles = list(pier.piles.values())
    cap = ("cap_m_kn_m4", "cap_width_long_m", "cap_width_trans_m")
    m, width_long, width_trans = (np.array([pier.record[name] or 0.0]) for name in cap)
    rho = np.array([np.stack([column(piles, f"rho{n}_{plane}") for n in (2, 3, 4)], axis=-1)[None] for plane in PLANES])
    return Groups(
        column(piles, "x_m")[None],
        column(piles, "z_m")[None],
        np.radians([column(piles, f"batter_{plane}_deg")[None] for plane in PLANES]),
        column(piles, "rho1")[None],
        rho,
        np.array([[torsion_of(pile) for pile in piles]]),
        cap_soil_stiffness(m, np.array([pier.buried]), width_long, width_trans) + springs_of(pier).sum(axis=0),
        np.array([[pile["head"] == "pinned" for pile in piles]]),
        np.array([[roll_of(pier, pile) for pile in piles]]),
    )


def springs_of(pier: Pier) -> Floats:
    """[spring, 6, 6]: each of `cap_springs`, about the cap's origin."""
    springs = pier.rows("cap_springs")
    return springs_at_origin(column(springs, "x_m"), column(springs, "z_m"), spring_terms(springs))


def spring_terms(springs: list[Row]) -> Floats:
    return np.stack([column(springs, name) for name in SPRING_TERMS], axis=1)


def torsion_of(pile: Row) -> float:
    return float(pile["torsion_stiffness"] or torsional_stiffness(pile["rho4_long"], pile["rho4_trans"]))


def by_plane(rows: list[Row], long: str, trans: str) -> Floats:
    """[plane, row]. A blank across the bridge, as in any run of format 1, is the value along it."""
    values = np.stack([column(rows, long), column(rows, trans)])
    return np.where(np.isnan(values), values[0], values)


def beam_ends(pile: Row) -> tuple[Floats, Floats]:
    """By plane, where the solved beam ends and its spring there: 0 when free, infinite when fixed."""
    held_at = pile["axial_length_m"] or pile["length_m"]
    ends = np.array([pile[f"beam_length_{plane}_m"] or held_at for plane in PLANES])
    rotation = by_plane([pile], "tip_rotation_stiffness", "tip_rotation_stiffness_trans")[:, 0]
    return ends, np.where(ends < held_at, 0.0, np.inf if pile["tip"] == "fixed" else rotation)


def shaft_of(pile: Row, embedded_only: bool = False) -> tuple[Shafts, Floats]:
    """The beam that the run solved for a pile, and its tip's spring by plane. A column has no embedded beam."""
    segments = [s for s in pile["segments"] if not embedded_only or s["bottom_m"] > pile["free_length_m"] + 1e-6]
    top = column(segments, "top_m")
    shaft = Shafts.in_soil(
        np.zeros(len(top), dtype=np.intp),
        top,
        column(segments, "bottom_m") - top,
        by_plane(segments, "ei_knm2", "ei_trans_knm2"),
        depth=np.maximum(top - pile["free_length_m"], 0.0),
        m=column(segments, "m_kn_m4"),
        modulus=column(segments, "lateral_modulus_kn_m3"),
        width=by_plane(segments, "plain_width_m", "plain_width_trans_m") * [[pile["k_long"]], [pile["k_trans"]]],
    )
    ends, tip_rotation = beam_ends(pile)
    return shaft.ending_at(ends[:, None]), tip_rotation


def batter_of(pile: Row) -> Floats:
    return np.radians([pile[f"batter_{plane}_deg"] for plane in PLANES])


def roll_of(pier: Pier, pile: Row) -> float:
    return float(CONVENTIONS[pier.settings["conventions"]].roll(batter_of(pile)))


def interaction_pairs(pier: Pier) -> dict[str, Row]:
    """By plane, the pair of piles that decides k under the run's conventions."""
    piles = list(pier.piles.values())
    lean = pile_axis(np.stack([batter_of(pile) for pile in piles], axis=1))[:2]
    position = (np.stack([column(piles, "x_m"), column(piles, "z_m")]) + lean * column(piles, "free_length_m"))[:, None]
    sizes = by_plane(piles, "diameter_m", "width_trans_m")[:, None]
    sizes += np.nan_to_num(column(piles, "rule_diameter_m") - sizes.max(axis=0))
    embedded, conventions = column(piles, "embedded_length_m")[None], CONVENTIONS[pier.settings["conventions"]]
    pairs = {}
    for along, plane in enumerate(PLANES):
        rows = conventions.rows_seen(position[along], position[1 - along], sizes[along], embedded, sizes[1 - along])
        own, other = divmod(int(first_largest(-rows.factors.ravel())), len(piles))
        terms = {"gap": rows.gap, "free_gap": rows.free_gap, "size": rows.size, "embedded": rows.embedded}
        pairs[plane] = {
            "given": pier.record[f"k_{plane}"] is not None,
            "k": piles[0][f"k_{plane}"],
            "piles": f"{piles[own]['pile_id']}, {piles[other]['pile_id']}",
            "n": rows.count[0, own],
            "c": rows.row_factor[0, own, 0],
        } | {name: np.broadcast_to(values, rows.gap.shape)[0, own, other] for name, values in terms.items()}
    return pairs
