"""The SQL files that build and check the model. Each says in its head where it belongs:

    -- after: model/layers checks/records
    -- needs: slopes piers.nonlinear settings.code

`after` names the files whose tables or findings it uses. A file with `needs` runs only if one of them
is there: a table with rows, a column with a value, or a setting that is not at its default.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

from pileline.rules.items import NUMBERS
from pileline.warehouse.engine import literal, quoted
from pileline.warehouse.intake.checking.findings import PARTIAL_ERRORS, rows_name
from pileline.warehouse.schema import limits
from pileline.warehouse.schema.inputs import INPUTS
from pileline.warehouse.schema.inputs.ground import SOIL
from pileline.warehouse.schema.settings import Settings

FOLDER = Path(__file__).parent / "sql"
# Lengths closer than this are the same.
SAME_M = 1e-6


@dataclass(frozen=True)
class Script:
    name: str
    after: tuple[str, ...]
    needs: tuple[str, ...]
    creates: frozenset[str]
    length: int

    @classmethod
    def read(cls, path: Path) -> "Script":
        text = path.read_text(encoding="utf-8")

        def declared(word: str) -> tuple[str, ...]:
            return tuple(" ".join(re.findall(rf"^-- {word}:(.*)", text, re.MULTILINE)).split())

        creates = frozenset(re.findall(r"^create (?:table|view) (\w+)", text, re.MULTILINE))
        return cls(f"{path.parent.name}/{path.stem}", declared("after"), declared("needs"), creates, len(text))


@cache
def scripts() -> dict[str, Script]:
    paths = sorted([*FOLDER.glob("model/*.sql"), *FOLDER.glob("checks/*.sql")])
    return {script.name: script for script in map(Script.read, paths)}


def waves(is_there: Callable[[str], bool]) -> list[list[str]]:
    """The files to run, in order. Those of one wave do not depend on each other, and may run side by side."""
    order = TopologicalSorter({name: script.after for name, script in scripts().items()})
    order.prepare()
    found = []
    while ready := order.get_ready():
        order.done(*ready)
        # The longest start first, so that both threads end at about the same time.
        wave = sorted((scripts()[name] for name in ready), key=lambda script: (-script.length, script.name))
        found.append([script.name for script in wave if not script.needs or any(map(is_there, script.needs))])
    return [wave for wave in found if wave]


def script_values(settings: Settings) -> dict[str, object]:
    """What `$name` stands for in the files: the limits, the settings, and lists that follow from the schema."""
    of_piers = [name for name, table in INPUTS.items() if table.names_pier]
    own_rows = [f"select '{rows_name(name)}' as tbl, _row as row, _pier from given_{name}" for name in of_piers]
    of_case = [name for name in INPUTS["combinations"].names if name in INPUTS["loads"].names]
    replaced = settings.code_values | settings.corrections
    return (
        {name: value for name, value in vars(limits).items() if name.isupper()}
        | {name: literal(value) for name, value in settings.model_dump().items() if not isinstance(value, dict)}
        | {name: replaced.get(name, NUMBERS[name].usual) for name in ("roof_factor", "least_roof_m")}
        | {
            "same": SAME_M,
            "clay_movement_mm": settings.clay_movement_mm,
            "partial_errors": ", ".join(map(quoted, PARTIAL_ERRORS)),
            "pier_tables": ", ".join(quoted(rows_name(name)) for name in of_piers),
            "own_rows": " union all ".join(own_rows),
            "soil_columns": ", ".join(f"coalesce(l.{c.name}, s.{c.name}) as {c.name}" for c in SOIL),
            "blank_soil_columns": ", ".join(f"if({c.name} is null, '{c.name}', null)" for c in SOIL),
            "case_columns": ", ".join(quoted(name) for name in of_case if name not in ("bridge", "pier_id", "case_id")),
        }
    )
