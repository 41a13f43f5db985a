"""Close friction piles and the soil between them as one block: its bearing, and its settlement."""

from functools import cached_property

import numpy as np

from pileline.rules import settlement
from pileline.rules.shaft_forces import net_weight
from pileline.rules.sheet import Check, Sheet
from pileline.solvers.pile.states import SAME_DEPTH_M
from pileline.solvers.ragged import Bools, Floats, Ints, sum_before, total
from pileline.tasks.checks import layout
from pileline.tasks.checks.factors import case_factor, takes_bearing
from pileline.tasks.checks.governing import NONE, Places, Ranking, column
from pileline.tasks.checks.site import Site
from pileline.warehouse.schema.results.shared import PLANES

SETTLING_KIND = {"railway": "dead", "highway": "quasi_permanent"}


class Blocks:
    """One per pier, ending at its highest tip. Arrays are [pier] or [plane, pier]."""

    def __init__(self, site: Site, distances: layout.Distances) -> None:
        self.site, piles, first = site, site.set, site.first_piles
        self.sheet = sheet = site.sheet()
        friction = ~site.in_soil.on_rock
        spacing = site.values["block_spacing"].number * piles.sizes.max(axis=0)[piles.at_tip]
        self.applies: Bools = np.logical_or.reduceat(friction & (distances.closest < spacing - SAME_DEPTH_M), first)
        mixed = ~np.logical_and.reduceat(friction, first)
        sheet.lack("rule_for_mixed_bearing", mixed)

        tip_depth = piles.piles["length_m"] * piles.piles["down"]
        self.pile = np.lexsort((tip_depth.round(6), piles.pier))[first]
        self.tip, self.depth = piles.at_tip[self.pile], tip_depth[self.pile]
        self.h = (piles.embedded * piles.piles["down"])[self.pile]
        slopes = layout.slopes(piles)
        centres, half = layout.heads(piles) + slopes * self.depth[piles.pier], piles.sizes[:, piles.at_tip] / 2
        low, high = (
            np.minimum.reduceat(centres - half, first, axis=1),
            np.maximum.reduceat(centres + half, first, axis=1),
        )
        phi = self._mean(sheet, "phi_deg")
        self.centre = (low + high) / 2
        self.size = np.where(mixed, np.nan, high - low + 2 * self.h * np.tan(np.radians(phi) / 4))
        uneven = (tip_depth > self.depth[piles.pier] + SAME_DEPTH_M) | slopes.any(axis=0)
        sheet.where(np.logical_or.reduceat(uneven, first)).cite("uneven_block")
        self.weight = total(piles.pier, net_weight(site.sheet(), site.in_soil))
        sheet.need("unit_weight_kn_m3", self.weight)
        sheet.note(h=self.h, phi=phi, weight=self.weight)
        for plane, name in enumerate(PLANES):
            sheet.note(**{f"outer_{name}": (high - low)[plane], f"size_{name}": self.size[plane]})

    def bearing(self) -> Ranking | None:
        """(V + ΣW) / ab + γ h + M / the section modulus, of both planes."""
        site, of_piers = self.site, self.site.sheet()
        case, pier, sheet = self._cases(takes_bearing(of_piers, site.kind), of_piers)
        if not len(case):
            return None
        gamma, v = self._mean(of_piers, "unit_weight_kn_m3"), site.loads["v_kn"][case]
        area = self.size.prod(axis=0)
        stress = (v + self.weight[pier]) / area[pier] + (gamma * self.h)[pier]
        for plane, name in enumerate(PLANES):
            moment = site.loads[f"m_{name}_knm"][case] - v * self.centre[plane, pier]
            if site.settings.block_moment_at == "tips":
                sheet.cite("block_moment_at_tips")
                moment = moment + site.loads[f"h_{name}_kn"][case] * self.depth[pier]
            modulus = (area * self.size[plane] / 6)[pier]
            stress = stress + np.abs(moment) / modulus
            sheet.note(**{f"m_{name}": moment, f"modulus_{name}": modulus})
        of_piers.note(gamma=gamma)
        sheet.rule("block").note(v=v)
        factor = case_factor(sheet, "block_factor", site.kind[case], site.load_shares["allowed_factor"][case])
        check = Check("block", sheet, np.maximum(stress, 0.0), factor * self._allowed(of_piers, gamma)[pier])
        return Ranking(check, Places(pier, NONE, case, site.kind.codes[case]))

    def settling(self) -> Ranking | None:
        """ψ p Σ ∫ I dz / Es, in mm."""
        site, of_piers = self.site, self.site.sheet()
        case, pier, sheet = self._cases(site.kind.among(SETTLING_KIND[site.settings.code]), of_piers)
        if not len(case):
            return None
        compliance, mean_es = settlement.compliance(of_piers, self.size[0], self.size[1], self._layers_below)
        sigma0, v = self._at_tip(of_piers, "bearing_kpa"), site.loads["v_kn"][case]
        p = np.maximum(v + self.weight[pier], 0.0) / self.size.prod(axis=0)[pier]
        psi = settlement.experience_factor(sheet, mean_es[pier], p, sigma0[pier])
        share = np.nan_to_num(site.piers["post_track_share"][pier], nan=1.0)
        sheet.note(v=v, p=p, psi=psi, sigma0=sigma0[pier], post_track_share=share)
        if site.railway:
            track = settlement.track_class(site.settings.track, site.settings.speed_kmh)
            allowed = sheet.rule("rail_settlement").by("settlement_limit_mm", track)
        else:
            span = np.maximum(sheet.need("span_m", site.piers["span_m"][pier]), sheet["least_span_m"])
            factor = sheet["settlement_limit_factor"]
            sheet.rule("road_settlement").note(span=span, limit_factor=factor)
            allowed = factor * np.sqrt(span)
        check = Check("settlement", sheet, 1000 * share * psi * p * compliance[pier], allowed)
        return Ranking(check, Places(pier, NONE, case, site.kind.codes[case]))

    def _cases(self, of_kind: Bools, of_piers: Sheet) -> tuple[Ints, Ints, Sheet]:
        case = column(np.flatnonzero(of_kind & self.applies[self.site.pier_of_case]))
        pier, sheet = self.site.pier_of_case[case], self.site.sheet()
        sheet.include(self.sheet, pier)
        sheet.include(of_piers, pier)
        return case, pier, sheet

    def _allowed(self, sheet: Sheet, gamma: Floats) -> Floats:
        """σ0 + k1 γtip (b − 2) + k2 γ (h − 3)."""
        piles, embedded = self.site.in_soil, self.site.set.embedded[self.pile]
        sigma0, k1, k2 = (self._at_tip(sheet, name) for name in ("bearing_kpa", "k1", "k2"))
        buoyancy = piles.buoyancy(sheet, self.pile, embedded)
        submerged = piles.pervious[self.pile] & (piles.water_depth[self.pile] <= embedded + SAME_DEPTH_M)
        gamma_tip = self._at_tip(sheet, "unit_weight_kn_m3") - submerged * sheet.where(submerged)["water_weight_kn_m3"]
        gamma, gamma_tip, b = np.maximum(gamma - buoyancy, 0.0), np.maximum(gamma_tip, 0.0), self.size.min(axis=0)
        b = np.maximum(b, sheet.where(b < sheet.values["block_least_width_m"].number)["block_least_width_m"])
        b = np.minimum(b, sheet.where(b > sheet.values["block_most_width_m"].number)["block_most_width_m"])
        h = self.h
        if not self.site.railway:
            sheet.cite("block_stress")
            h = np.minimum(h, sheet["block_most_depth_ratio"] * b)
        sheet.note(sigma0=sigma0, k1=k1, k2=k2, gamma_tip=gamma_tip, gamma_allowed=gamma, b=b, h_allowed=h)
        return sigma0 + k1 * gamma_tip * (b - 2) + k2 * gamma * np.maximum(h - 3, 0.0)

    @cached_property
    def _layers_below(self) -> settlement.LayersBelow:
        site, chosen = self.site, np.flatnonzero(self.applies)
        owner, layer = site.layers_from_tip(self.pile[chosen])
        level = site.tip_elevation[self.pile[chosen]][owner]
        top, bottom = (level - site.boreholes[name][layer] for name in ("top_elev_m", "bottom_elev_m"))
        # What lies under a gap in the borehole is not known to follow.
        gap = (np.diff(owner, prepend=NONE) == 0) & (np.abs(top - np.roll(bottom, 1)) > 1000 * SAME_DEPTH_M)
        kept = (bottom > SAME_DEPTH_M) & ~gap & (sum_before(owner, gap.astype(float)) == 0)
        es, rock = site.boreholes["es_kpa"][layer[kept]], site.boreholes["rock"][layer[kept]]
        return settlement.LayersBelow(chosen[owner[kept]], np.maximum(top[kept], 0.0), bottom[kept], es, rock)

    def _mean(self, sheet: Sheet, name: str) -> Floats:
        return self.site.in_soil.mean(sheet, name, self.tip, self.site.set.embedded[self.pile])

    def _at_tip(self, sheet: Sheet, name: str) -> Floats:
        return sheet.need(name, self.site.in_soil.soil[name][self.tip])
