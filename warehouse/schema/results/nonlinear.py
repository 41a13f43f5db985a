"""Results on p-y springs. Only piers marked `nonlinear` have rows, and only their cases with an equilibrium."""

from pileline.warehouse.schema.columns import Column as C
from pileline.warehouse.schema.columns import Table
from pileline.warehouse.schema.inputs.shared import CASE_ID, PIER, PILE_ID
from pileline.warehouse.schema.results.audit import CLOSURE
from pileline.warehouse.schema.results.groups import CAP_MOVEMENT, CAP_SOIL, PILE_FORCES
from pileline.warehouse.schema.results.shared import METHOD, PILE, per_plane, text

QUANTITIES = ("n_max", "n_min", "q_max", "m_max", "shaft_m_max", "cap_move")


def _without_method(table: Table) -> tuple[C, ...]:
    return tuple(column for column in table.columns if column is not METHOD)


NONLINEAR_FORCES = Table(
    "nonlinear_forces",
    "On p-y springs: one row per pier, case and pile. A case without equilibrium has none.",
    (
        *_without_method(PILE_FORCES),
        C("ground_move_m", "the pile's sideways movement at the ground"),
        C("p_multiplier", "the factor on the pile's p-y curves in this case"),
    ),
)
NONLINEAR_MOVEMENT = Table(
    "nonlinear_movement",
    "On p-y springs: one row per pier and case, at the origin, signed as the loads.",
    (*_without_method(CAP_MOVEMENT), C("rounds", "the secant rounds that it took to settle", "integer")),
)
NONLINEAR_CAP_SOIL = Table(
    "nonlinear_cap_soil", "On p-y springs: the share of the load that the cap itself takes.", _without_method(CAP_SOIL)
)
NONLINEAR_CLOSURE = Table(
    "nonlinear_closure",
    "On p-y springs: one row per pier, case and component, summed anew from the stored forces.",
    _without_method(CLOSURE),
)
NONLINEAR_COMPARISON = Table(
    "nonlinear_comparison",
    "The two-way m-method against p-y springs: one row per pier and quantity, over the cases that have both.",
    (
        *PIER,
        text("quantity", "`n_max`, `n_min`, `q_max` or `m_max` at a head, `shaft_m_max`, or the level `cap_move`"),
        text("unit", "of the two values"),
        C("two_way", "the extreme by the two-way m-method"),
        C("nonlinear", "the extreme on p-y springs"),
        text("case_id", "the case of the extreme on p-y springs"),
        text("pile_id", "its pile; null for the cap"),
        C("diff_pct", "two-way less nonlinear, over nonlinear; for `n_min` the reverse, over the largest size of N"),
        C("understated", "whether `diff_pct` is below minus `audit_tolerance_pct`", "flag"),
        C("cases_understated", "the cases that are so when each is compared alone", "integer"),
    ),
)
NONLINEAR_SUMMARY = Table(
    "nonlinear_summary",
    "One row per solved pier that is marked `nonlinear`.",
    (
        *PIER,
        C("cases_solved", "cases with an equilibrium", "integer"),
        C("cases_failed", "cases without one; `problems` has the cause", "integer"),
        C("closed", "whether every solved case closes; null if there is none", "flag"),
        text("verdict", "`no_equilibrium` if a case has none, else `m_method_understates` or `m_method_covers`"),
        text("worst_quantity", "the quantity of `nonlinear_comparison` that is understated most; null if none is"),
        C("worst_diff_pct", "its `diff_pct`"),
    ),
)
NONLINEAR_CURVE = Table(
    "nonlinear_curve",
    "Load against movement, for the case that moves a pier's piles most: one row per fraction of that case.",
    (
        *PIER,
        CASE_ID,
        C("load_factor", "the factor on all six loads, from 0 to 1"),
        C("h_kn", "the resultant horizontal load"),
        C("move_m", "the cap's level movement on p-y springs"),
        C("two_way_move_m", "the same by the two-way m-method"),
    ),
)
NONLINEAR_PROFILE = Table(
    "nonlinear_profile",
    "In the case of `nonlinear_curve`, the pile with the largest moment: one row per node, as resultants.",
    (
        *PIER,
        CASE_ID,
        PILE_ID,
        C("depth_m", "along the axis, from the head"),
        C("move_m", "the movement normal to the axis"),
        C("m_knm", "the bending moment"),
        C("q_kn", "the shear"),
        C("reaction_kn_m", "p, the soil's push per metre of pile"),
    ),
)
NONLINEAR_PILES = Table(
    "nonlinear_piles",
    "What holds each pile of a `nonlinear` pier besides its p-y springs, and its p-multipliers by direction.",
    (
        *PILE,
        C("rho1", "axial stiffness in kN/m"),
        C("torsion_stiffness", "in kN·m/rad"),
        C("tip_rotation_stiffness", "C0 I0 in kN·m/rad; 0 when free, null when fixed"),
        *per_plane("p_plus_{}", "the p-multiplier under a positive horizontal load"),
        *per_plane("p_minus_{}", "the p-multiplier under a negative horizontal load"),
    ),
)
NONLINEAR_SEGMENTS = Table(
    "nonlinear_segments",
    "The beam on p-y springs: one row per pile, section and layer. What its curve does not use is null.",
    (
        *PILE,
        C("top_m", "along the axis, from the head"),
        C("bottom_m", "likewise"),
        text("py_curve", "the curve; null above the ground"),
        *per_plane("ei_{}_knm2", "the reduced bending stiffness"),
        *per_plane("face_{}_m", "d, the size that faces the movement"),
        C("cover_m", "what `py_from_ground` adds to a curve's z: the soil above the pile's head, along the axis"),
        C("overburden_kpa", "σ at the segment's top"),
        C("overburden_gradient_kpa_m", "its growth per metre of the axis"),
        C("cu_kpa", "cu at the segment's top"),
        C("cu_gradient_kpa_m", "its growth per metre of the axis"),
        C("eps50", "ε50; null in clay where it follows the local cu"),
        C("matlock_j", "Matlock's J"),
        C("phi_deg", "the friction angle"),
        C("py_modulus_kn_m3", "sand's k"),
        C("m_kn_m4", "a linear layer's own m; its spring is (m depth + modulus) width"),
        C("lateral_modulus_kn_m3", "a linear layer's constant modulus"),
        *per_plane("width_{}_m", "k b0"),
        C("liquefaction_factor", "scales p in seismic cases"),
    ),
)

TABLES = (
    NONLINEAR_FORCES,
    NONLINEAR_MOVEMENT,
    NONLINEAR_CAP_SOIL,
    NONLINEAR_CLOSURE,
    NONLINEAR_COMPARISON,
    NONLINEAR_SUMMARY,
    NONLINEAR_CURVE,
    NONLINEAR_PROFILE,
    NONLINEAR_PILES,
    NONLINEAR_SEGMENTS,
)
