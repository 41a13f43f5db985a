"""The headers of a site investigation's lists, and the sheets that only look like logs."""

import re
from dataclasses import replace

from pileline.catalogue import say
from pileline.warehouse.intake.importers.bad_line import BadLineError
from pileline.warehouse.intake.importers.foreign_sheet import ForeignSheet
from pileline.warehouse.intake.reading.header import HeaderReader
from pileline.warehouse.intake.reading.names import splits, usual_form
from pileline.warehouse.intake.reading.text import plain
from pileline.warehouse.schema.columns import Column as C
from pileline.warehouse.schema.inputs.ground import LAYERS
from pileline.warehouse.schema.inputs.shared import ELEVATION

CODES = (
    C("main_code", "the stratum's main code", "id", "主层编号 主层号 主层 主层序号 大层编号 大层号 main"),
    C("sub_code", "its sub code", "id", "亚层编号 亚层号 亚层 亚层序号 小层编号 小层号 sub"),
    C("sub_sub_code", "its sub-sub code", "id", "次亚层编号 次亚层号 次亚层"),
)
GRADE = C("grade", "the rock's weathering", "text", "风化程度 风化等级 风化状态 风化 weathering")
WATER = (
    C("water_elev_m", "the water level", aliases="水位标高 稳定水位标高 地下水位标高", bounds=ELEVATION),
    C("water_depth_m", "its depth", aliases="水位深度 稳定水位深度 地下水位深度", bounds=(-100, 1000)),
    C("water_m", "either of them", aliases="稳定水位", bounds=ELEVATION),
)
HOLE_DEPTH = C("hole_depth_m", "where the last layer ends", aliases="孔深", bounds=(0, 1000))
LOGS = replace(LAYERS, columns=(*LAYERS.columns, *CODES, GRADE, *WATER, HOLE_DEPTH), one_of=())
STRATA = replace(LOGS, columns=tuple(replace(column, required=False) for column in LOGS.columns))
BOTTOMS = {"bottom_depth_m", "thickness_m", "bottom_elev_m"}
OF_HOLE = {"collar_elev_m", *(column.name for column in WATER)}
KEYS = {"stratum", "main_code", "name"}

_LAYER, _FACE, _WATER = "(岩土|[土岩地分])?层?", "[板面部]?", "(地下|稳定|静止)*水位?"
# Other names, in their usual form, for a column that no header names outright. The first that is found serves.
OTHER_NAMES = (
    ("borehole_id", r"(钻孔|勘探[点孔]|孔)(名称?|编?号)|(borehole|hole|bh)(name|no|id|number)?"),
    ("name", r"(土样|岩土层?|岩性|[土岩地]层|土的?|岩石|野外)(定名|名称)|定名|(soil|layer)(name|type)?|lithology"),
    ("stratum", r"(岩土层?|[土岩地分]层|层)(编号|代号|号)"),
    ("collar_elev_m", r"(孔顶|钻孔)标高"),
    ("top_elev_m", f"{_LAYER}顶{_FACE}标高"),
    ("bottom_elev_m", f"{_LAYER}底{_FACE}标高"),
    ("top_depth_m", f"{_LAYER}顶{_FACE}深度?"),
    ("bottom_depth_m", f"{_LAYER}底{_FACE}深度?"),
    ("thickness_m", f"{_LAYER}厚度?"),
    ("water_elev_m", f"{_WATER}标高"),
    ("water_depth_m", f"{_WATER}深度"),
    ("water_m", f"{_WATER}|(ground)?water(level|table)?"),
    ("hole_depth_m", r"(终孔|钻孔|勘探|钻探)深度"),
)
BARE_DEPTH = ("深度", "depth")
SAMPLES = re.compile(r"(土样|试样|取样|取土|样品|岩样|试验|标贯|室内|野外)点?(编?号|[顶底]?深度|位置)|sample|specimen")
TESTS = re.compile(r"含水[量率]|孔隙比|液限|塑限|击数|试验|锥[尖头]阻力|water.?content|blows")
LAYER_ENDS = re.compile(r"层底|层厚|厚度|[分换]层|层深|bottom|thick")
HEADER_LINES = 10


def log_reader(sheet: ForeignSheet) -> HeaderReader:
    """Knows the sheet's own names too."""
    taken, mapping = sheet.names(HeaderReader(LOGS, {})), dict[str, str]()
    words = {name: usual_form(name) for row in sheet.top for cell in row if cell for name, _ in splits(plain(cell))}

    def take(column: str, pattern: str) -> None:
        if column not in taken and (found := [name for name, usual in words.items() if re.fullmatch(pattern, usual)]):
            mapping.setdefault(found[0], column)
            taken.add(column)

    for column, pattern in OTHER_NAMES:
        take(column, pattern)
    # Beside no stratum, it is more likely a test's.
    if taken & KEYS:
        take("bottom_depth_m", "|".join(BARE_DEPTH))
    return HeaderReader(LOGS, mapping)


def strata_reader(logs: HeaderReader) -> HeaderReader:
    """For a sheet whose rows are strata. A bare 深度 says nothing there."""
    return HeaderReader(STRATA, {name: column for name, column in logs.mapping.items() if column in KEYS | OF_HOLE})


def is_laboratory(sheet: ForeignSheet, names: set[str]) -> bool:
    """Its rows are samples, though they name a hole, a depth and a soil as layers do."""
    text = plain("\n".join(cell for row in sheet.top[:HEADER_LINES] for cell in row if len(cell) < 30))
    lists_holes = names & OF_HOLE and not names & (KEYS | BOTTOMS)
    has_samples = SAMPLES.search(text) or ("borehole_id" in names and TESTS.search(text))
    return bool(has_samples and not lists_holes and not LAYER_ENDS.search(text))


def refuse_side_by_side(sheet: ForeignSheet, reader: HeaderReader) -> None:
    """pandas numbers a header that recurs: 孔号, 孔号.1."""
    for line, row in enumerate(sheet.top[:HEADER_LINES], 1):
        headings = [reader.heading(re.sub(r"[._]\d+$", "", cell)) if cell else None for cell in row]
        names = [heading.column.name if heading else "" for heading in headings]
        ends = [index for index, name in enumerate(names) if name in BOTTOMS]
        for key in ("borehole_id", *KEYS):
            places = [index for index, name in enumerate(names) if name == key]
            if len(places) > 1 and len(ends) > 1 and any(places[0] < end < places[-1] for end in ends):
                raise BadLineError(line, say("import.side_by_side"))
