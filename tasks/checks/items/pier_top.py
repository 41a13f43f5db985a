"""The railway's checks of the pier's top, along the bridge."""

import numpy as np

from pileline.rules.sheet import Check
from pileline.rules.words import Words
from pileline.tasks.checks.forces import Forces
from pileline.tasks.checks.governing import NONE, Places, Ranking, column

MOVEMENT_KINDS = ("main", "additional")
SWAY, ROTATION = 1, 2  # among the cap's freedoms, and its loads


def top_movement(forces: Forces) -> Ranking:
    """Cap sway + rotation × height + the shaft's own bending, at most 5 √L mm."""
    site, loads = forces.site, forces.batch.loads
    sheet = site.sheet().rule("top_movement")
    height, span, given, stiffness = (
        site.piers[name][forces.pier] for name in ("pier_height_m", "span_m", "shaft_move_mm", "shaft_stiffness_kn_m")
    )
    sway, rotation = (forces.flexibility[:, [freedom]] @ loads for freedom in (SWAY, ROTATION))
    from_stiffness = sheet.where(np.isnan(given) & ~np.isnan(stiffness))
    from_stiffness.cite("shaft_bending")
    from_stiffness.note(h_long=loads[:, [SWAY]], shaft_stiffness=stiffness)
    shaft = sheet.need("shaft_move_mm", np.where(np.isnan(given), 1000 * np.abs(loads[:, [SWAY]]) / stiffness, given))
    short = span < sheet.values["least_span_m"].number
    span, factor = (
        np.maximum(sheet.need("span_m", span), sheet.where(short)["least_span_m"]),
        sheet["top_movement_factor"],
    )
    sheet.note(
        sway_mm=1000 * sway, rotation_rad=rotation, height=height, shaft_mm=shaft, span=span, limit_factor=factor
    )
    # Without the shaft's share, the foundation's alone can still fail.
    demand = 1000 * np.abs(sway + rotation * sheet.need("pier_height_m", height)) + np.nan_to_num(shaft)
    check = Check("top_movement", sheet, demand, factor * np.sqrt(span), forces.kind.among(*MOVEMENT_KINDS))
    return Ranking(check, Places(forces.pier, NONE, forces.case, forces.kind.codes))


def line_stiffness(forces: Forces) -> Ranking:
    """1 / (the top's movement on a rigid shaft under a unit force there + the shaft's flexibility), in kN/cm."""
    site = forces.site
    sheet = site.sheet().rule("line_stiffness")
    sheet.cite("line_stiffness_sum")
    height, span, shaft, abutment = (
        site.piers[name][forces.pier] for name in ("pier_height_m", "span_m", "shaft_stiffness_kn_m", "abutment")
    )
    hh, hm, mm = (
        column(forces.flexibility[:, i, j]) for i, j in ((SWAY, SWAY), (SWAY, ROTATION), (ROTATION, ROTATION))
    )
    foundation = hh + 2 * hm * height + mm * sheet.need("pier_height_m", height) ** 2
    # Without the shaft's flexibility this is an upper bound, which can only fail.
    stiffness = 0.01 / (foundation + np.nan_to_num(1 / sheet.need("shaft_stiffness_kn_m", shaft)))
    tracks, of_piers = Words.one("double" if site.settings.tracks == 2 else "single"), sheet.where(~abutment)
    longest = sheet.values[f"least_stiffness_kn_cm_{tracks.names[0]}"].at[-1]
    of_piers.lack("rule_for_span", of_piers.need("span_m", span) > longest)
    least = np.where(
        abutment,
        sheet.where(abutment).by("abutment_stiffness_kn_cm", tracks),
        of_piers.by("least_stiffness_kn_cm", tracks, span),
    )
    of_piers.note(span=span)
    sheet.note(delta_hh=hh, delta_hm=hm, delta_mm=mm, height=height)
    sheet.note(foundation_flexibility=foundation, shaft_stiffness=shaft)
    return Ranking(Check("line_stiffness", sheet, least, stiffness), Places(forces.pier))
