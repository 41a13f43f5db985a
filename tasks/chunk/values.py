"""What the mapped steps hand on: `chunk.save(value)` in one step, `chunk.load(Kind)` in a later one."""

from dataclasses import dataclass

from pileline.solvers.ragged import Floats, Ints


@dataclass(frozen=True)
class SoilModuli:
    """The soil's spring per metre of pile is (m depth + lateral_modulus) times the calculation width."""

    m: Floats  # [piece], as it is used: the equivalent m, or under `layered` the layer's own
    lateral_modulus: Floats  # [piece], constant with depth; 0 where there is none
    layer_m: Floats  # [piece], the layer's own m, converted to go with the plain width
    equivalent_m: Floats  # [pile]
    averaging_depth: Floats  # [pile], hm


@dataclass(frozen=True)
class PileResponses:
    """How the piles answer forces at their heads. Piles that bend alike share one solved `beam`."""

    rho1: Floats  # [pile]
    beam: Ints  # [pile]
    rho: Floats  # [plane, beam, (ρ2, ρ3, ρ4)], of a fixed head
    station_depth: Floats  # [beam, station], from the head
    squared_moment_factors: Floats  # see the function of that name
    ground_movement: Floats  # [plane, beam, head (Q, M)]: the sway at the ground per unit force
    torsion: Floats  # [pile], in kN·m/rad
    k: Floats  # [plane, pile], the interaction factor
    beam_length: Floats  # [plane, pile]; the conventions may end the beam above the true tip
    tip_rotation: Floats  # [plane, pile], the spring at the beam's end: 0 when free, infinite when fixed


# A chunk keeps one value of each kind, so those of the liquefied soil have kinds of their own.
class LiquefiedModuli(SoilModuli): ...


class LiquefiedResponses(PileResponses): ...


LIQUEFIED_KINDS: dict[type, type] = {SoilModuli: LiquefiedModuli, PileResponses: LiquefiedResponses}
