"""The numbers of the design checks that both codes share, to be read against the printed codes.

`docs/checks.md` gives the formulas, and `catalogue/code_values.toml` says what each name means.
"""

from pileline.rules.marks import Values, confirmed, from_memory, second_hand

GRADES = ("C25", "C30", "C35", "C40", "C45", "C50")
SLENDERNESS = (7, 8.5, 10.5, 12, 14, 15.5, 17, 19)  # lc / d
BUCKLING_FACTORS = (1, 0.98, 0.95, 0.92, 0.87, 0.81, 0.75, 0.70)
MEAN_ES_MPA = (2.5, 4, 7, 15, 20)

SHARED: Values = {
    # Weights
    "concrete_weight_kn_m3": confirmed(25),
    "steel_weight_kn_m3": confirmed(78.5),
    "water_weight_kn_m3": from_memory(10),
    # Pull and downdrag
    "downdrag_limit_share": from_memory(1),
    # Soil beside the shaft
    "side_place": from_memory(),
    "side_depth_share": from_memory(1 / 3),
    "rigid_alpha_h": from_memory(2.5),
    "side_factor": from_memory(1),
    "side_dead_factor": from_memory((0.8, 0.5), at=(2.5, 4)),
    "dead_share": from_memory(0),
    # The block
    "block_spacing": second_hand(6),
    "uneven_block": from_memory(),
    "block_moment_at_tips": second_hand(),
    "block_least_width_m": from_memory(2),
    "block_most_width_m": from_memory(10),
    # Settlement
    "settlement_sum": from_memory(),
    "settlement_step_m": from_memory((0.3, 0.6, 0.8, 1), at=(2, 4, 8, 1000)),  # up to each width; not interpolated
    "settlement_last_share": from_memory(0.025),
    "psi_loaded": from_memory((1.4, 1.3, 1, 0.4, 0.2), at=MEAN_ES_MPA),
    "psi_light": from_memory((1.1, 1, 0.7, 0.4, 0.2), at=MEAN_ES_MPA),
    "psi_light_share": from_memory(0.75),
    # The round section
    "buckling_length_factor": {"group": from_memory(0.5), "row": from_memory(0.7), "pinned": from_memory(0.7)},
    "fixity_alpha_h": from_memory(4),
    "bar_modulus_mpa": {"Q235": confirmed(2.1e5), "HPB300": confirmed(2.1e5), "HRB400": confirmed(2e5)},
    "least_steel_pct": {"below_C50": confirmed(0.5), "from_C50": confirmed(0.6)},
    "least_bar_count": from_memory(8),
    "bars_beyond_m": from_memory(2),
    # Detailing
    "least_socket_m": from_memory(0.5),
    "socket_constant": from_memory(0.0655),
    "socket_beta": from_memory(0.5),
    "roof_factor": from_memory(3),
    "least_roof_m": from_memory(5),
}
# In diameters, between centres.
SPACINGS = {"bored": 2.5, "rock": 2, "driven_tips": 3, "vibrated_tips": 4, "driven_cap": 1.5}
