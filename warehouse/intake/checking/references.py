"""Ids that name rows of other tables. A reference may differ in case or width where one id alone fits."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from pileline.catalogue import say
from pileline.warehouse.errors import near_names
from pileline.warehouse.intake.checking.findings import Finding, finding_at
from pileline.warehouse.intake.reading.given import Given
from pileline.warehouse.intake.reading.text import loose_id

Key = TypeVar("Key", bound=Hashable)
ID_OF = {
    "pile_types": "pile_type",
    "layers": "borehole_id",
    "layouts": "layout_id",
    "strata": "stratum",
    "caps": "cap_id",
    "shafts": "shaft_id",
    "decks": "deck_id",
}
# Without its table, such an id is only a label.
MAY_BE_LABELS = ("strata", "caps", "shafts", "decks")
MOST_HINTS = 20


def resolve_references(tables: dict[str, Given]) -> list[Finding]:
    """Respells references as their ids, reports unknown ones, and gives tables that name a pier `_pier`."""
    found: list[Finding] = []
    for given in tables.values():
        for column in given.table.columns:
            if column.refers_to and (len(tables[column.refers_to]) or column.refers_to not in MAY_BE_LABELS):
                target = tables[column.refers_to]
                found += _resolve_column(given, column.name, target, ID_OF[column.refers_to])
    piers = tables["piers"]
    found += _require_bridges(piers)
    names = list(zip(piers.columns["bridge"].to_pylist(), piers.columns["pier_id"].to_pylist(), strict=True))
    keys: dict[tuple[str, str], int] = {}
    for index, name in enumerate(names):
        if name[1] is not None:
            keys.setdefault(name, index)
    piers.columns["_pier"] = pa.array([keys.get(name) for name in names], pa.int32())
    # Such a pier is rejected, but keeps its place, so that the piers on both sides do not pass as neighbours.
    if moved := dict(_misnamed_bridges(piers, tables["loads"], names, keys)):
        for index, bridge in moved.items():
            keys.setdefault((bridge, names[index][1]), index)
            if names[index][0]:
                text = say("doubts.other_bridge", bridge=names[index][0], other=bridge)
                found.append(finding_at(piers, index, "bridge", "unknown_id", text))
        piers.columns["bridge"] = pa.array([moved.get(index, name[0]) for index, name in enumerate(names)], pa.string())
    found += _resolve_column(tables["combinations"], "bridge", piers, "bridge")
    for given in tables.values():
        if given.table.names_pier and given is not piers:
            found += _resolve_piers(given, keys, piers.source)
    return found


def distinct(values: pa.Array) -> tuple[list[str], NDArray[np.int32]]:
    """The different words of a column, a blank being one, and the word of each row."""
    encoded = (values.fill_null("") if values.null_count else values).dictionary_encode()
    return encoded.dictionary.to_pylist(), encoded.indices.to_numpy()


def _only_fit(known: Iterable[Key], loosen: Callable[[Key], Hashable]) -> dict[Hashable, Key]:
    fits = defaultdict(list)
    for key in known:
        fits[loosen(key)].append(key)
    return {loose: keys[0] for loose, keys in fits.items() if len(keys) == 1}


def _resolve_column(given: Given, name: str, target: Given, id_name: str) -> Iterator[Finding]:
    known = set(target.columns[id_name].drop_null().unique().to_pylist())
    words, codes = distinct(given.columns[name])
    if known.issuperset(filter(None, words)):
        return
    loose = _only_fit(known, loose_id)
    spelt = [word if word in known else loose.get(loose_id(word), word) for word in words]
    unknown = [code for code, word in enumerate(spelt) if word and word not in known]
    hints = {code: near_names(words[code], sorted(known)) for code in unknown[:MOST_HINTS]}
    for index in np.flatnonzero(np.isin(codes, unknown)):
        text = say("model.unknown_id", id=words[codes[index]], file=target.source, hint=hints.get(codes[index], ""))
        yield finding_at(given, index, name, "unknown_id", text)
    given.columns[name] = pa.array([word or None for word in spelt], pa.string()).take(codes)


def _require_bridges(piers: Given) -> Iterator[Finding]:
    bridges = piers.columns["bridge"]
    if bridges.null_count < len(bridges):
        for index in np.flatnonzero(bridges.is_null().to_numpy(zero_copy_only=False)):
            yield finding_at(piers, index, "bridge", "blank", say("model.blank_bridge"))
    piers.columns["bridge"] = bridges.fill_null("")


def _misnamed_bridges(
    piers: Given, loads: Given, names: list[tuple[str, str]], keys: dict[tuple[str, str], int]
) -> Iterator[tuple[int, str]]:
    """A pier alone on its bridge, though its loads or its chainage put it on that of the row beside it."""
    sizes = Counter(bridge for bridge, _ in names)
    lone = [index for index, (bridge, pier) in enumerate(names) if pier and (sizes[bridge] == 1 or not bridge)]
    if len(sizes) < 2 or not lone:
        return
    pairs = pa.table({name: loads.columns[name] for name in ("bridge", "pier_id")}).group_by(["bridge", "pier_id"])
    loaded = {(row["bridge"], row["pier_id"]) for row in pairs.aggregate([]).to_pylist()}
    chainages = piers.columns["chainage_m"].to_numpy(zero_copy_only=False)
    for index in lone:
        pier, rows = names[index][1], [row for row in (index - 1, index + 1) if 0 <= row < len(names)]
        beside = sorted({names[row][0] for row in rows})
        is_within = len(beside) < len(rows) and np.prod(chainages[rows] - chainages[index]) < 0
        for bridge in beside:
            is_loaded_there = (bridge, pier) in loaded and names[index] not in loaded
            if bridge and (bridge, pier) not in keys and (is_within or is_loaded_there):
                yield index, bridge


def _resolve_piers(given: Given, keys: dict[tuple[str, str], int], source: str) -> Iterator[Finding]:
    (bridges, bridge_codes), (ids, id_codes) = (distinct(given.columns[name]) for name in ("bridge", "pier_id"))
    pairs = pa.array(bridge_codes.astype(np.int64) * len(ids) + id_codes).dictionary_encode()
    codes = pairs.indices.to_numpy()
    names = written = [(bridges[pair // len(ids)], ids[pair % len(ids)]) for pair in pairs.dictionary.to_pylist()]
    if not keys.keys() >= set(names):
        loose = _only_fit(keys, lambda name: (loose_id(name[0]), loose_id(name[1])))
        # A table may leave the bridge out where the pier's id alone is enough.
        loose = _only_fit(keys, lambda name: ("", loose_id(name[1]))) | loose
        alone = _only_fit(keys, lambda name: ("", name[1]))
        names = [
            name if name in keys else alone.get(name) or loose.get((loose_id(name[0]), loose_id(name[1])), name)
            for name in names
        ]
    known_ids = {pier_id for _, pier_id in keys}
    unknown = [code for code, name in enumerate(names) if name[1] and name not in keys]
    for index in np.flatnonzero(np.isin(codes, unknown)):
        bridge, pier_id = names[codes[index]]
        if pier_id in known_ids and not bridge:
            yield finding_at(given, index, "bridge", "unknown_id", say("model.which_bridge", pier=pier_id))
        else:
            text = say("model.unknown_pier", pier=f"{bridge} {pier_id}".strip(), file=source)
            yield finding_at(given, index, "pier_id", "unknown_id", text)
    if names != written or given.columns["bridge"].null_count:
        given.columns["bridge"] = pa.array([bridge for bridge, _ in names], pa.string()).take(codes)
    if names != written:
        given.columns["pier_id"] = pa.array([pier_id or None for _, pier_id in names], pa.string()).take(codes)
    given.columns["_pier"] = pa.array([keys.get(name) for name in names], pa.int32()).take(codes)
