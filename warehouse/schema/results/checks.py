"""The design checks' results."""

from pileline.warehouse.schema.columns import Column as C
from pileline.warehouse.schema.columns import Table
from pileline.warehouse.schema.inputs.shared import PIER
from pileline.warehouse.schema.results.shared import METHOD, text

# The ratio where nothing is allowed, or a pile buckles.
LARGEST_RATIO = 999.0
# In `missing`, it stands before the elevation that a borehole must reach.
REACH = "reach_elev_m="

CHECK = (
    METHOD,
    *PIER,
    text("item", "what is checked"),
    text("combination", "the kind of load case; null where no load enters"),
)
CHECKS = Table(
    "checks",
    "One row per method, pier, item and kind of load case, at the governing place. Empty without a `code`.",
    (
        *CHECK,
        text("case_id", "the governing case"),
        text("pile_id", "the governing pile; null for a check of the whole pier"),
        C("depth_m", "the governing place, along the axis from the head"),
        C("demand", "what acts; for a least value, what the rule asks"),
        C("allowed", "what may act; for a least value, what the pier has"),
        text("unit", "of both"),
        C("ratio", "demand over allowed, at most 999; passes up to 1; null where not checked"),
        text("status", "`pass`, `fail` or `not_checked`"),
        text(
            "missing",
            "the input or rules that it lacks, at any pile or case; `reach_elev_m=` is where a borehole must reach",
        ),
        text("basis", "the weakest rule used: `confirmed`, `verified`, `mechanics`, `second_hand` or `from_memory`"),
        text("unconfirmed", "the rules and `code_values` that are not confirmed"),
        text("rule", "the formula that was applied"),
        text("forces", "`nonlinear` where those forces govern"),
        text("stratum", "the layer that governs, by its code and name"),
        text("rules_used", "the rows of the rule sheet that it used; null for one-way"),
    ),
)
CHECK_WORKINGS = Table(
    "check_workings",
    "The numbers from which each two-way row of `checks` follows, one to a row.",
    (
        *CHECK,
        text("name", "the term"),
        C("layer", "counts the parts of a sum over layers from 1; else null", "integer"),
        C("value", "in kN, m, kPa and degrees, unless the name ends in another unit"),
    ),
)
PIER_CHECKS = Table(
    "pier_checks",
    "One row per pier: its verdict, by the two-way method.",
    (
        *PIER,
        text("status", "`fail`, else `incomplete` if an item is not checked, else `pass`"),
        C("ratio", "the largest of its checks"),
        text("item", "the check that has it"),
        text("combination", "that check's kind of load case"),
        text("basis", "the weakest basis among the checks that decide the status"),
        text("failing", "the items that fail"),
        text("unchecked", "the items that are not checked"),
        text("missing", "what those lack"),
        text("one_way_status", "the status by the one-way method"),
        C("one_way_ratio", "the largest ratio by the one-way method"),
        C("one_way_misses", "one-way passes an item that two-way fails", "flag"),
        text("missed", "those items"),
        text("not_covered", "the ways to fail that this verdict does not speak of"),
    ),
)
REINFORCEMENT = Table(
    "reinforcement",
    "One row per pier and type of solid round concrete pile, by the two-way method.",
    (
        *PIER,
        text("pile_type", "the type of the piles"),
        C("piles", "how many the pier has of it", "integer"),
        C("bar_count", "the bars given", "integer"),
        C("bar_diameter_mm", "of a main bar"),
        text("bar_grade", "of the main bars"),
        C("steel_ratio_pct", "of the bars given, in the largest section"),
        C(
            "required_bar_count",
            "the least even count that passes; null where none fits, or input is missing",
            "integer",
        ),
        text("required_by", "the item that two bars fewer would fail, or `least_count`"),
        C("length_m", "of the longest of these piles"),
        C("bar_length_m", "where the bars may stop, from the head; the pile's length where they run throughout"),
        text(
            "bar_length_by",
            "why no sooner: `bending`, `tension`, `liquefaction`, `cavity`, `rock`, `uplift`, `downdrag`, "
            "`slope` or `nonlinear`",
        ),
        C("stirrup_diameter_mm", "of the stirrups given"),
        C("stirrup_spacing_mm", "of the stirrups given"),
        text("stirrups", "what shear needs: `nominal`, `calculated` or `none_suffice`; null where that is not known"),
        C(
            "required_stirrup_spacing_mm",
            "the widest that passes, with the given diameter, grade and main bars; null unless they are `calculated`",
        ),
        C(
            "cap_steel_long_mm2_m",
            "the least bottom bars of the pier's cap, along the bridge; null where none suffice, or input is missing",
        ),
        C("cap_steel_trans_mm2_m", "likewise, of the bars across the bridge"),
        C(
            "cap_spacing_long_mm",
            "the widest spacing that gives those along the bridge, with the cap's diameter and layers",
        ),
        C("cap_spacing_trans_mm", "likewise, of the bars across the bridge"),
        text("missing", "what the required count lacks"),
        text("basis", "the weakest rule used and not overridden"),
    ),
)

TABLES = (CHECKS, CHECK_WORKINGS, PIER_CHECKS, REINFORCEMENT)
