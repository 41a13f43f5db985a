"""`export --format dxf`: each bridge's long section, at full size in metres, so that CAD reads off true levels."""

import math
import textwrap
from pathlib import Path
from types import SimpleNamespace as Pier

from pileline.catalogue import listed, say
from pileline.reports.book.file_names import PREFIX, file_stems
from pileline.reports.drawings.long_section import ROWS, SOURCES, Bridge, long_sections
from pileline.reports.drawings.paper import Layer, Paper, Point
from pileline.reports.exports.origin import origin_text
from pileline.reports.tabular import output_file
from pileline.warehouse.engine import Connection, records
from pileline.warehouse.errors import UsageError
from pileline.warehouse.schema.settings import stored_settings
from pileline.warehouse.store.runs import Run

# Colour, weight and line type. The catalogue has the layers' names.
LAYERS = {
    "ground": (34, 35, "Continuous"),
    "boreholes": (94, 18, "Continuous"),
    "strata": (8, 13, "DASHED"),
    "caps": (7, 50, "Continuous"),
    "columns": (7, 35, "Continuous"),
    "piles": (7, 35, "Continuous"),
    "axes": (1, 13, "CENTER"),
    "levels": (150, 18, "Continuous"),
    "table": (7, 18, "Continuous"),
    "checks": (6, 18, "Continuous"),
    "notes": (7, 18, "Continuous"),
}
ROW_MM, HEADINGS_MM, LINE_MM = 7, 40, 3.2
NOTE_LETTERS = {"zh": 100, "en": 130}


def write_drawings(database: Connection, run: Run, output: Path, language: str | None) -> list[Path]:
    """Of the piers in the table `chosen`. `output` is a folder, or the file of a single bridge."""
    run.verify(SOURCES)
    (record,) = records(database, "from runs")
    settings = stored_settings(record["settings"])
    language = language or settings["language"]
    bridges = list(long_sections(database, run, "(bridge, pier_id) in (select (bridge, pier_id) from chosen)"))
    paths = _paths([bridge["bridge"] for bridge in bridges], output)
    rejected = records(database, "from chosen anti join method_audit using (bridge, pier_id) order by all")
    for bridge, path in zip(bridges, paths, strict=True):
        left_out = [row["pier_id"] for row in rejected if row["bridge"] == bridge["bridge"] and row["pier_id"]]
        section = Section(bridge, language)
        section.draw(settings["project_name"], origin_text(record, settings).to(language), left_out)
        with output_file(path) as draft:
            section.paper.document.saveas(draft)
    return paths


def _paths(bridges: list[str], output: Path) -> list[Path]:
    if output.suffix.lower() == ".dxf" and not output.is_dir():
        if len(bridges) > 1:
            raise UsageError(say("section.needs_folder", path=output, count=len(bridges)))
        return [output]
    stems = file_stems((bridge, "") for bridge in bridges).values()
    return [output / f"section{'-' * (stem != PREFIX)}{stem.removeprefix(PREFIX)}.dxf" for stem in stems]


