"""A code's numbers and formulas, each with its source and so with how sure it is."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from pileline.catalogue import Text

# A check takes the last of these that it used. So it is `verified` where signatures settle all that was not confirmed.
BASES = ("confirmed", "verified", "mechanics", "second_hand", "from_memory")
CONFIRMED, VERIFIED, BY_MECHANICS, SECOND_HAND, FROM_MEMORY = range(len(BASES))
UNSURE = BASES[BY_MECHANICS:]
Figures = float | Sequence[float]


@dataclass(frozen=True)
class Source:
    basis: int
    text: Text

    def __call__(self, number: Figures | None = None, at: tuple[float, ...] = ()) -> "Value":
        return Value(self, number, at)

    def by_word(self, **numbers: float) -> dict[str, "Value"]:
        return {word: self(number) for word, number in numbers.items()}


@dataclass(frozen=True)
class Value:
    source: Source
    number: Figures | None  # None marks a formula, which no input replaces
    at: tuple[float, ...] = ()  # a table's arguments; it is linear between them, and level beyond
    off: bool = False  # the rule holds only where `code_values` gives its number

    @property
    def basis(self) -> int:
        return self.source.basis


# Values that go by a word, such as the kind of load case, are named `<name>_<word>` in the settings.
Values = Value | Mapping[str, Value]


@dataclass(frozen=True)
class Number:
    """One name of `code_values`, or of a formula that `checks.unconfirmed` may list."""

    name: str
    en: str
    zh: str
    both: Values | None = None
    railway: Values | None = field(default=None, kw_only=True)
    highway: Values | None = field(default=None, kw_only=True)
    may_be_zero: bool = field(default=False, kw_only=True)
    disputed: Text | None = field(default=None, kw_only=True)  # the other reading, where the sources differ

    @property
    def usual(self) -> Figures | None:
        """Of a single number that both codes share."""
        assert isinstance(self.both, Value)
        return self.both.number

    def under(self, code: str) -> Values | None:
        return {"railway": self.railway, "highway": self.highway}[code] if self.both is None else self.both


PRINTED = Source(CONFIRMED, Text("a printed TZ2008 book (2005 code), or calla", "TZ2008 计算书（2005 版规范）或 calla"))
CALLA = Source(CONFIRMED, Text("a run of calla", "calla 程序的计算结果"))
JTG_3362 = Source(CONFIRMED, Text("the text of JTG 3362, or calla", "JTG 3362 条文或 calla"))
GIVEN = Source(CONFIRMED, Text("the project's `code_values`", "项目的 code_values"))
SIGNED = Source(VERIFIED, Text("a signed row of the rule sheet", "已签字的规则核对表"))
MECHANICS = Source(BY_MECHANICS, Text("Pileline's own rule, from mechanics", "本程序按力学原理所定"))
EXAM = Source(
    SECOND_HAND,
    Text("an exam answer or a second program, mostly of an older edition", "注册考试答案或其他程序，多为旧版规范"),
)
DIGEST = Source(SECOND_HAND, Text("another program's manual, or a digest", "其他程序的手册或规范摘要"))
MEMORY = Source(FROM_MEMORY, Text("memory", "记忆"))
