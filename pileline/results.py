"""What `solve` and `design` return."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class _Unmade:
    """Stands in a DataFrame's place until somebody asks for it."""

    make: Callable[[str], "pd.DataFrame"]


class Results(dict[str, "pd.DataFrame"]):
    """Every view as a DataFrame, by name: `results["closure"]` or `results.closure`.

    Each is made when it is first used. `dict` reads its values directly, so every method that gives one is replaced.
    """

    @classmethod
    def lazy(cls, names: Iterable[str], make: Callable[[str], "pd.DataFrame"]) -> "Results":
        return cls(dict.fromkeys(names, _Unmade(make)))

    def __getitem__(self, name: str) -> "pd.DataFrame":
        if isinstance(value := super().__getitem__(name), _Unmade):
            self[name] = value = value.make(name)
        return value

    def __getattr__(self, name: str) -> "pd.DataFrame":
        if name not in self:
            raise AttributeError(f"there is no table '{name}'")
        return self[name]

    def __iter__(self) -> Iterator[str]:
        """With an iterator of its own, `copy`, `dict(…)`, `|` and `**` go through `__getitem__`."""
        return super().__iter__()

    def get(self, name: str, default: Any = None) -> Any:
        return self[name] if name in self else default  # noqa: SIM401

    def setdefault(self, name: str, default: Any = None) -> Any:
        super().setdefault(name, default)
        return self[name]

    def pop(self, name: str, *default: Any) -> Any:
        self.get(name)
        return super().pop(name, *default)

    def popitem(self) -> tuple[str, "pd.DataFrame"]:
        self._make_all()
        return super().popitem()

    def values(self) -> Any:
        self._make_all()
        return super().values()

    def items(self) -> Any:
        self._make_all()
        return super().items()

    def __eq__(self, other: object) -> bool:
        return self.copy() == other

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __repr__(self) -> str:
        return repr(self.copy())

    def _make_all(self) -> None:
        for name in self:
            self.get(name)
