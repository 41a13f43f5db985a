"""The standard caps: their sizes give their weight, and their bars serve their checks."""

from dataclasses import replace

from pileline.warehouse.schema.columns import Column as C
from pileline.warehouse.schema.columns import Table
from pileline.warehouse.schema.inputs.checks import BAR_GRADES
from pileline.warehouse.schema.vocabulary import MATERIALS

CAP_ID = C("cap_id", "a row of `caps`", "id", "承台编号 承台型号 承台类型", refers_to="caps")
CONCRETE = C(
    "material",
    "the concrete's grade",
    "choice",
    "材料 混凝土等级 混凝土强度等级",
    choices={grade: aliases for grade, aliases in MATERIALS.items() if grade != "steel"},
)


def plan_size(name: str, meaning: str, aliases: str, required: bool = False) -> C:
    return C(name, meaning, aliases=aliases, required=required, bounds=(0.1, 200), usual=(0.6, 60))


def _bar_spacing(name: str, meaning: str, aliases: str) -> C:
    return C(name, meaning, aliases=aliases, bounds=(20, 2000), usual=(60, 400))


CAPS = Table(
    "caps",
    "One row per kind of cap: a box, centred on the origin. Its weight needs only the id and the three sizes.",
    aliases="承台",
    key=("cap_id",),
    columns=(
        replace(CAP_ID, meaning="the cap's name", required=True, refers_to=""),
        plan_size("size_long_m", "the cap's side along the bridge", "纵向尺寸 承台纵向尺寸", required=True),
        plan_size("size_trans_m", "the cap's side across the bridge", "横向尺寸 承台横向尺寸", required=True),
        C(
            "thickness_m",
            "from the cap's underside to its top",
            aliases="厚度 承台厚度 承台厚 承台高度",
            required=True,
            bounds=(0.1, 30),
            usual=(0.8, 10),
        ),
        plan_size(
            "shaft_long_m", "the shaft on the cap, along the bridge; blank is its foot", "墩底纵向尺寸 墩身纵向尺寸"
        ),
        plan_size(
            "shaft_trans_m", "the shaft on the cap, across the bridge; blank is its foot", "墩底横向尺寸 墩身横向尺寸"
        ),
        CONCRETE,
        C("bar_grade", "of the bottom bars", "choice", "钢筋种类", choices=BAR_GRADES),
        C("bar_diameter_mm", "of a bottom bar", aliases="主筋直径", bounds=(4, 100), usual=(12, 50)),
        _bar_spacing("bar_spacing_long_mm", "of the bars that run along the bridge", "纵向钢筋间距 纵向主筋间距"),
        _bar_spacing("bar_spacing_trans_mm", "of the bars that run across the bridge", "横向钢筋间距 横向主筋间距"),
        C("bar_layers", "of bottom bars, each way; blank is 1", "integer", "钢筋层数", bounds=(1, 20), usual=(1, 6)),
        C(
            "bar_height_mm",
            "from the cap's underside to the bars' centroid",
            aliases="钢筋重心至承台底距离",
            bounds=(10, 5000),
            usual=(40, 800),
        ),
    ),
)

TABLES = (CAPS,)
