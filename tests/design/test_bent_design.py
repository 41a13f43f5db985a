import math

import pytest
from bents import ROW, Bents
from projects import cli, one, query

import pileline

pytestmark = pytest.mark.slow


def test_a_design_changes_the_pile_alone_and_saves_it_so(tmp_path):
    project = Bents().bent("own", [ROW[0], ROW[1] | {"column_height_m": 6, "length_m": 32}])
    project.bent("laid", [], layout_id="two", pile_length_m=30, pile_type="own").stepped("stepped")
    project.bent("plain")
    for name, places in {"two": (-3, 3), "wide": (-5, 0, 5)}.items():
        project.extend("layouts", *({"layout_id": name, "pile_id": str(z), "x_m": 0, "z_m": z} for z in places))
    project.extend("candidates", {"for_pier": "laid", "layout_id": "wide"})
    line = project.write(tmp_path / "line")
    (line / "pileline.toml").write_text('code = "highway"')
    done = cli("design", line, "--direct", "--write", tmp_path / "copy")
    assert done.returncode == 0, done.stderr
    designs = dict(query(line / "results", "select pier_id, (length_m, concrete_m3, status) from designs"))
    assert query(line / "results", "select pier_id from problems where contains(message, 'not tried')") == [("laid",)]
    length = designs["plain"][0]
    assert 6 < length < 30 and length == designs["stepped"][0] - 8 == designs["laid"][0]
    assert designs["plain"][1:] == (pytest.approx(2 * math.pi * 0.75**2 * length), "found")

    copy = pileline.solve(tmp_path / "copy")
    own, laid = (copy["piles"][copy["piles"].pier_id == name] for name in ("own", "laid"))
    assert (list(own.column_height_m), list(own.length_m)) == ([8, 6], [designs["own"][0], designs["own"][0] + 2])
    assert (list(laid.column_height_m), list(laid.length_m)) == ([8, 8], [length, length])
    pier = one(copy["piers"], pier_id="laid")
    assert (pier.column_type, pier.layout_id, pier.cap_bottom_elev_m) == ("column", "two", 8.5)
    assert one(copy["pier_checks"], pier_id="plain").status == "pass"
