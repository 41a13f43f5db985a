"""Keeps compiled templates in `__pycache__`, as Python keeps modules. Compiling takes longer than rendering."""

import sys
from contextlib import suppress
from pathlib import Path
from pickle import UnpicklingError

import jinja2
from jinja2.bccache import Bucket, BytecodeCache

from pileline.version import VERSION
from pileline.warehouse.files import replacing


class CompiledTemplates(BytecodeCache):
    """Jinja's own file cache uses `tempfile`, which on Windows can try without end in a read-only installation."""

    def __init__(self, module_file: str) -> None:
        self._folder = Path(module_file).with_name("__pycache__")

    def load_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError, EOFError, UnpicklingError):
            bucket.bytecode_from_string(self._file(bucket).read_bytes())

    def dump_bytecode(self, bucket: Bucket) -> None:
        if not sys.dont_write_bytecode:
            with suppress(OSError), replacing(self._file(bucket)) as draft:
                draft.write_bytes(bucket.bytecode_to_string())

    def _file(self, bucket: Bucket) -> Path:
        """Jinja itself notices when a template's text has changed."""
        return self._folder / f"{bucket.key[:12]}.{VERSION}.jinja-{jinja2.__version__}"
