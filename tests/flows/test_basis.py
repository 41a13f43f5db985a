"""Results are reused only while all the code that made them is the same."""

import json
import pkgutil
import subprocess
import sys
from pathlib import Path

import pileline.tasks
from pileline.tasks.reuse.basis import program_files

# It writes the report from the sealed results.
AFTER_THE_RESULTS = "pileline.tasks.publish.release"
DATA = ("sql/**/*.sql", "*.toml", "*.csv")
IMPORTS = """
import importlib, json, sys
for name in sys.argv[1:]:
    importlib.import_module(name)
print(json.dumps([module.__file__ for name, module in sys.modules.items() if name.startswith("pileline.")]))
"""


def test_it_covers_all_that_the_steps_import_and_the_data_beside_it():
    steps = {module.name for module in pkgutil.walk_packages(pileline.tasks.__path__, "pileline.tasks.")}
    # Started beside this copy of the package, since another may be installed.
    command = [sys.executable, "-c", IMPORTS, *steps - {AFTER_THE_RESULTS}]
    listed = subprocess.check_output(command, cwd=Path(pileline.__file__).parents[1])
    imported = {Path(file).resolve() for file in json.loads(listed)} - {Path(pileline.version.__file__).resolve()}
    data = {file for module in imported for kind in DATA for file in module.parent.glob(kind)}
    assert {"rules", "solvers", "catalogue", "sql"} <= {part for file in imported | data for part in file.parts}
    assert not (imported | data) - {file.resolve() for file in program_files(pileline.__path__)}


def test_a_new_room_counts_without_being_listed(tmp_path):
    counted = ["new/__init__.py", "new/tables/values.json"]
    for name in (*counted, "new/__pycache__/a.pyc", "reports/__init__.py", "docs/page.md"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    assert program_files([tmp_path]) == [tmp_path / name for name in counted]
