"""A generated line with one pier for each way in which a book's steps can differ."""

from projects import Project

BARS = {"bar_count": 22, "bar_diameter_mm": 22, "bar_grade": "HRB400", "bar_inset_mm": 80, "material": "C30"}
SOIL = {"unit_weight_kn_m3": 19, "effective_weight_kn_m3": 9, "skin_friction_kpa": 55, "cohesion_kpa": 20}
SOIL |= {"bearing_kpa": 250, "k1": 1, "k2": 2.5, "es_kpa": 2e4, "tip_resistance_kpa": 3000, "downdrag_factor": 0.3}
ROCK = {"m_kn_m4": None, "rock_strength_kpa": 12e3, "rock_state": "intact"}
KINDS = {
    "railway": ("dead", "main", "additional", "seismic"),
    "highway": ("quasi_permanent", "frequent", "basic", "seismic"),
}
LOADS = (
    {"v_kn": 9000},
    {"v_kn": 10000, "h_long_kn": 300, "m_long_knm": 2500, "h_trans_kn": -120, "m_trans_knm": 900, "dead_share": 0.3},
    {"v_kn": 8000, "h_long_kn": -900, "h_trans_kn": 600, "m_trans_knm": 7000, "torque_knm": 400},
    {"v_kn": 6000, "h_long_kn": 2500, "m_long_knm": 16000, "h_trans_kn": 500},
)
CAP = {"size_trans_m": 8.4, "shaft_long_m": 1.5, "material": "C30", "bar_grade": "HRB400", "bar_diameter_mm": 25}
CAP |= {"bar_spacing_long_mm": 100, "bar_spacing_trans_mm": 150, "bar_height_mm": 120}
CORNERS = [(x, z) for x in (-1.8, 1.8) for z in (-2.0, 2.0)]


