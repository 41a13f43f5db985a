"""The codes' kinds of load case, and the sets of them that items take."""

from collections.abc import Mapping

Kinds = Mapping[str, tuple[str, ...]]  # by code

EVERY: Kinds = {
    "railway": ("dead", "main", "additional", "special", "seismic"),
    "highway": ("basic", "characteristic", "frequent", "quasi_permanent", "accidental", "seismic"),
}
BEARING: Kinds = {"railway": EVERY["railway"], "highway": ("characteristic", "frequent", "accidental", "seismic")}
STRENGTH: Kinds = {"railway": EVERY["railway"], "highway": ("basic", "accidental", "seismic")}
SETTLING: Kinds = {"railway": ("dead",), "highway": ("quasi_permanent",)}
NO_LOAD: Kinds = {"railway": (), "highway": ()}
