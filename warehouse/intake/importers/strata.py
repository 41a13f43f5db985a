"""Which stratum each imported layer belongs to. Layers share a row of values only if both code and name agree."""

import re

from pileline.warehouse.intake.importers.additions import Additions
from pileline.warehouse.intake.reading.text import as_id, plain, squashed
from pileline.warehouse.intake.writing.layout import Row

# Filled or not: a filling gives no support to count on. Rock that merely has cavities (溶洞发育灰岩) is none.
CAVITY = re.compile(
    r"([无未半全]?(充填|填充)型?)?(溶洞|土洞|空洞|溶腔|采空区|cavity|void)(充填物?|填充物?)?\s*(\(.*\))?"
)
CAVITY_VALUES = {"m_kn_m4": 0.0, "phi_deg": 0.0}
MODERATELY_WEATHERED = re.compile(r"(中等?|弱)风化")
# Shown in a new `strata` table, for the engineer to fill in.
STRATA_TO_FILL = ("m_kn_m4", "phi_deg", "rock_strength_kpa", "unit_weight_kn_m3", "skin_friction_kpa", "bearing_kpa")


def stratum_code(*parts: str) -> str:
    """3.0 and 1.0 make 3-1. A sub code of 0 is none."""
    codes = [re.sub(r"^(\d+)\.0*$", r"\1", as_id(part)) for part in parts]
    while len(codes) > 1 and codes[-1] in ("", "0"):
        codes.pop()
    return "-".join(code or "0" for code in codes) if any(codes) else ""


def is_cavity(layer: Row) -> bool:
    return bool(CAVITY.fullmatch(plain(layer.get("name") or "")))


def graded(name: str | None, grade: str | None) -> str | None:
    """The name with its weathering, which parts strata as a name does."""
    grade = re.sub(r"^(全|强|中等?|弱|微|未)$", r"\1风化", (grade or "").strip(" -—/"))
    if not grade or grade in (name or "") or is_cavity({"name": name}):
        return name
    return f"{grade}{name or ''}" if grade.endswith("风化") or not name else f"{name}({grade})"


def add_strata(additions: Additions, layers: list[Row], given: dict[str, Row]) -> None:
    """Sets each layer's stratum, and lists the new ones. `given` holds soil values that the files give by code."""
    of_soil = {layer.get("stratum") for layer in layers if not is_cavity(layer)}
    by_code: dict[str, dict[str, list[Row]]] = {}
    for layer in layers:
        code, name = layer.get("stratum"), layer.get("name") or ""
        if is_cavity(layer):
            known = additions.existing.holds("strata", stratum=code or "")
            code = None if code in of_soil or (known and not is_cavity(known)) else code
            layer.update(CAVITY_VALUES | layer)
        if code := code or as_id(name):
            by_code.setdefault(code, {}).setdefault(squashed(name), []).append(layer)
    for code in sorted(by_code, key=natural_order):
        strata: dict[str, list[Row]] = {}
        for alike in by_code[code].values():
            stratum = _stratum_of(additions, code, alike[0].get("name"), set(by_code[code]) - {""}, given.get(code, {}))
            strata.setdefault(stratum, []).extend(alike)
        for stratum, own in strata.items():
            for layer in own:
                layer["stratum"] = stratum
            _add_stratum(additions, stratum, next((r["name"] for r in own if r.get("name")), None), given)


def _stratum_of(additions: Additions, code: str, name: str | None, names: set[str], given: Row) -> str:
    """Some surveys only count each hole's layers, so that one code is mud here and sand there."""
    if not name:
        return code
    own = as_id(f"{code} {name}")
    known = additions.existing.holds("strata", stratum=code) or {}
    owner = known.get("name") or (name if len(names) == 1 else given.get("name"))
    if owner and squashed(owner) == squashed(name) and not additions.existing.holds("strata", stratum=own):
        return code
    additions.note("import.codes_parted", own, warning=True)
    return own


def _add_stratum(additions: Additions, stratum: str, name: str | None, given: dict[str, Row]) -> None:
    if additions.existing.holds("strata", stratum=stratum):
        additions.note("import.strata_kept", stratum)
        return
    row: Row = {"stratum": stratum, "name": name}
    row |= CAVITY_VALUES if is_cavity(row) else {"weathered": True} if MODERATELY_WEATHERED.match(name or "") else {}
    # With the layers' own name, the next import knows the stratum again.
    additions.add("strata", row | given.get(stratum, {}) | ({"name": name} if name else {}))
    additions.show("strata", *STRATA_TO_FILL)


def natural_order(name: str) -> list[tuple[int, str]]:
    """2 before 10."""
    return [(len(part), part) if part.isdigit() else (99, part) for part in re.findall(r"\d+|\D+", name)]
