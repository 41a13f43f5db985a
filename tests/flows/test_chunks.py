"""Chunks in memory give what chunks in files give."""

import pandas as pd
import pytest
from every_kind import every_kind
from projects import EXAMPLES

import pileline
from pileline.flows.direct import DirectRunner
from pileline.tasks.chunk.chunks import Chunk


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", ["every kind", "railway_line"])
def test_no_step_changes_what_another_has_handed_on(monkeypatch, name):
    project = every_kind().frames() if name == "every kind" else EXAMPLES / name
    monkeypatch.setattr("pileline.tasks.prepare.dividing.CHUNK_WORK", 3000)
    in_memory = pileline.solve(project, code="railway")
    monkeypatch.setattr(DirectRunner, "chunk_kind", Chunk)
    in_files = pileline.solve(project, code="railway")
    for view in in_files.keys() - {"runs", "closure"}:
        pd.testing.assert_frame_equal(in_memory[view], in_files[view], check_exact=True, obj=view)