def every_kind(code="railway", only=()):
    project, kinds = Project(), KINDS[code]
    bored = {"shape": "circle", "diameter_m": 1.2, "bearing": "bored_friction"} | BARS
    project["pile_types"][0] |= BARS | {"hole_diameter_m": 1.25, "tip_factor": 0.7, "lambda_factor": 0.8}
    project["pile_types"][1] |= BARS
    project.extend(
        "pile_types",
        bored | {"pile_type": "pinned", "head": "pinned", "tip": "free", "calc_width_m": 2.1},
        bored | {"pile_type": "stepped", "diameter_m": 1.5},
        bored | {"pile_type": "slender", "diameter_m": 0.6, "bar_count": 10, "buckling_length_m": 11},
        {
            "pile_type": "wall",
            "shape": "rectangle",
            "diameter_m": 0.8,
            "width_trans_m": 2.2,
            "e_kpa": 3e7,
            "bearing": "bored_friction",
        },
    )
    hoops = {"stirrup_diameter_mm": 12, "stirrup_spacing_mm": 100, "stirrup_grade": "HRB400"}
    project.extend("pile_types", bored | hoops | {"pile_type": "hooped", "tip_factor": 0.7})
    project.extend(
        "caps",
        CAP | {"cap_id": "deep", "size_long_m": 8.2, "thickness_m": 2.5, "shaft_trans_m": 2},
        CAP | {"cap_id": "thin", "size_long_m": 10, "thickness_m": 1.4, "shaft_trans_m": 7},
    )
    project.extend(
        "pile_sections",
        *({"pile_type": "stepped", "below_head_m": at, "diameter_m": d} for at, d in ((2, 1.4), (9, 1.2))),
    )

    def add(
        name,
        pile=None,
        layers=({"bottom_elev_m": -4}, {"top_elev_m": -4, "m_kn_m4": 2e4}),
        loads=LOADS,
        piles=None,
        **pier,
    ):
        if only and name not in only:
            return
        rows = piles or [{"x_m": x, "z_m": z} for x, z in CORNERS]
        cases = [
            load | {"combination": kind, "dead_share": load.get("dead_share", 0), "long_term_share": 0.8}
            for load, kind in zip(loads, kinds, strict=True)
        ]
        top = {"span_m": 32, "pier_height_m": 9, "shaft_stiffness_kn_m": 4e5, "chainage": 32 * len(project["piers"])}
        project.add(name, [row | (pile or {}) for row in rows], [SOIL | layer for layer in layers], cases, **top | pier)

    on_rock = ({"bottom_elev_m": -9}, ROCK | {"top_elev_m": -9})
    leaning = [
        {"x_m": x, "z_m": z, "batter_long_deg": 7.1250163489 * x / 1.8, "batter_trans_deg": 2 * z} for x, z in CORNERS
    ]
    add("plain", water_elev_m=-3, neutral_depth_m=6, m_rule="gamma")
    add("buried", cap_bottom_elev_m=-2.5, cap_m_kn_m4=8000, cap_width_long_m=7, cap_width_trans_m=6, k_long=0.8)
    add("battered", {"pile_type": "steel"}, piles=leaning[:3], cap_bottom_elev_m=5, m_rule="layered")
    add("stepped", {"pile_type": "stepped"}, cap_bottom_elev_m=4)
    add("pinned", {"pile_type": "pinned"}, cap_bottom_elev_m=1)
    add("wall", {"pile_type": "wall"}, cap_bottom_elev_m=2)
    add("short", {"length_m": 5}, layers=({"m_kn_m4": 4000, "m0_kn_m4": 9000},))
    add("socket", {"pile_type": "socket", "length_m": 13}, on_rock)
    add("on rock", {"pile_type": "square", "length_m": 9.2}, on_rock)
    add("column", {"pile_type": "socket", "length_m": 8}, (ROCK,), cap_bottom_elev_m=8)
    cavity = (
        {"bottom_elev_m": -9},
        ROCK | {"top_elev_m": -9, "bottom_elev_m": -17},
        {"top_elev_m": -17, "bottom_elev_m": -19, "m_kn_m4": 0},
        ROCK | {"top_elev_m": -19},
    )
    add("cavity", {"pile_type": "socket", "length_m": 12}, cavity)
    add("constant", layers=({"m_kn_m4": None, "m_source": "constant", "lateral_modulus_kn_m3": 3e4},))
    add("liquefied", layers=({"bottom_elev_m": -3, "liquefaction_factor": 1 / 3}, {"top_elev_m": -3}))
    uneven = [{"x_m": x, "z_m": z, "ground_elev_m": -1 - x / 2, "length_m": 30 + z} for x, z in CORNERS]
    add("sloping", piles=[uneven[0] | {"rho1_kn_m": 4e5}, *uneven[1:]])
    add("springs")
    if not only:
        project.extend("cap_springs", {"pier_id": "springs", "x_m": 1, "z_m": 2, "k_v_kn_m": 2e5, "k_long_kn_m": 3e4})
    add("raised", loads=[load | {"height_m": 2.5} for load in LOADS])
    add(
        "pulled",
        loads=[
            {"v_kn": -900, "h_long_kn": 10},
            {"v_kn": -3000, "h_long_kn": 50},
            {"v_kn": 0, "h_long_kn": 300},
            {"v_kn": -4000, "h_trans_kn": 900},
        ],
    )
    add("driven", {"pile_type": "steel"}, piles=[{}, {"x_m": 3.5}])
    add("bent", piles=[{}], loads=[{"v_kn": 0, "h_long_kn": 150}] * 4)
    add(
        "buckled",
        {"pile_type": "slender"},
        piles=[{"x_m": x, "z_m": z} for x, z in CORNERS],
        cap_bottom_elev_m=3,
        top_held=True,
        loads=[load | {"v_kn": 3 * load["v_kn"]} for load in LOADS],
    )
    add("swayed", {"pile_type": "slender"}, piles=[{}], cap_bottom_elev_m=3)
    add("swaying", piles=[{"z_m": -3}, {"z_m": 3}], cap_bottom_elev_m=4, shaft_move_trans_mm=2, top_held="trans")
    add(
        "lifted",
        piles=[{"z_m": -3}, {"z_m": 3}],
        cap_bottom_elev_m=4,
        loads=[{"v_kn": 5000, "m_trans_knm": 30_000}] * 4,
    )
    mud = {"name": "mud", "bearing_kpa": 60, "k2": 0.5}
    skew = [{"x_m": 0.8 * x - 0.6 * z, "z_m": 0.6 * x + 0.8 * z} for x, z in CORNERS]
    add("over mud", piles=skew, layers=({"bottom_elev_m": -32}, mud | {"top_elev_m": -32}), water_elev_m=-2)
    add("slab", {"pile_type": "socket", "length_m": 12}, (*cavity[:2], mud | {"top_elev_m": -17}))
    add("in soil", {"pile_type": "socket"})
    add("apart", piles=[{"x_m": -7}, {"x_m": 7}])
    add("on springs", layers=({"py_curve": "api_sand", "phi_deg": 32},), nonlinear=True)
    nine = [{"x_m": x, "z_m": z, "pile_type": "hooped"} for x in (-3, 0, 3) for z in (-3, 0, 3)]
    add("capped", piles=nine, cap_id="deep", loads=[load | {"h_long_kn": 7000} for load in LOADS])
    add("thin cap", piles=[pile | {"x_m": pile["x_m"] + 0.4} for pile in nine], cap_id="thin")
    for row in project["loads"]:
        row.setdefault("height_m", 0)
    return project
