import tomllib
from fnmatch import fnmatch
from pathlib import Path

ROOT = Path(__file__).parents[1]
ROOMS = ("pileline", "app", "flows", "reports", "rules", "solvers", "tasks", "warehouse")


def test_the_wheel_lists_every_file_of_the_rooms():
    setup = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]
    folders = [name.replace(".", "/") for name in setup["packages"]]
    packages = {ROOT / place for folder in folders for place in (folder, folder.removeprefix("pileline/"))}
    patterns = ["*.py", *setup["package-data"]["*"]]

    def is_listed(path):
        inside = [path.relative_to(folder) for folder in path.parents if folder in packages]
        return any(
            fnmatch(rest.as_posix(), p) and len(rest.parts) == p.count("/") + 1 for rest in inside for p in patterns
        )

    files = [path for room in ROOMS for path in (ROOT / room).rglob("*.*") if "__pycache__" not in path.parts]
    assert [path for path in files if path.is_file() and path.resolve() == path and not is_listed(path)] == []
