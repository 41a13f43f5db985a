"""A pier's shaft as the book works it: its sections, its volume and its stiffness."""

from collections.abc import Iterator
from dataclasses import dataclass

from pileline.catalogue import say
from pileline.reports.book.document.model import Block, Paragraph, Prose
from pileline.reports.book.working import Working
from pileline.reports.pier import Row

# Of an outline that is {a} deep and {b} wide. A round-ended one has its straight stretch along the longer size.
AREAS = {
    "rectangle": "{a} * {b}",
    "circle": "pi * {a}**2 / 4",
    "wide": "pi * {a}**2 / 4 + ({b} - {a}) * {a}",
    "deep": "pi * {b}**2 / 4 + ({a} - {b}) * {b}",
}
INERTIAS = {
    "rectangle": "{b} * {a}**3 / 12",
    "circle": "pi * {a}**4 / 64",
    "wide": "pi * {a}**4 / 64 + ({b} - {a}) * {a}**3 / 12",
    "deep": "pi * {b}**4 / 64 + ({a} - {b}) * {b}**3 / 6"
    " + pi * ({a} - {b})**2 * {b}**2 / 16 + ({a} - {b})**3 * {b} / 12",
}


@dataclass(frozen=True)
class Outline:
    """Heights count from the cap's underside."""

    shaft: Row
    top_m: float

    def sizes(self, height: float) -> dict[str, float]:
        """Those of the outline, and of the hollow."""
        shaft = self.shaft
        gain = 2 * (self.top_m - height) / shaft["taper"] if shaft["taper"] else 0.0
        outer = {"x": shaft["size_long_m"] + gain, "z": (shaft["size_trans_m"] or shaft["size_long_m"]) + gain}
        hollow = {f"B_h_{axis}": size - 2 * (shaft["wall_m"] or 0.0) for axis, size in outer.items()}
        return {f"B_d_{axis}": size for axis, size in outer.items()} | hollow

    def volume(self, working: Working, bottom: float, top: float, net: bool) -> str:
        """Works the areas, and returns the formula of the volume over the height `h_k`."""
        top, bottom = min(top, self.top_m), min(bottom, self.top_m)
        levels = {"A_u": top, "A_m": (top + bottom) / 2, "A_l": bottom} if self.shaft["taper"] else {"A_m": top}
        for name, height in levels.items():
            working.let(**self.sizes(height))
            working.step(f"{name} = {self._of_section(AREAS, 'x', net)}")
        return "h_k * (A_u + 4 * A_m + A_l) / 6" if self.shaft["taper"] else "h_k * A_m"

    def cantilever(self, pier: Row, thickness: float) -> Iterator[Block]:
        shaft = self.shaft
        working = Working(
            H_p=self.top_m, t_k=thickness, n_d=shaft["taper"], xi_E=shaft["ei_factor"], E_d=shaft["e_kpa"]
        )
        working.step("l_d = H_p - t_k")
        planes = {"x": "long", "z": "trans"}
        for axis, plane in planes.items() if shaft["taper"] else ():
            working.let(B_u=self.sizes(self.top_m)[f"B_d_{axis}"])
            working.step(
                f"B_d_{axis} = B_u + 2 * l_d / n_d", pier[f"shaft_foot_{plane}_m"], say("structure_book.at_foot")
            )
        ends = {"at_top": self.top_m, "at_foot": thickness} if shaft["taper"] else {"": thickness}
        for (axis, plane), used in zip(
            planes.items(), ("shaft_stiffness_kn_m", "shaft_stiffness_trans_kn_m"), strict=True
        ):
            if (stiffness := pier[f"cantilever_{plane}_kn_m"]) is None:
                continue
            for end, height in ends.items():
                working.let(**self.sizes(height))
                note = say(f"structure_book.{end}") if end else ""
                working.step(f"I_d_{axis} = {self._of_section(INERTIAS, axis, net=True)}", note=note)
            if shaft["taper"]:
                working.given(f"K_d_{axis}", stiffness, say("structure_book.integrated"))
            else:
                working.step(f"K_d_{axis} = 3 * xi_E * E_d * I_d_{axis} / l_d**3", stiffness)
            if pier[used] != stiffness:
                working.given(f"K_d_{axis}", pier[used], say("structure_book.given_instead"))
        yield Paragraph(Prose(say("structure_book.about_shaft")), "lead")
        yield working.block()

    def _of_section(self, formulas: dict[str, str], axis: str, net: bool) -> str:
        other, sizes = "z" if axis == "x" else "x", self.sizes(self.top_m)
        shape = self.shaft["shape"]
        if shape == "round_ended":
            shape = "wide" if sizes[f"B_d_{axis}"] <= sizes[f"B_d_{other}"] else "deep"
        outer, hollow = (formulas[shape].format(a=f"{size}_{axis}", b=f"{size}_{other}") for size in ("B_d", "B_h"))
        return f"{outer} - ({hollow})" if net and self.shaft["wall_m"] else outer
