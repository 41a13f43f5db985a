"""The numbers of TB 10093 and TB 10092, to be read against the printed codes."""

from pileline.rules.marks import Values, confirmed, from_memory, second_hand
from pileline.rules.shared_tables import BUCKLING_FACTORS, GRADES, SHARED, SLENDERNESS, SPACINGS

# E of concrete, for `material`. The highway's are those of `materials`.
MODULI_KPA = dict(zip(GRADES, (30e6, 32e6, 33e6, 34e6, 34.5e6, 35.5e6), strict=True))
SPANS_M = (12, 16, 20, 24, 32, 40, 48)

RAILWAY: Values = SHARED | {
    # Axial capacity
    "no_negative_depth": second_hand(),
    "k2_deep_share": from_memory(0.5),
    "k2_deep_clay": from_memory(1),
    "tip_factor": second_hand((0.7, 0.5, 0.4, 0.3), at=(5, 10, 25, 50)),  # m0 by h / d
    "socket_c1": {"intact": from_memory(0.5), "fractured": confirmed(0.4), "broken": from_memory(0.3)},
    "socket_c2": {"intact": from_memory(0.04), "fractured": confirmed(0.03), "broken": from_memory(0.02)},
    "short_socket_factor": second_hand(0.7),
    "rock_tip_factor": {"intact": second_hand(0.45), "fractured": second_hand(0.3), "broken": second_hand(0.3)},
    "driven_safety": second_hand(2),
    "uplift_factor": second_hand(0.3),
    "pull_allowed_share": {"dead": from_memory(0), "main": from_memory(0)},
    "downdrag_sum": from_memory(),
    # Factors on the allowed values
    "friction_factor": {
        "dead": confirmed(1),
        "main": confirmed(1),
        "additional": confirmed(1.2),
        "special": from_memory(1.3),
        "seismic": confirmed(1.3),
    },
    "rock_factor": {
        "dead": confirmed(1),
        "main": confirmed(1),
        "additional": confirmed(1.2),
        "special": from_memory(1.4),
        "seismic": confirmed(1.5),
    },
    "block_factor": {
        "dead": confirmed(1),
        "main": confirmed(1),
        "additional": confirmed(1.2),
        "special": confirmed(1.3),
        "seismic": confirmed(1.3),
    },
    "concrete_factor": {
        "dead": confirmed(1),
        "main": confirmed(1),
        "additional": confirmed(1.3),
        "special": from_memory(1.5),
        "seismic": confirmed(1.5),
    },
    # Settlement after track laying. Ballasted track goes by speed: from 250 km/h, between, and up to 160.
    "settlement_limit_mm": {
        "ballastless": second_hand(20),
        "fast": from_memory(30),
        "medium": from_memory(50),
        "slow": from_memory(80),
    },
    "difference_limit_mm": {
        "ballastless": second_hand(5),
        "fast": from_memory(15),
        "medium": from_memory(20),
        "slow": from_memory(40),
    },
    # The pier's top
    "top_movement_factor": confirmed(5),
    "least_span_m": from_memory(24),
    "shaft_bending": from_memory(),
    "line_stiffness_sum": from_memory(),
    "least_stiffness_kn_cm": {
        "double": from_memory((100, 160, 190, 270, 350, 550, 720), at=SPANS_M),
        "single": from_memory((60, 100, 120, 170, 220, 340, 450), at=SPANS_M),
    },
    "abutment_stiffness_kn_cm": {"double": from_memory(3000), "single": from_memory(1500)},
    # The round section
    "buckling_factor": from_memory(BUCKLING_FACTORS, at=SLENDERNESS),
    "buckling_safety": {"main": confirmed(2), "other": confirmed(1.6)},
    "modular_ratio": {"below_C40": confirmed(10), "from_C40": from_memory(8)},
    "fc_mpa": {
        "C25": second_hand(17),
        "C30": confirmed(20),
        "C35": second_hand(23.5),
        "C40": second_hand(27),
        "C45": second_hand(30),
        "C50": second_hand(33.5),
    },
    "bending_safety": {"C30": confirmed(2), "other": from_memory(2)},
    "centric_safety": {"C30": confirmed(2.5), "other": from_memory(2.5)},
    "fy_mpa": {"Q235": confirmed(235), "HPB300": confirmed(300), "HRB400": confirmed(400)},
    "bar_allowed_mpa": {
        "Q235_main": from_memory(130),
        "Q235_additional": confirmed(160),
        "Q235_special": confirmed(195),
        "HPB300_main": from_memory(160),
        "HPB300_additional": from_memory(210),
        "HPB300_special": from_memory(240),
        "HRB400_main": from_memory(210),
        "HRB400_additional": from_memory(270),
        "HRB400_special": from_memory(315),
    },
    "crack_formula": from_memory(),
    "crack_bond": {"ribbed": from_memory(0.8), "plain": from_memory(1)},
    "crack_live_factor": {"ribbed": from_memory(0.3), "plain": from_memory(0.5)},
    "crack_dead_factor": from_memory(0.5),
    "crack_most_edge_ratio": from_memory(1.2),
    "crack_spacing": {"base": from_memory(100), "constant": from_memory(4), "per_bar": from_memory(0.2)},
    "crack_limit_mm": {"additional": from_memory(0.24), "other": from_memory(0.2)},
    # Detailing
    "spacing": {name: from_memory(factor) for name, factor in SPACINGS.items()},
}
