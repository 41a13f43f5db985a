"""Step: the trials that the search has asked of a chunk."""

import numpy as np
import pyarrow as pa

from pileline.rules.items import ITEMS
from pileline.rules.items.axial import capacity as capacity_of
from pileline.rules.items.socket import sockets
from pileline.rules.kinds import EVERY
from pileline.rules.shared.factors import case_factor
from pileline.rules.shared.pile_on_rock import is_driven_onto_rock
from pileline.rules.site.site import Site
from pileline.solvers.ragged import Bools, Floats, Ints, first_rows, last_rows, total
from pileline.tasks.checks.rows import check_rows
from pileline.tasks.checks.site import code_of, kinds_of, site_of
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.chunk.frames import Frame
from pileline.tasks.chunk.pile_set import PileSet
from pileline.tasks.design.trial_chunk import TrialChunk, Variants
from pileline.tasks.design.trials import AXIAL, OF_SECTION, Outcomes, Stage
from pileline.tasks.nonlinear.solving import solve_marked
from pileline.tasks.piles.derive_m import derive_m
from pileline.tasks.piles.single_piles import solve_single_piles
from pileline.warehouse.schema.inputs import INPUTS
from pileline.warehouse.schema.results.checks import LARGEST_RATIO, REACH

WANTED, OUTCOMES = "wanted_trials", "trial_outcomes"
OF_TRIAL = ("variant", "shorter_by", "bars")
GROUND_ITEMS = [name for name, item in ITEMS.items() if item.early]
# What a check may lack.
DEPTH = {"deeper_borehole"}
OF_GROUND = DEPTH | set(INPUTS["layers"].names)
CASES = {f"{kind}_case" for kinds in EVERY.values() for kind in kinds}
# The trials of one batch hold about this many piles, which bounds a task's memory.
PILES_AT_A_TIME = {Stage.STATICS: 20_000, Stage.GROUND: 6_000, Stage.WHOLE: 4_000}
CASES_PER_PILE = 30
# Keeps a bound below the ratio that it bounds, whatever the rounding.
SAFE_SIDE = 1 - 1e-9


