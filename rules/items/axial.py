"""Each pile's load against what the ground allows.

    N + W + downdrag ≤ the case's factor × the allowed load

The allowed load is that of a [bored](#bored_pile) or a [driven](#driven_pile) pile, or of one [on rock](#pile_on_rock).
A pier marked `nonlinear` takes the larger N of its two solutions.

Step: the tip's values change at a layer's boundary. [`tip_layer`](#tip_layer) guards against that.
"""

from typing import NamedTuple

import numpy as np

from pileline.catalogue import Text
from pileline.rules.item import Item
from pileline.rules.kinds import BEARING
from pileline.rules.printer import Printer
from pileline.rules.shared import bored_pile, driven_pile, pile_on_rock
from pileline.rules.shared.factors import case_factor
from pileline.rules.shared.friction import downdrag, print_downdrag
from pileline.rules.shared.weights import net_weight, print_net_weight
from pileline.rules.site.forces import Forces
from pileline.rules.site.piles import PilesInSoil, Tips
from pileline.rules.site.site import Site, worked_once
from pileline.rules.worksheet import Check, Worksheet
from pileline.solvers.ragged import Floats

# By `checks.rule`: the allowed load, and its working.
FORMULAS = {
    "rail_bored": (bored_pile.railway, bored_pile.print_railway),
    "road_bored": (bored_pile.highway, bored_pile.print_highway),
    "driven": (driven_pile.driven, driven_pile.print_driven),
    "rail_on_rock": (pile_on_rock.railway_driven, pile_on_rock.print_railway_driven),
    "rail_socketed": (pile_on_rock.railway_drilled, pile_on_rock.print_railway_drilled),
    "road_rock": (pile_on_rock.highway, pile_on_rock.print_highway),
}


class Capacity(NamedTuple):
    """[pile], in kN; NaN where input is missing."""

    allowed: Floats  # before the case's factor
    carried: Floats  # beside the force at the head: the pile's weight, and downdrag
    sheet: Worksheet


def allowed_load(sheet: Worksheet, piles: PilesInSoil, tips: Tips) -> Floats:
    bored, rammed = piles.bearing.among("bored_friction"), pile_on_rock.is_driven_onto_rock(piles)
    railway = {"rail_bored": bored, "rail_on_rock": rammed, "rail_socketed": piles.on_rock & ~rammed}
    taken = railway if sheet.code == "railway" else {"road_bored": bored, "road_rock": piles.on_rock}
    found = np.full(len(piles), np.nan)
    for rule, chosen in (taken | {"driven": piles.bearing.among("driven_friction")}).items():
        if chosen.any():
            found[chosen] = FORMULAS[rule][0](sheet.rule(rule, chosen), piles, tips)[chosen]
    sheet.note(capacity=found)
    return found


def capacity_on(site: Site, tips: Tips) -> Capacity:
    sheet, piles = site.sheet(), site.piles
    return Capacity(allowed_load(sheet, piles, tips), net_weight(sheet, piles) + downdrag(sheet, piles), sheet)


@worked_once
def capacity(site: Site) -> Capacity:
    return capacity_on(site, site.piles.tips)


def against(forces: Forces, found: Capacity) -> Check:
    site, pile = forces.site, forces.pile
    sheet, on_rock = site.sheet(), site.piles.on_rock[pile]
    sheet.include(found.sheet, pile)
    n, places = forces.worst_axial(1)
    sheet.note(n=n)
    given, factor = site.loads["allowed_factor"][forces.case], np.array(np.nan)
    for name, chosen in (("friction_factor", ~on_rock), ("rock_factor", on_rock)):
        if chosen.any():
            of_cases = site.sheet()
            own = case_factor(of_cases, name, forces.kind, given)
            factor = own if chosen.all() else np.where(chosen, own, factor)
            sheet.where(chosen).include(of_cases)
    demand = np.maximum(n + found.carried[pile], 0.0)
    return Check(sheet, demand, found.allowed[pile] * factor, places)


def working(page: Printer) -> None:
    page.work(f"R_a = {FORMULAS[page.check['rule']][1](page)}", "capacity")
    print_net_weight(page)
    page.take(N_i="n", gamma_R="factor")
    load = "N_i + W" + print_downdrag(page)
    page.demand(f"P = {load}" if page.check["demand"] else f"P = max({load}, 0)")
    page.allowed("P_allowed = gamma_R * R_a")


ITEM = Item(
    name="axial",
    title=Text("axial capacity", "单桩轴向承载力"),
    unit="kN",
    kinds=BEARING,
    needs={"railway": ("dead", "main", "additional"), "highway": ("frequent",)},
    early=True,
    on_forces=lambda forces: against(forces, capacity(forces.site)),
    working=working,
)