class Section:
    def __init__(self, bridge: Bridge, language: str) -> None:
        self.bridge, self.language, columns = bridge, language, bridge["piers"]
        self.piers = [Pier(**dict(zip(columns, row, strict=True))) for row in zip(*columns.values(), strict=True)]
        layers = {key: Layer(self.words(f"layer_{key}"), *look) for key, look in LAYERS.items()}
        self.paper = Paper(bridge["scale"], layers)
        mm = self.mm = self.paper.mm
        self.left = self.piers[0].station + self.piers[0].edges[0] - 20 * mm
        self.right = self.piers[-1].station + self.piers[-1].edges[1] + 36 * mm
        self.top = max(map(_highest, self.piers)) + 14 * mm
        self.bottom = min(min(pier.tips[0], pier.collar - pier.depths[-1]) for pier in self.piers) - 12 * mm

    def words(self, key: str, **fields: object) -> str:
        return say(f"section.{key}", **fields).to(self.language)

    def draw(self, project: str, origin: str, left_out: list[str]) -> None:
        # The ground is level across each foundation, as the calculation takes it.
        self.paper.line("ground", *((pier.station + edge, pier.ground) for pier in self.piers for edge in pier.edges))
        for pier in self.piers:
            self._foundation(pier)
            self._log(pier)
        self._ruler()
        self._title(project)
        end = self._notes(self._table(), origin, left_out)
        start = self.left - HEADINGS_MM * self.mm
        self.paper.frame((start, end), (max(self.right, start + 220 * self.mm), self.top + 26 * self.mm))

    def _foundation(self, pier: Pier) -> None:
        paper, mm, x = self.paper, self.mm, pier.station
        for x0, top, x1, bottom, size, is_column in pier.members:
            head = [(x + x0 + side * size / 2, pier.base - top) for side in (-1, 1)]
            foot = [(x + x1 + side * size / 2, pier.base - bottom) for side in (1, -1)]
            paper.line("columns" if is_column else "piles", *head, *foot, closed=True)
        left, right, thickness = pier.cap
        outline = _box(x + left, pier.base, x + right, pier.base + (thickness or 0))
        paper.line("caps", *(outline if thickness else outline[:2]), closed=bool(thickness))
        paper.line("axes", (x, pier.base - 2 * mm), (x, _highest(pier) + 7 * mm))
        paper.text("notes", pier.pier, (x, _highest(pier) + 8 * mm), "centre", 3)
        paper.text("levels", _levels(pier.tips), (x + pier.edges[1], pier.tips[0] - 3.2 * mm), "right")
        # The usual mark of a level, on a line drawn out from the cap's underside.
        mark = x + left - 2 * mm
        arrow = [(mark + across * mm, pier.base + up * mm) for across, up in ((0, 0), (-1, 1.2), (1, 1.2), (0, 0))]
        paper.line("levels", (x + left, pier.base), *arrow)
        paper.text("levels", _levels([pier.base]), (mark + mm, pier.base + 1.7 * mm), "right")

    def _log(self, pier: Pier) -> None:
        paper, mm = self.paper, self.mm
        left = pier.station + pier.edges[1] + 2 * mm
        right, top, written = left + 2 * mm, pier.collar, pier.collar
        name = self.words("hole_of", hole=pier.hole, holes=pier.holes) if pier.holes > 1 else pier.hole
        paper.text("boreholes", f"{name} {top:.2f}", (left, top + mm))
        paper.line("boreholes", *_box(left, top - pier.depths[-1], right, top), closed=True)
        for depth, stratum, is_rock in zip(pier.depths, pier.strata, pier.rock, strict=True):
            level, is_cut = pier.collar - depth, depth == pier.depths[-1] and not pier.log_ends
            if is_rock:
                paper.hatch("boreholes", *_box(left, level, right, top))
            if not is_cut:
                paper.line("strata", (pier.station + pier.edges[0] - mm, level), (right, level))
            # The name of a thin layer moves down, clear of the one above.
            top, written = level, min(level + 0.4 * mm, written - LINE_MM * mm)
            paper.text("strata", stratum if is_cut else f"{stratum} {level:.2f}", (right + mm, written))

    def _ruler(self) -> None:
        paper, mm, step = self.paper, self.mm, self.bridge["scale"] // 50
        paper.line("levels", (self.left, self.bottom), (self.left, self.top))
        paper.text("levels", self.words("level"), (self.left, self.top + 2 * mm), "centre", 2.5)
        for level in range(step * math.ceil(self.bottom / step + 0.2), math.ceil(self.top), step):
            paper.line("levels", (self.left - 2 * mm, level), (self.left, level))
            paper.text("levels", str(level), (self.left - 3 * mm, level - mm), "right")

    def _table(self) -> float:
        """Gives the level of its lower edge."""
        paper, mm, start = self.paper, self.mm, self.left - HEADINGS_MM * self.mm
        rows = [*ROWS, "status"] if self.piers[0].status else ROWS
        edges = [self.bottom - ROW_MM * mm * number for number in range(len(rows) + 1)]
        for level in edges:
            paper.line("table", (start, level), (self.right, level))
        for x in (start, self.left, self.right):
            paper.line("table", (x, edges[0]), (x, edges[-1]))
        for row, edge in zip(rows, edges[1:], strict=True):
            layer, baseline = "checks" if row == "status" else "table", edge + 2.2 * mm
            paper.text(layer, self.words(f"row_{row}"), (start + HEADINGS_MM * mm / 2, baseline), "centre", 2.5)
            for pier in self.piers:
                paper.text(layer, self._cell(row, getattr(pier, row)), (pier.station, baseline), "centre", 2.5)
        return edges[-1]

    def _cell(self, row: str, value: str | float | list[float]) -> str:
        if not isinstance(value, str):
            return _levels(value if isinstance(value, list) else [value])
        return say(f"terms.{value}").to(self.language) if row == "status" else value

    def _title(self, project: str) -> None:
        title = f"{project} {self.words('title', bridge=self.bridge['bridge']).strip()}"
        scales = self.words("scales" if self.bridge["to_scale"] else "scales_even", scale=self.bridge["scale"])
        self.paper.text("notes", title, (self.left, self.top + 18 * self.mm), size_mm=5)
        self.paper.text("notes", scales, (self.left, self.top + 11 * self.mm), size_mm=3)

    def _notes(self, level: float, origin: str, left_out: list[str]) -> float:
        """Gives the level at which they end."""
        applies = {
            "units": True,
            "plotting": True,
            "ground": True,
            "caps": any(pier.cap[2] is None for pier in self.piers),
            "even": not self.bridge["to_scale"],
            "rejected": bool(left_out),
        }
        notes = [self.words(f"note_{key}", units=self.mm, piers=listed(left_out)) for key in applies if applies[key]]
        level -= 3 * self.mm
        for number, note in enumerate([*notes, origin], 1):
            numbered = say("filed.note", number=number, note=note).to(self.language)
            for line in textwrap.wrap(numbered, NOTE_LETTERS[self.language]):
                level -= 5 * self.mm
                self.paper.text("notes", line, (self.left - HEADINGS_MM * self.mm, level), size_mm=2.5)
        return level - 3 * self.mm


def _highest(pier: Pier) -> float:
    return max(pier.ground, pier.collar, pier.base + (pier.cap[2] or 0))


def _levels(levels: list[float]) -> str:
    return " ~ ".join(f"{level:z.3f}" for level in levels)


def _box(left: float, bottom: float, right: float, top: float) -> list[Point]:
    return [(left, bottom), (right, bottom), (right, top), (left, top)]
