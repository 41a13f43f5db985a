"""The numbers of JTG 3363 and JTG 3362, to be read against the printed codes."""

from pileline.rules.marks import Values, confirmed, from_memory, second_hand
from pileline.rules.shared_tables import BUCKLING_FACTORS, GRADES, SHARED, SLENDERNESS, SPACINGS

# The code allows 1.25 in a frequent case too, unless it holds permanent and traffic loads alone.
FACTORS = {"frequent": from_memory(1), "accidental": from_memory(1.25), "seismic": from_memory(1.25)}

HIGHWAY: Values = SHARED | {
    # Axial capacity
    "lambda_factor": {  # by l / d
        "pervious": from_memory((0.7, 0.85), at=(20, 25)),
        "impervious": from_memory((0.65, 0.72), at=(20, 25)),
    },
    "tip_limit_kpa": {
        "silty_sand": from_memory(1000),
        "fine_sand": from_memory(1150),
        "medium_sand": from_memory(1450),
        "coarse_sand": from_memory(1450),
        "gravel": from_memory(2750),
        "cobbles": from_memory(2750),
        "dense_cobbles": from_memory(2750),
        "boulders": from_memory(2750),
    },
    "socket_c1": {"intact": confirmed(0.6), "fractured": confirmed(0.5), "broken": confirmed(0.4)},
    "socket_c2": {"intact": confirmed(0.05), "fractured": confirmed(0.04), "broken": confirmed(0.03)},
    "drilled_factor": confirmed(0.8),
    "weathered_factor": confirmed(0.75),
    "short_socket_factor": confirmed(0.75),
    "cover_friction_factor": confirmed((1, 0.8, 0.5, 0.2), at=(2, 15, 30, 60)),  # ζ by R in MPa
    "driven_safety": from_memory(2),
    "uplift_factor": confirmed(0.3),
    "pull_allowed_share": {},
    "downdrag_sum": confirmed(),
    # Factors on the allowed values
    "friction_factor": FACTORS,
    "rock_factor": FACTORS,
    "block_factor": FACTORS,
    # Soil beside the shaft, block and settlement
    "side_resistance_factor": from_memory(4),
    "block_stress": from_memory(),
    "block_most_depth_ratio": from_memory(4),
    "settlement_limit_factor": from_memory(20),  # mm per √(span in m), as in the older JTJ 024
    "least_span_m": from_memory(25),
    "difference_span_share": from_memory(0.002),
    # The round section
    "buckling_factor": confirmed(BUCKLING_FACTORS, at=SLENDERNESS),
    "fcd_mpa": dict(zip(GRADES, map(confirmed, (11.5, 13.8, 16.1, 18.4, 20.5, 22.4)), strict=True)),
    "fsd_mpa": {"HPB300": confirmed(250), "HRB400": confirmed(330)},
    "crack_bond": {"ribbed": confirmed(1), "plain": confirmed(1.4)},
    # The web copy of JTG 3362 has 0.30, 1.4 and 0 for these.
    "crack_terms": {"constant": confirmed(0.36), "per_ratio": confirmed(1.7), "offset": confirmed(0.1)},
    "crack_limit_mm": {
        "general": confirmed(0.2),
        "chloride": confirmed(0.15),
        "chemical": confirmed(0.15),
        "salt": confirmed(0.1),
    },
    # Detailing
    "spacing": {name: second_hand(factor) for name, factor in SPACINGS.items()},
}
