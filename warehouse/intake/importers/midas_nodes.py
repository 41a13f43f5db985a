"""The table that puts a model's nodes on piers, and the loads that their reactions make there."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from pileline.catalogue import say
from pileline.warehouse.intake.importers.additions import Additions, tidy
from pileline.warehouse.intake.importers.bad_line import BadLineError
from pileline.warehouse.intake.importers.midas import ENVELOPE, Reactions, node_id
from pileline.warehouse.intake.reading.text import plain
from pileline.warehouse.intake.writing.layout import LaidOutTable, Row, column_name
from pileline.warehouse.schema.columns import Column as C
from pileline.warehouse.schema.columns import Table
from pileline.warehouse.schema.inputs.loads import LOAD_NAMES
from pileline.warehouse.schema.inputs.shared import BRIDGE, PIER_ID

NO_PIER = "-"
ARM = (-300.0, 300.0)
IN_PIER = (
    C("x_m", "the node from the pier's origin, along the bridge", aliases="纵向坐标 纵向偏心", bounds=ARM),
    C(
        "z_m",
        "the node from the pier's origin, across the bridge: to the left of +x",
        aliases="横向坐标 横向偏心",
        bounds=ARM,
    ),
    C("height_m", "the node above the cap's underside", aliases="作用点高度 高度", bounds=ARM),
)
IN_MODEL = (
    *(C(f"node_{axis}_m", "the node in the model's global axes", aliases=f"节点{axis.upper()}") for axis in "xyz"),
    *(
        C(f"origin_{axis}_m", "the centre of the cap's underside in those axes", aliases=f"原点{axis.upper()}")
        for axis in "xyz"
    ),
)
BEARING = C(
    "bearing_deg",
    "from the model's X to the pier's +x, turning toward Y; 0 where the bridge runs along X",
    aliases="纵轴转角 转角",
    bounds=(-360, 360),
)
NODES = Table(
    "nodes",
    "One row per supported node of a MIDAS model.",
    aliases="节点对应",
    columns=(
        C("node", "the node's number", "id", "节点 节点号 node_id", required=True),
        replace(BRIDGE, once_per_block=False),
        replace(PIER_ID, meaning="the pier; - for a support that is none", once_per_block=False),
        BEARING,
        *IN_PIER,
        *IN_MODEL,
    ),
)


@dataclass(frozen=True)
class Node:
    bridge: str | None
    pier_id: str
    bearing: float
    arm: NDArray[np.float64]  # from the origin, in the pier's axes: along, to the left and up
    line: int

    def load(self, reaction: NDArray[np.float64]) -> NDArray[np.float64]:
        """The foundation's load at its origin, which is the opposite of what it does to the structure."""
        force, moment = -reaction.reshape(2, 3) @ _pier_axes(self.bearing).T
        moment = moment + np.cross(self.arm, force)
        return np.array([-force[2], force[0], moment[1], force[1], -moment[0], moment[2]])


def _pier_axes(bearing: float) -> NDArray[np.float64]:
    cos, sin = math.cos(math.radians(bearing)), math.sin(math.radians(bearing))
    return np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])


def table_to_fill(reactions: Reactions, language: str) -> LaidOutTable:
    return LaidOutTable.of(NODES, [{"node": node} for node in reactions.loaded_nodes], language, NODES.names)


def read_nodes(rows: list[Row]) -> dict[str, Node | None]:
    """A node that is on no pier maps to None. A pier's bearing and origin need stand on one of its rows only."""
    of_pier: dict[tuple[str | None, str], Row] = defaultdict(dict)
    for row in rows:
        shared = of_pier[row["bridge"], row["pier_id"]]
        for column in (BEARING, *IN_MODEL[3:]) if row["pier_id"] != NO_PIER else ():
            if (value := row[column.name]) is not None and shared.setdefault(column.name, value) != value:
                raise BadLineError(row["_row"], say("import.pier_differs", column=column_name(column)))
    nodes: dict[str, Node | None] = {}
    for row in rows:
        if (name := node_id(row["node"])) in nodes:
            raise BadLineError(row["_row"], say("import.node_listed_twice", node=name))
        nodes[name] = None if row["pier_id"] == NO_PIER else _node(row | of_pier[row["bridge"], row["pier_id"]])
    return nodes


def _node(row: Row) -> Node:
    in_pier, in_model = ([row[column.name] for column in form] for form in (IN_PIER, IN_MODEL))
    if row[BEARING.name] is None:
        raise BadLineError(row["_row"], say("import.no_bearing"))
    if None not in in_model and in_pier == [None] * 3:
        arm = _pier_axes(row[BEARING.name]) @ np.subtract(in_model[:3], in_model[3:])
    elif None not in in_pier and in_model[:3] == [None] * 3:
        arm = np.array(in_pier)
    else:
        raise BadLineError(row["_row"], say("import.no_position"))
    if np.abs(arm).max() > ARM[1]:
        raise BadLineError(row["_row"], say("import.far_node", distance=np.linalg.norm(arm)))
    return Node(row["bridge"], row["pier_id"], row[BEARING.name], arm, row["_row"])


def add_loads(additions: Additions, reactions: Reactions, nodes: dict[str, Node | None], file: str) -> None:
    loaded = reactions.loaded_nodes
    if unmapped := [name for name in loaded if name not in nodes]:
        additions.refuse(say("import.unmapped", nodes=", ".join(unmapped[:20]), count=len(unmapped)), file)
        return
    present = {name for case in reactions.cases.values() for name in case}
    piers: dict[tuple[str | None, str], dict[str, Node]] = defaultdict(dict)
    for name, node in nodes.items():
        if node:
            pier = additions.pier(node.pier_id, node.bridge, file)
            piers[pier["bridge"], pier["pier_id"]][name] = node
        elif name in loaded:
            additions.note("import.nodes_left_out", name)
    for (bridge, pier_id), own in piers.items():
        if present.isdisjoint(own):
            additions.note("import.piers_without_reactions", pier_id)
            continue
        for case, values in reactions.cases.items():
            # With one of its nodes missing, a pier would get only part of its load.
            if lacking := [name for name in own if name not in values]:
                raise BadLineError(
                    reactions.lines[case], say("import.case_lacks_node", case=case, node=lacking[0], pier=pier_id)
                )
            additions.origin = file, reactions.lines[case]
            total = np.sum([node.load(values[name]) for name, node in own.items()], axis=0)
            loads = {name: tidy(round(value, 6)) for name, value in zip(LOAD_NAMES, total, strict=True)}
            additions.add_case({"bridge": bridge, "pier_id": pier_id, "case_id": case} | loads, file)
    for case in filter(lambda case: ENVELOPE.search(plain(case)), reactions.cases):
        additions.note("import.envelopes", case, warning=True)
