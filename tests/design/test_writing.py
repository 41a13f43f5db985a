"""The project that `design --write` saves."""

import errno
from pathlib import Path

import pytest
from projects import Project

import pileline
from pileline.flows.design import DesignedLine
from pileline.generated.designed import write_designed
from pileline.warehouse.intake.reading.project import project_config, read_project


def line_of(folder):
    config = project_config(folder, {})
    return DesignedLine(read_project(folder, config), config.settings)


def errors(folder):
    return {(p.pier_id, p.code, p.field) for p in pileline.check(folder) if p.severity == "error"}


@pytest.mark.parametrize(("table", "column"), [("loads", "m_trans_knm"), ("piles", "length_m")])
def test_a_wholly_blank_column_rejects_its_pier_in_the_copy_too(tmp_path, table, column):
    project = Project().add("1")
    for row in project[table]:
        row[column] = None
    write_designed(tmp_path / "copy", line_of(project.write(tmp_path / "line")))
    assert ("1", "blank", column) in errors(tmp_path / "copy") == errors(tmp_path / "line")


def test_a_full_disk_leaves_no_project(tmp_path, monkeypatch):
    line, write = line_of(Project().add("1").write(tmp_path / "line")), Path.write_bytes

    def filling_up(path, content):
        write(path, b"")
        if path.suffix == ".toml":
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", filling_up)
    with pytest.raises(OSError, match="No space"):
        write_designed(tmp_path / "copy", line)
    assert not (tmp_path / "copy").exists()
