"""What a design may change, and what the engineer asks of it beyond the checks."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from pileline.catalogue import listed, say
from pileline.solvers.ragged import Bools
from pileline.warehouse.engine import records
from pileline.warehouse.errors import UsageError, near_names
from pileline.warehouse.intake.checking.model import Model
from pileline.warehouse.schema.inputs.shared import LENGTH

PIERS = (
    "select bridge, pier_id, _pier in (select _pier from sound_piers) as is_sound, issued from one_pier order by _pier"
)


@dataclass(frozen=True)
class Socket:
    """The least socket. A pile needs both."""

    metres: float = 0.0
    diameters: float = 0.0

    @classmethod
    def of(cls, given: str | float | None) -> "Socket":
        """From 1.5, 1.5m, 2d, or both, as in 1.5m,2d."""
        if given is None:
            return cls()
        least = {"m": 0.0, "d": 0.0}
        for part in re.split("[,、]", unicodedata.normalize("NFKC", str(given)).lower()):
            found = re.fullmatch(r"\s*([0-9]*\.?[0-9]+)\s*(m|d|)\s*", part)
            if not found or not 0 < float(found[1]) <= LENGTH[1] or least[unit := found[2] or "m"]:
                raise UsageError(say("design.bad_socket", given=given))
            least[unit] = float(found[1])
        return cls(least["m"], least["d"])


@dataclass(frozen=True)
class Wishes:
    """Arrays are by sound pier."""

    issued: Bools
    chosen: Bools  # by `--pier` and `--bridge`, or else all
    named: Bools  # by `--pier`
    only_longer: bool
    bars: bool
    socket: Socket

    @property
    def fixed(self) -> Bools:
        return self.issued | ~self.chosen


def wishes_of(
    model: Model, names: str | Iterable[str], bridge: str | None, only_longer: bool, bars: bool, socket: Socket
) -> Wishes:
    """Each of `names` is a pier's id, or BRIDGE/ID."""
    piers = records(model.database, PIERS)
    bridges, ids = (np.array([pier[key] for pier in piers], dtype=object) for key in ("bridge", "pier_id"))
    if bridge is not None and bridge not in bridges:
        raise UsageError(say("books.no_such_bridge", bridge=bridge, hint=near_names(bridge, set(bridges))))
    on_bridge = np.full(len(piers), True) if bridge is None else bridges == bridge
    named = np.zeros(len(piers), dtype=bool)
    for name in map(str, [names] if isinstance(names, str | int) else names):
        found = on_bridge & ((ids == name) | (bridges + "/" + ids == name))
        if not found.any():
            raise UsageError(say("design.no_such_pier", pier=name, hint=near_names(name, set(ids[on_bridge]))))
        if found.sum() > 1:
            raise UsageError(say("design.which_pier", pier=name, piers=listed(bridges[found] + "/" + ids[found])))
        named |= found
    issued, sound = (np.array([bool(pier[key]) for pier in piers]) for key in ("issued", "is_sound"))
    chosen = named if named.any() else on_bridge
    return Wishes(issued[sound], chosen[sound], named[sound], only_longer, bars, socket)
