"""A MIDAS Civil reaction table: a row per supported node and case, in global axes, and sums under it."""

import re
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from pileline.catalogue import Text, say
from pileline.warehouse.intake.importers.bad_line import BadLineError, number_in
from pileline.warehouse.intake.reading.text import as_id, plain
from pileline.warehouse.schema.units import TONNE_FORCE

COMPONENTS = ("fx", "fy", "fz", "mx", "my", "mz")
LABELS = {
    "node": "node 节点 节点号",
    "load": "load 荷载 荷载工况 荷载组合",
    "stage": "stage 阶段 施工阶段",
    "step": "step 步骤",
}
POUND = 0.45359237e-3 * TONNE_FORCE
FORCES_KN = {"kn": 1, "n": 1e-3, "tonf": TONNE_FORCE, "tf": TONNE_FORCE, "kgf": TONNE_FORCE / 1000}
FORCES_KN |= {"lbf": POUND, "lb": POUND, "kips": 1000 * POUND, "kip": 1000 * POUND}
LENGTHS_M = {"m": 1, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
# The dot between force and length comes out as any sign, by the code page.
UNIT = re.compile(rf"({'|'.join(FORCES_KN)})(?:[^a-z/]*({'|'.join(LENGTHS_M)}))?")
Rows = list[list[str]]
# Extremes of each component, which do not act at the same time.
ENVELOPE = re.compile(r"\((all|rs|全部)\)|(^|[\s(/:_])(max|min|最大值?|最小值?)($|[\s)/:])|envelop|包络")


@dataclass
class Reactions:
    """In kN and m, as they act on the structure."""

    cases: dict[str, dict[str, NDArray[np.float64]]] = field(default_factory=dict)  # by case, then by node
    lines: dict[str, int] = field(default_factory=dict)  # where each case starts
    doubts: list[tuple[int, Text]] = field(default_factory=list)

    @property
    def loaded_nodes(self) -> list[str]:
        return list({node: None for nodes in self.cases.values() for node, values in nodes.items() if values.any()})


def header_row(rows: Rows) -> int | None:
    needed = {"node", "load", "fz"}
    return next((index for index, row in enumerate(rows) if needed <= _columns(row).keys()), None)


def node_id(cell: str) -> str:
    return re.sub(r"\.0+$", "", as_id(cell))


def read_reactions(rows: Rows, start: int, force_unit: str | None) -> Reactions:
    columns = _columns(rows[start])
    if lacking := [name.upper() for name in COMPONENTS if name not in columns]:
        raise BadLineError(start + 1, say("import.no_component", names=", ".join(lacking)))
    reactions = Reactions()
    for line, row in enumerate(rows[start:], start + 1):
        if _columns(row) == columns:
            factors = np.array([_factor(row[columns[name]], name, force_unit, line) for name in COMPONENTS])
            titles = plain(" ".join(cell for above in rows[:start] for cell in above)) if line == start + 1 else ""
            # MIDAS writes FX for the global axes, and Fx for a node's own.
            if row[columns["fx"]].startswith("Fx") or re.search(r"\blocal\b|局部", titles):
                reactions.doubts.append((line, say("import.local_axes")))
            continue
        if not any(row):
            continue
        if re.search("summation|合计|合力|总和", plain("".join(row))) and not _is_node(row[columns["node"]]):
            _compare_sums(rows[line:], line, columns, reactions, factors)
            break
        if not _is_node(row[columns["node"]]):
            raise BadLineError(line, say("import.not_a_node", word=row[columns["node"]][:60]))
        node, case = node_id(row[columns["node"]]), _case(row, columns)
        if not case:
            raise BadLineError(line, say("import.no_case"))
        values = factors * [number_in(row[columns[name]], Text.verbatim(name.upper()), line) for name in COMPONENTS]
        if node in reactions.cases.setdefault(case, {}):
            raise BadLineError(line, say("import.node_twice", node=node, case=case))
        reactions.cases[case][node] = values
        reactions.lines.setdefault(case, line)
    if not reactions.loaded_nodes:
        raise BadLineError(start + 1, say("import.no_reactions"))
    return reactions


def _columns(row: list[str]) -> dict[str, int]:
    names = {word: name for name, words in LABELS.items() for word in words.split()} | {c: c for c in COMPONENTS}
    words = [re.split(r"[\s(\[]", plain(cell))[0] if cell[:1].isalpha() else "" for cell in row]
    return {names[word]: index for index, word in enumerate(words) if word in names}


def _is_node(cell: str) -> bool:
    return bool(re.fullmatch(r"\d{1,9}", node_id(cell), re.ASCII))


def _case(row: list[str], columns: dict[str, int]) -> str:
    return as_id(" ".join(row[columns[name]] for name in ("load", "stage", "step") if name in columns))


def _factor(header: str, component: str, force_unit: str | None, line: int) -> float:
    """A unit in the header wins over --force-unit, which may be meant for other files."""
    stated, is_moment = plain(header).removeprefix(component).strip("()[] \n\r"), component.startswith("m")
    if not stated and force_unit:
        return FORCES_KN[force_unit.lower()]
    if not (unit := UNIT.fullmatch(stated)) or bool(unit[2]) != is_moment:
        raise BadLineError(line, say("import.unknown_unit" if stated else "import.no_unit", header=header))
    return FORCES_KN[unit[1]] * (LENGTHS_M[unit[2]] if is_moment else 1)


def _compare_sums(
    footer: Rows, first: int, columns: dict[str, int], reactions: Reactions, factors: NDArray[np.float64]
) -> None:
    """MIDAS sums all supports, so a difference shows rows that were left out or changed."""
    for line, row in enumerate(footer, first + 1):
        if {"load", "fz"} <= (own := _columns(row)).keys():
            columns = {"node": columns["node"]} | own
        elif columns["node"] != columns["load"] and _is_node(row[columns["node"]]):
            raise BadLineError(line, say("import.after_sums"))
        elif (case := _case(row, columns)) in reactions.cases and not ENVELOPE.search(plain(case)):
            given = factors[2] * number_in(row[columns["fz"]], Text.verbatim("FZ"), line)
            forces = np.array([values[2] for values in reactions.cases[case].values()])
            rounding = 1e-4 * np.abs(forces).sum() + 0.05 * factors[2] * len(forces)
            if abs(forces.sum() - given) > rounding:
                reactions.doubts.append((line, say("import.sum_differs", case=case, given=given, found=forces.sum())))
