"""The rule sheet's names, and what a run stores of a row."""

from pydantic import BaseModel, ConfigDict

from pileline.catalogue import Text, say

SHEET, EXAMPLES = Text("rules", "规则核对"), Text("worked examples", "规则算例")
SIGNATURE = ("clause", "checker", "date")
NEEDED = ("rule", "corrected", *SIGNATURE)
COLUMNS = (
    *("rule", "meaning", "value", "formula", "source", "example", "governs", "enters"),
    *("corrected", *SIGNATURE, "remark", "stamp"),
)


def header_of(column: str) -> Text:
    return say(f"rule_sheet.header_{column}")


class Review(BaseModel):
    """A corrected value, a signature that holds, or both."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    number: float | list[float] | None = None
    at: list[float] | None = None  # a table's arguments, where they are corrected too
    clause: str = ""
    checker: str = ""
    date: str = ""
    stamp: str = ""

    def replacements(self, rule: str) -> dict[str, float | list[float]]:
        """The correction, as `code_values` would give it."""
        return {name: given for name, given in ((rule, self.number), (f"{rule}_at", self.at)) if given is not None}
