"""What solving on p-y springs has to tell the user."""

import numpy as np

from pileline.catalogue import Text, say
from pileline.rules.py_springs.p_multipliers import SPACINGS
from pileline.solvers.nonlinear.equilibrium import MOST_ROUNDS, Outcome
from pileline.solvers.ties import largest_of_each
from pileline.tasks.nonlinear.marked import MarkedPiers
from pileline.tasks.nonlinear.solving import Solved
from pileline.warehouse.intake.checking.findings import Finding

# A smaller pull is what the rounds leave over.
NO_TENSION_KN = 0.05


def findings_of(marked: MarkedPiers, solved: Solved) -> list[Finding]:
    return _without_equilibrium(marked, solved) + _in_tension(marked, solved) + _crowded(marked)


def _without_equilibrium(marked: MarkedPiers, solved: Solved) -> list[Finding]:
    findings = []
    for case in np.flatnonzero(solved.outcome != Outcome.SETTLED):
        row = marked.case_rows[case]
        cause = say(f"nonlinear.{Outcome(solved.outcome[case]).name.lower()}", rounds=MOST_ROUNDS)
        text = say("nonlinear.case_failed", case=marked.loads["case_id"][row], cause=cause)
        findings.append(_of_case(marked, row, "error", "no_equilibrium", "case_id", text))
    return findings


def _in_tension(marked: MarkedPiers, solved: Solved) -> list[Finding]:
    """A pier's greatest pull on p-y springs, which the m-method may not show."""
    forces, findings = solved.forces, []
    least = largest_of_each(marked.cases.pier[solved.case], -forces.axial)
    for entry in least[forces.axial[least] < -NO_TENSION_KN]:
        row, pile = forces.case[entry], marked.piles.piles["pile_id"][forces.pile[entry]]
        text = say("nonlinear.tension", pile=pile, force=forces.axial[entry], case=marked.loads["case_id"][row])
        findings.append(_of_case(marked, row, "warning", "nonlinear_tension", "v_kn", text))
    return findings


def _crowded(marked: MarkedPiers) -> list[Finding]:
    """One warning for a pier, which names its closest pile."""
    piles, spacing, findings = marked.piles, marked.crowded_spacing, []
    crowded = np.flatnonzero(~np.isnan(spacing))
    for pile in crowded[largest_of_each(piles.pier[crowded], -spacing[crowded])]:
        text = say("nonlinear.crowded", pile=piles.piles["pile_id"][pile], spacing=spacing[pile], least=SPACINGS[0])
        row, pier = (int(piles.piers[key][piles.pier[pile]]) for key in ("_row", "_pier"))
        findings.append(Finding("warning", "p_multiplier", "piers", row, "nonlinear", pier, text))
    return findings


def _of_case(marked: MarkedPiers, row: int, severity: str, code: str, field: str, text: Text) -> Finding:
    return Finding(
        severity, code, "loads", int(marked.loads["_load"][row]), field, int(marked.loads["_pier"][row]), text
    )