def judge_trials(chunk: Chunk) -> Chunk:
    wanted = chunk.read(WANTED)
    outcomes = Outcomes.blank(Stage.STATICS, np.zeros(len(wanted)))
    for stage in map(Stage, np.unique(wanted["stage"])):
        variants = Variants(chunk, capacity_only=stage == Stage.STATICS)
        rows = np.flatnonzero(wanted["stage"] == stage)
        piers = variants["piers"]
        pier = np.searchsorted(piers["_pier"], wanted["variant"][rows])
        piles = np.bincount(piers.rows_of("_pier", variants["piles"]))[pier]
        work = piles if stage == Stage.STATICS else piles * np.maximum(piers["cases"][pier] / CASES_PER_PILE, 1)
        for batch in np.split(rows, first_rows((np.cumsum(work) // PILES_AT_A_TIME[stage]).astype(np.intp))[1:]):
            trials = TrialChunk.of(variants, *(wanted[name][batch] for name in OF_TRIAL))
            with np.errstate(all="ignore"):  # a variant's deeper layers may lack values
                outcomes[batch] = _by_statics(trials) if stage == Stage.STATICS else _by_solving(trials, stage)
            outcomes.cap_concrete[batch] = _cap_concrete(trials)
    chunk.write(OUTCOMES, vars(outcomes))
    return chunk


def _by_statics(trials: TrialChunk) -> Outcomes:
    """Vertical piles carry the whole vertical load, so no pile's ratio is below that of their sums."""
    variants = trials.variants
    piles, site = PileSet(trials), site_of(trials)
    capacity = capacity_of(site)
    copies = variants.copies[variants.rows("piles", trials.variant)[0]]

    def summed(values: Floats | Bools) -> Floats:
        return total(piles.pier, values * copies, trials.piers)

    outcomes = Outcomes.blank(Stage.STATICS, summed(_concrete(piles)))
    load, factor = _heaviest_case(variants.chunk, trials.variant)
    demand = load + summed(capacity.carried)
    ratio = np.clip(SAFE_SIDE * demand / (factor * summed(capacity.allowed)), 0.0, LARGEST_RATIO)
    shared = (summed(piles.piles["down"] < 1) > 0) | np.isin(trials.variant, variants["cap_springs"]["_pier"])
    outcomes.ratio[:] = np.where(shared, 0.0, np.nan_to_num(ratio))
    outcomes.no_capacity[:] = np.isnan(summed(capacity.allowed))
    # A gap in the layers leaves a pile short of its length.
    outcomes.rejected[:] = summed(np.abs(total(piles.pile, piles.length) - piles.piles["length_m"]) > 1e-3) > 0
    _measure_sockets(site, outcomes)
    return outcomes


def _measure_sockets(site: Site, outcomes: Outcomes) -> None:
    piles = site.piles
    is_driven = (piles.given["drilled"] == 0) | (site.railway & is_driven_onto_rock(piles))
    has_socket = piles.on_rock & ~is_driven
    if has_socket.any():
        length = np.where(has_socket, np.nan_to_num(sockets(site)[1]), np.inf)
        np.minimum.at(outcomes.socket_m, piles.pier, length)
        np.minimum.at(outcomes.socket_diameters, piles.pier, length / piles.size[piles.tip])


def _heaviest_case(chunk: Chunk, variant: Ints) -> tuple[Floats, Floats]:
    """The vertical load and the factor on bearing, of the case in which their quotient is largest."""
    loads = chunk.read("loads")
    kind, given = kinds_of(loads, chunk.settings.code), chunk.read("check_loads")["allowed_factor"]
    sheet = code_of(chunk.settings).sheet()
    factor = np.maximum(*(case_factor(sheet, name, kind, given) for name in ("friction_factor", "rock_factor")))
    order = np.lexsort((np.nan_to_num(loads["v_kn"] / factor, nan=-np.inf), loads["_pier"]))
    heaviest = order[last_rows(loads["_pier"])]
    case = heaviest[np.searchsorted(loads["_pier"][heaviest], variant)]
    return loads["v_kn"][case], factor[case]


def _concrete(piles: PileSet) -> Floats:
    """[pile], in m³. A steel pile counts with its steel, and a bent's column not at all."""
    return total(piles.pile, piles.area * piles.length * ~piles.in_column, len(piles.piles))


def _cap_concrete(trials: TrialChunk) -> Floats:
    caps = trials.read("check_caps")
    return np.nan_to_num(caps["size_long_m"] * caps["size_trans_m"] * caps["thickness_m"])


def _by_solving(trials: TrialChunk, stage: Stage) -> Outcomes:
    solve_single_piles(derive_m(trials))
    if stage == Stage.WHOLE:
        solve_marked(trials)
    rows = Frame(
        check_rows(trials, items=ITEMS if stage == Stage.WHOLE else GROUND_ITEMS, on_springs=stage == Stage.WHOLE)
    )
    piles = PileSet(trials)
    outcomes = Outcomes.blank(stage, total(piles.pier, _concrete(piles), trials.piers))
    trial, ratio = rows["_pier"].astype(np.intp), np.nan_to_num(rows["ratio"])
    item = np.select([rows.equals("item", name) for name in ITEMS], range(len(ITEMS)))

    order = np.lexsort((-item, ratio, trial))
    worst = order[last_rows(trial[order])]
    outcomes.ratio[trial[worst]], outcomes.item[trial[worst]] = ratio[worst], item[worst]
    np.maximum.at(outcomes.but_for_section, trial, np.where(OF_SECTION >> item & 1, 0.0, ratio))
    on_rock = piles.piles.equals("bearing", "end_bearing", "socketed")
    outcomes.settlement[total(piles.pier, ~on_rock, trials.piers) == 0] = 0.0
    settling = rows.equals("item", "settlement")
    outcomes.settlement[trial[settling]] = np.where(rows.equals("missing", ""), rows["demand"], np.nan)[settling]

    def lacks_other_than(names: set[str]) -> Bools:
        return rows.matches(
            "missing",
            lambda lack: any(name not in names and not name.startswith(REACH) for name in lack.split(", ") if name),
        )

    lacking = ~rows.equals("missing", "")
    np.bitwise_or.at(outcomes.unchecked, trial[lacking], 1 << item[lacking])
    too_deep, lasting = lacking & ~lacks_other_than(DEPTH), lacks_other_than(OF_GROUND)
    np.bitwise_or.at(outcomes.at_any_length, trial[lasting], 1 << item[lasting])
    outcomes.no_capacity[:] = total(trial, (item == AXIAL) & ~lacking, trials.piers) == 0
    outcomes.no_capacity[trial[(item == AXIAL) & lacks_other_than(CASES)]] = True
    np.bitwise_or.at(outcomes.beyond_borehole, trial[too_deep], 1 << item[too_deep])
    # Of what is missing, that of the axial check or the borehole tells most.
    for chosen in (lacking, too_deep, lacking & (item == AXIAL)):
        outcomes.missing[trial[chosen]] = rows.table["missing"].filter(chosen).cast(pa.string()).to_numpy()
    outcomes.rejected[:] = np.isin(np.arange(trials.piers), list(trials.faulty))
    outcomes.rejected[trial[rows.matches("missing", lambda lack: "sound_solution" in lack)]] = True
    return outcomes
