"""What an engineer has still to enter after an import. `check` would name a gap only once a pile meets it."""

from pathlib import Path

from pileline.catalogue import Text, say
from pileline.warehouse.errors import InputError
from pileline.warehouse.intake.reading.imported import some_of
from pileline.warehouse.intake.reading.project import lacking_tables
from pileline.warehouse.intake.writing.existing import Existing
from pileline.warehouse.intake.writing.layout import Row, table_name
from pileline.warehouse.schema.inputs import INPUTS

GIVE_M = ("m_kn_m4", "soil_class", "cu_kpa", "rock_strength_kpa", "lateral_modulus_kn_m3", "test_load_kn", "m_source")


def still_missing(project: Path) -> tuple[list[Text], bool]:
    """The gaps, and whether every table has rows, so that `check` can tell the rest."""
    try:
        existing = Existing(project)
    except InputError:
        return [], True
    lacking = lacking_tables({name for name, given in existing.tables.items() if len(given)})
    empty = [say("import.empty_table", table=table_name(INPUTS[name])) for name in lacking]

    def has_m(row: Row) -> bool:
        return any(row[name] is not None for name in GIVE_M)

    bare = {layer["stratum"] for layer in existing.rows("layers") if not has_m(layer)}
    loaded = sorted(filter(None, existing.values("loads", "pier_id")))
    lists = {
        "import.strata_without_m": [
            r["stratum"] for r in existing.rows("strata") if r["stratum"] in bare and not has_m(r)
        ],
        "import.holes_without_collar": [
            r["borehole_id"] for r in existing.rows("boreholes") if r["collar_elev_m"] is None
        ],
        "import.loads_without_pier": [pier for pier in loaded if not existing.holds("piers", pier_id=pier)],
    }
    gaps = [say(key, names=some_of(list(filter(None, names)))) for key, names in lists.items() if any(names)]
    return empty + gaps, not empty
