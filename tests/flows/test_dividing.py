import gc

import pandas as pd
from checked_projects import varied_line
from projects import EXAMPLES, Project

import pileline
from pileline.rules.site.forces import Forces
from pileline.rules.site.site import Site
from pileline.tasks.chunk.memory_chunk import MemoryChunk
from pileline.tasks.prepare.dividing import write_chunks
from pileline.warehouse.intake.checking.model import load_model


def test_checked_piles_of_many_sections_come_few_to_a_chunk(tmp_path):
    project = Project()
    for number in range(40):
        piles = [{"x_m": 4 * n, "length_m": 30 + n} for n in range(4)]
        project.add(str(number), piles, loads=[{"v_kn": 9000, "combination": "main"}])
    for n in range(1, 51):
        project.extend("pile_sections", {"pile_type": "bored", "below_head_m": n / 2, "diameter_m": 1.2 - n / 500})
    chunks = write_chunks(load_model(project.frames(), {"code": "railway"}), tmp_path, MemoryChunk)
    piles = [len(chunk.read("piles")) for chunk in chunks]
    assert sum(piles) == 160 and max(piles) <= 100


def test_a_line_of_several_ranges_waits_in_files_and_gives_the_same_checks(tmp_path, monkeypatch):
    line = varied_line("railway", piers=6)
    whole = line.solve()["checks"]
    monkeypatch.setattr("pileline.tasks.prepare.dividing.ROWS_AT_A_TIME", 150)
    chunks = write_chunks(load_model(line.frames(), {"code": "railway"}), tmp_path, MemoryChunk)
    assert len(chunks) > 1 and not any(isinstance(chunk, MemoryChunk) for chunk in chunks)
    keys = ["pier_id", "method", "item", "combination"]
    pd.testing.assert_frame_equal(
        *(rows.sort_values(keys, ignore_index=True) for rows in (whole, line.solve()["checks"])), atol=1e-9
    )


def test_a_chunks_checks_free_their_arrays_without_the_garbage_collector():
    gc.collect()
    gc.disable()
    try:
        pileline.solve(EXAMPLES / "railway_line")
        assert not [each for each in gc.get_objects() if type(each) in (Site, Forces)]
    finally:
        gc.enable()
