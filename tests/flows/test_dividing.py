from projects import Project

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
