"""The difference in settlement between piers that follow each other on a bridge."""

import numpy as np

from pileline.rules.settlement import track_class
from pileline.rules.sheet import Check, Sheet
from pileline.solvers.ragged import Floats, first_rows
from pileline.tasks.checks.governing import Places, Ranking, column
from pileline.tasks.checks.items.block import SETTLING_KIND
from pileline.tasks.checks.site import code_values, words_of
from pileline.tasks.checks.tables import CheckTables
from pileline.tasks.chunk.frames import Frame
from pileline.warehouse.schema.inputs.checks import COMBINATIONS
from pileline.warehouse.schema.results.shared import METHODS
from pileline.warehouse.schema.settings import Settings


def difference_limit(settings: Settings, span: Floats, sheet: Sheet | None = None) -> Floats:
    """In mm, for piers with these spans; NaN where the highway code lacks one."""
    sheet = sheet or Sheet(code_values(settings))
    if settings.code == "railway":
        track = track_class(settings.track, settings.speed_kmh)
        return np.full(span.shape, sheet.rule("rail_difference").by("difference_limit_mm", track))
    share = sheet["difference_span_share"]
    sheet.rule("road_difference").note(span=span, span_share=share)
    return 1000 * share * sheet.need("span_m", span)


def settlement_differences(pairs: Frame, settings: Settings) -> CheckTables:
    """From the rows of `sql/neighbours.sql`."""
    sheet, kinds = Sheet(code_values(settings)), tuple(COMBINATIONS[settings.code])
    own, beside = column(pairs["settlement_mm"]), column(pairs["neighbour_mm"])
    sheet.where(~column(pairs["on_rock"])).cite("settlement_sum")
    sheet.note(settlement_mm=own, neighbour_mm=beside, neighbour_chainage=column(pairs["neighbour_chainage"]))
    sheet.lack("neighbour_settlement", column(pairs["lacks_neighbour"]))
    sheet.lack("chainage", column(pairs["lacks_chainage"]))
    missing = words_of(pairs, "missing")
    for names in filter(None, missing.names):
        for name in names.split(", "):
            sheet.lack(name, column(missing.among(names)))
    limit = difference_limit(settings, column(pairs["span_m"]), sheet)
    piers = pairs.take(first_rows(pairs["_pier"]))
    places = Places(column(piers.rows_of("_pier", pairs)), kind=kinds.index(SETTLING_KIND[settings.code]))
    tables = CheckTables(piers, kinds)
    tables.add(METHODS, Ranking(Check("settlement_difference", sheet, np.abs(own - beside), limit), places).rows(True))
    return tables
