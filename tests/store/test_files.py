from pathlib import Path

import pytest

from pileline.warehouse.file_faults import HeldError
from pileline.warehouse.files import replacing, replacing_together


@pytest.fixture
def held(monkeypatch):
    """How many more times each file's name is refused, as Windows does for a file that is open."""
    refusals, replace = {}, Path.replace

    def as_on_windows(source, target):
        for name in (source.name, target.name):
            if refusals.get(name):
                refusals[name] -= 1
                raise PermissionError(name)
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    monkeypatch.setattr("pileline.warehouse.files.time.sleep", lambda _: None)
    return refusals


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def test_a_file_that_is_held_for_a_moment_is_replaced(tmp_path, held):
    held["a"] = 3
    with replacing(tmp_path / "a") as draft:
        draft.write_text("new")
    assert contents(tmp_path) == {"a": "new"}


@pytest.mark.parametrize("open_file", [None, "a", "b", "stale", "added"])
def test_files_are_replaced_all_or_none(tmp_path, held, open_file):
    before = dict.fromkeys(("a", "b", "stale"), "old")
    for name, text in before.items():
        (tmp_path / name).write_text(text)

    def export():
        with replacing_together([tmp_path / name for name in ("a", "b", "added", "stale")]) as drafts:
            for draft in drafts[:3]:
                draft.write_text("new")

    if open_file:
        held[open_file] = 99
        with pytest.raises(HeldError, match=f"{open_file} could not be replaced"):
            export()
    else:
        export()
    assert contents(tmp_path) == (before if open_file else dict.fromkeys(("a", "b", "added"), "new"))
