import math

import numpy as np
import openpyxl
import pytest
from foreign_files import NODES, REACTIONS, imported, snapshot, table, written
from projects import LOADS

import pileline

HEADER = REACTIONS.splitlines()[0]


def loads_from(folder, reactions=REACTIONS, nodes=NODES, **options):
    files = written(folder / "r.csv", reactions, "utf-8-sig"), written(folder / "n.csv", nodes)
    outcome = imported(folder / "p", *files, kind="csv", **options)
    return table(folder / "p", "loads", "pier_id", "case_id", *LOADS), outcome


@pytest.mark.parametrize("bearing", [0, 90, -37.5, 200])
def test_a_piers_loads_are_those_that_the_structure_carries(tmp_path, bearing):
    """A deck load rests on three supports, whose reactions balance it. The pier must get that very load."""
    rng = np.random.default_rng(3)
    along = np.array([math.cos(math.radians(bearing)), math.sin(math.radians(bearing)), 0])
    up = np.array([0, 0, 1])
    left, origin = np.cross(up, along), np.array([812.0, -95.0, 14.0])
    point = origin + 0.5 * along + 2 * left + 12 * up
    force = 300 * along + 70 * left - 9000 * up
    supports = origin + rng.uniform(-4, 4, (3, 3))
    forces, moments = rng.uniform(-2e3, 2e3, (2, 3, 3))
    forces[2] = -force - forces[:2].sum(axis=0)
    moments[2] = (
        -np.cross(point - origin, force) - np.cross(supports - origin, forces).sum(axis=0) - moments[:2].sum(axis=0)
    )
    reactions = [",".join(map(str, [n, "ULS", *forces[n], *moments[n]])) for n in range(3)]
    nodes = [
        ",".join(map(str, [n, "7#", *supports[n], *([bearing, *origin] if n == 1 else [""] * 4)])) for n in range(3)
    ]
    header = "节点,墩号,节点X,节点Y,节点Z,纵轴转角,原点X,原点Y,原点Z"
    ((pier, case, *loads),), _ = loads_from(tmp_path, "\n".join([HEADER, *reactions]), "\n".join([header, *nodes, ""]))
    # The weight at +x and +z, and each push 12 m up, press down the piles on those sides.
    wanted = [9000, 300, 9000 * 0.5 + 300 * 12, 70, 9000 * 2 + 70 * 12, 70 * 0.5 - 300 * 2]
    assert (pier, case) == ("7#", "ULS") and loads == pytest.approx(wanted, abs=1e-5)


def test_units_and_offsets_in_the_piers_axes(tmp_path):
    reactions = "节点\t荷载\tFX (tonf)\tFY (tonf)\tFZ (N)\tMX (N*mm)\tMY (kN*cm)\tMZ (kN*m)\n"
    reactions += "11\t自重\t0\t-1\t2e6\t4e6\t-500\t0\n"
    ((_, _, *loads),), _ = loads_from(tmp_path, reactions, NODES.replace("0,0,0,0", "90,0,1.5,2"))
    # The bridge runs along Y, so the pier's x is Y and its z is -X.
    assert loads == pytest.approx([2000, 9.80665, 2 * 9.80665 + 4, 0, 2000 * 1.5 - 5, -1.5 * 9.80665])


def test_a_missing_node_table_is_written_to_be_filled_in(tmp_path):
    reactions = written(tmp_path / "反力.csv", REACTIONS)
    with pytest.raises(pileline.InputError, match="Fill in"):
        imported(tmp_path / "p", reactions)
    (path,) = snapshot(tmp_path / "p")
    with pytest.raises(pileline.InputError, match=r"row 3.*blank"):
        imported(tmp_path / "p", reactions)
    book = openpyxl.load_workbook(path)
    sheet = book.worksheets[0]
    assert [row[0] for row in sheet.values][1:] == ["节点", "11"]
    for column, value in zip("CDEFG", ["P9", 0, 0, 0, 0], strict=True):
        sheet[f"{column}3"] = value
    book.save(path)
    filled = path.read_bytes()
    imported(tmp_path / "p", reactions)
    assert table(tmp_path / "p", "loads", "pier_id", *LOADS) == [("P9", 5000, 10, 40, -20, 30, -5)]
    assert path.read_bytes() == filled


