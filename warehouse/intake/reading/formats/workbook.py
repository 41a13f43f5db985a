"""A workbook of any kind, told by its content and not by its name."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from pileline.catalogue import say
from pileline.warehouse.errors import InputError, refusal
from pileline.warehouse.intake.reading.formats.showing import as_shown
from pileline.warehouse.intake.reading.grid import Grid
from pileline.warehouse.schema import limits

if TYPE_CHECKING:
    from pileline.warehouse.intake.reading.formats.ods import Ods
    from pileline.warehouse.intake.reading.formats.xls import Xls
    from pileline.warehouse.intake.reading.formats.xlsx import Xlsx

OLD_FORMAT = b"\xd0\xcf\x11\xe0"


class Workbook:
    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        with self._unless_damaged():
            self._book = self._opened(data)
        self.hidden: dict[str, bool] = self._book.hidden  # of every sheet, in their order
        self.holds_results = self._book.holds_results

    def _opened(self, data: bytes) -> "Xls | Xlsx | Ods":
        """The readers are slow to import, and most projects need one at most."""
        if data.startswith(OLD_FORMAT):
            from pileline.warehouse.intake.reading.formats.xls import Xls

            return Xls(data)
        package = zipfile.ZipFile(io.BytesIO(data))
        if sum(part.file_size for part in package.infolist()) > limits.UNPACKED_BYTES:
            raise refusal("limit", say("files.unpacks_too_large", megabytes=limits.UNPACKED_BYTES // 10**6), self.name)
        if "content.xml" in package.namelist():
            from pileline.warehouse.intake.reading.formats.ods import Ods

            return Ods(package, self.name)
        from pileline.warehouse.intake.reading.formats.xlsx import Xlsx

        return Xlsx(package)

    def grid(self, sheet: str, whole: bool = True) -> Grid:
        with self._unless_damaged():
            return as_shown(self._book.cells(sheet, whole)).grid(f"{self.name}[{sheet}]")

    @contextmanager
    def _unless_damaged(self) -> Iterator[None]:
        try:
            yield
        except (InputError, MemoryError, ImportError):
            raise
        except Exception as error:  # a damaged file raises many kinds
            raise refusal("truncated", say("files.no_workbook", reason=str(error)), self.name, retry=True) from None
