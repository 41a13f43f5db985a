"""Warnings where a layer is given a liquefaction factor, and cases stay in the static soil all the same."""

import re

import numpy as np

from pileline.catalogue import say
from pileline.solvers.ragged import first_rows
from pileline.tasks.chunk.chunks import Chunk
from pileline.tasks.chunk.pile_set import PileSet
from pileline.tasks.chunk.soil_states import SoilState
from pileline.warehouse.intake.checking.findings import Finding

LOOKS_SEISMIC = re.compile(r"震|seis|quake|^\s*(e[12]|eq)\b", re.IGNORECASE)


def warn_of_unused_liquefaction(chunk: Chunk, piles: PileSet, states: list[SoilState]) -> None:
    """At most once a pier for each cause."""
    layers = piles.layers
    weak = np.flatnonzero(layers["liquefaction_factor"] < 1)
    if not len(weak):
        return
    weak = weak[first_rows(layers["_pier"][weak])]
    liquefying = piles.piers["_pier"][states[-1].piers & states[-1].liquefied]
    unused, text = weak[~np.isin(layers["_pier"][weak], liquefying)], say("steps.never_liquefies")
    findings = [
        Finding("warning", "unused", "layers", layer, "liquefaction_factor", pier, text)
        for layer, pier in zip(layers["_layer"][unused].tolist(), layers["_pier"][unused].tolist(), strict=True)
    ]
    loads = chunk.read("loads")
    misnamed = states[0].cases & loads.matches("combination", lambda text: bool(LOOKS_SEISMIC.search(text)))
    cases = np.flatnonzero(misnamed & np.isin(loads["_pier"], layers["_pier"][weak]))
    for case in loads.table.take(cases[first_rows(loads["_pier"][cases])]).to_pylist():
        text = say("steps.not_seismic", combination=case["combination"])
        findings.append(Finding("warning", "unusual", "loads", case["_load"], "combination", case["_pier"], text))
    chunk.report("unused_liquefaction", findings)