def test_sums_that_differ_and_envelopes_are_warned_of(tmp_path):
    reactions = REACTIONS.replace(",DL,-10,20,5000,,,", ",DL,-10,20,7000,,,").replace("12,DL", "11,MV(max)")
    _, outcome = loads_from(tmp_path, reactions)
    assert ["row 6" in outcome.warnings[0].en, "MV(max)" in outcome.warnings[1].en] == [True, True]


@pytest.mark.parametrize(
    ("reactions", "nodes", "place", "cause"),
    [
        (REACTIONS.replace("5000,30", "5OOO,30"), NODES, ("r.csv", 2), "FZ should be a number"),
        (REACTIONS.replace("12,DL", "11,DL"), NODES, ("r.csv", 3), "stands twice"),
        (REACTIONS.replace("FX(kN)", "FX(kN/m)", 1), NODES, ("r.csv", 1), "unit"),
        (REACTIONS.replace("FX(kN)", "FX", 1), NODES, ("r.csv", 1), "--force-unit"),
        (REACTIONS[: REACTIONS.index("30,-40")], NODES, ("r.csv", 2), "MX should be a number"),
        (REACTIONS + "13,DL,1,1,1,1,1,1\n", NODES, ("r.csv", 7), "follow the sums"),
        (REACTIONS.replace("12,DL,0", "12,DL,1"), NODES, ("r.csv", None), "lacks 1 nodes"),
        (REACTIONS, NODES + "21,P9,0,0,2,0\n", ("r.csv", 2), "no row for node 21"),
        (REACTIONS, NODES + "12,P9,5,0,2,0\n", ("n.csv", 3), "differs"),
        (REACTIONS, NODES.replace("P9,0,", "P9,,"), ("n.csv", 2), "no bearing"),
        (REACTIONS, NODES.replace("0,0,0,0", "0,0,,0"), ("n.csv", 2), "give either"),
    ],
    ids=lambda value: value if len(str(value)) < 30 else "",
)
def test_nothing_is_guessed_or_left_out(tmp_path, reactions, nodes, place, cause):
    with pytest.raises(pileline.InputError) as raised:
        loads_from(tmp_path, reactions, nodes)
    (problem,) = raised.value.problems
    assert (problem.file, problem.row) == place and cause in problem.message and not (tmp_path / "p").exists()


@pytest.mark.parametrize("stage", ["Min/Max,max", "最小/最大,最小", "MIN/MAX,", "CS9,max"])
def test_a_stage_envelope_is_warned_of(tmp_path, stage):
    header = HEADER.replace("Load,", "Load,Stage,Step,")
    _, outcome = loads_from(tmp_path, f"{header}\n11,DL,{stage},0,0,90,0,0,0\n11,Nmax,CS1,001(last),0,0,80,0,0,0\n")
    (warning,) = outcome.warnings
    assert "envelopes" in warning.en and "Nmax" not in warning.en


@pytest.mark.parametrize("top", [HEADER.replace("X", "x").replace("Y", "y").replace("Z", "z"), f"反力(局部)\n{HEADER}"])
def test_the_table_in_local_axes_is_warned_of(tmp_path, top):
    _, outcome = loads_from(tmp_path, f"{top}\n11,DL,0,0,90,0,0,0\n")
    assert ["local axes" in warning.en for warning in outcome.warnings] == [True]


def test_a_repeated_header_brings_its_own_units(tmp_path):
    tables = f"{HEADER}\n11,a,0,0,90,0,0,0\n{HEADER.replace('kN', 'N')}\n11,b,0,0,5000,0,0,0\n"
    assert [row[2] for row in loads_from(tmp_path, tables)[0]] == [90, 5]


@pytest.mark.parametrize("nodes", [NODES.replace("height_m", "x_m"), NODES.replace("x_m", "x (kg)")])
def test_an_error_in_the_node_table_offers_no_mapping_which_would_not_be_read(tmp_path, nodes):
    with pytest.raises(pileline.InputError) as raised:
        loads_from(tmp_path, nodes=nodes)
    for text in (raised.value.problems[0].text.en, raised.value.problems[0].text.zh):
        assert "toml" not in text and "x_m" in text.replace("纵向坐标", "x_m")
