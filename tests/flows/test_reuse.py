"""A run that reuses piers equals a full run, and stands alone."""

import os
import random
import shutil
from datetime import datetime

import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from projects import EXAMPLES, Project, cli, query
from structures import CAP, SHAFT

import pileline
from pileline.flows import line as flow
from pileline.flows import request
from pileline.flows.direct import DirectRunner
from pileline.tasks.prepare.intake import read_input
from pileline.tasks.publish.record import new_record
from pileline.tasks.publish.sealing import seal_run
from pileline.tasks.reuse.ledger import Ledger
from pileline.tasks.reuse.unchanged import outline
from pileline.warehouse.engine import memory_database
from pileline.warehouse.store.runs import Warehouse
from pileline.warehouse.store.views import STORED, stored, view_sql

pytestmark = pytest.mark.slow

IN_PIER_ORDER = ("soil_m", "pile_stiffness", "pile_segments", "closure_summary", "method_audit")
KINDS = ("dead", "main", "additional", "main")
SOIL = {"phi_deg": 24, "unit_weight_kn_m3": 18, "skin_friction_kpa": 50, "bearing_kpa": 300, "k2": 3, "k2_deep": 1.5}


class EditedLine:
    """Piers on three shared boreholes. Among them are one that solving rejects, and some with warnings."""

    def __init__(self, rng):
        self.rng, self.settings, self.added = rng, {"code": "railway"}, 0
        self.soil = {hole: rng.uniform(5e3, 3e4) for hole in "abc"}
        self.piers = [self.new_pier() for _ in range(16)]
        self.piers[9]["axial_kn"] = 1e9  # buckles
        self.piers[7] |= {"own": {"nonlinear": True}, "rows": 2}
        # Four piers also have a case from their structure, with one of two caps, shafts and decks.
        self.sizes = {(kind, name): rng.uniform(1.5, 2.5) for kind in ("cap", "shaft", "deck") for name in "xy"}
        for pier, names in zip(self.piers[2:6], ("xxx", "xyy", "yxy", "yyx"), strict=True):
            pier["structure"] = dict(zip(("cap_id", "shaft_id", "deck_id"), names, strict=True))

    def new_pier(self):
        self.added += 1
        loads = [self.rng.uniform(3e3, 9e3) for _ in range(self.rng.randint(1, 3))]
        pier = {"name": f"P{self.added}", "hole": self.rng.choice("abc"), "loads": loads, "length": 30}
        return pier | {"rows": self.rng.randint(1, 2), "moment": self.rng.choice([900, 4e4])}

    def frames(self):
        project = Project()
        for place, pier in enumerate(self.piers):
            rows = range(pier["rows"])
            piles = [{"x_m": x, "z_m": 4 * row, "length_m": pier["length"]} for x in (-2, 2) for row in rows]
            loads = [{"v_kn": v, "h_long_kn": 150, "m_long_knm": pier["moment"]} for v in pier["loads"]]
            loads = [load | {"combination": kind} for load, kind in zip(loads, KINDS, strict=False)]
            along_line = {"chainage": f"DK1+{32 * place:03}", "span_m": 32, "post_track_share": 0.3}
            project.add(pier["name"], piles, [], loads, borehole_id=pier["hole"], **along_line, **pier.get("own", {}))
            if "structure" in pier:
                project["piers"][-1] |= pier["structure"] | {"pier_height_m": 8}
                term = {"pier_id": pier["name"], "case_id": "built", "factor": 1, "combination": "main"}
                project.extend("combinations", term | {"part_id": "self_weight"})
                project.extend("combinations", term | {"part_id": "girders", "either_way": True})
            if "axial_kn" in pier:
                slope = {"back_pile_id": "1", "slip_depth_m": 5, "thrust_kn_m": 50, "axial_kn": pier["axial_kn"]}
                project.extend("slopes", {"pier_id": pier["name"]} | slope)
        for hole, m in self.soil.items():
            layer = {"borehole_id": hole, "m_kn_m4": m, "es_kpa": m} | SOIL
            project.extend("layers", *(layer | {"top_elev_m": a, "bottom_elev_m": b} for a, b in ((0, -8), (-8, -90))))
        for name in "xy":
            project.extend("caps", CAP | {"cap_id": name, "thickness_m": self.sizes["cap", name]})
            project.extend("shafts", SHAFT | {"shaft_id": name, "size_long_m": self.sizes["shaft", name]})
            project.extend("decks", {"deck_id": name, "part_id": "girders", "v_kn": 500 * self.sizes["deck", name]})
        # Sorted by case, so that no pier's loads are neighbours in the input.
        project["loads"].sort(key=lambda load: load["case_id"])
        return project.frames()

    # Each edit returns the names of the piers that it makes the run solve.

    def load(self):
        pier = self.rng.choice(self.piers)
        pier["loads"][-1] *= 1.5
        return {pier["name"]}

    def case(self):
        self.piers[1]["loads"].append(2000)
        return {self.piers[1]["name"]}

    def length(self):
        pier = self.rng.choice(self.piers)
        pier["length"] += 3
        return {pier["name"]}

    def add(self):
        pier = self.new_pier()
        self.piers.insert(self.rng.randrange(4), pier | {"axial_kn": 100})
        return {pier["name"]}

    def remove(self):
        self.piers.remove(self.rng.choice([pier for pier in self.piers if "axial_kn" not in pier]))
        return set()

    def move(self):
        self.piers = self.piers[5:] + self.piers[:5]
        return set()

    def shuffle(self):
        self.rng.shuffle(self.piers)
        self.soil = dict(reversed(self.soil.items()))
        return set()

    def spoil(self):
        """The input's checks reject it, so it keeps its number but leaves a gap in its part."""
        next(pier for pier in self.piers[8:] if pier.keys().isdisjoint({"axial_kn", "own"}))["hole"] = "missing"
        return set()

    def _standard(self, kind):
        name = self.rng.choice("xy")
        self.sizes[kind, name] *= 1.1
        return {pier["name"] for pier in self.piers if pier.get("structure", {}).get(f"{kind}_id") == name}

    def cap(self):
        return self._standard("cap")

    def shaft(self):
        return self._standard("shaft")

    def deck(self):
        return self._standard("deck")

    def shared_soil(self):
        self.soil["b"] *= 2
        return {pier["name"] for pier in self.piers if pier["hole"] == "b"}


def assert_same_tables(reusing, full):
    """Keys included, since reports join by them."""
    with memory_database(threads=1) as database:
        for name in set(STORED) - {"runs"}:
            ours, right = (database.sql(f"from {stored(name, [run])}").to_arrow_table() for run in (reusing, full))
            assert len(ours) == len(right), name
            if name in IN_PIER_ORDER:
                assert (np.diff(ours["_pier"]) >= 0).all(), name
            if len(right):
                order = [(field.name, "ascending") for field in right.schema if field.type != pa.float64()]
                ours, right = (rows.sort_by(order).to_pandas() for rows in (ours, right))
                if not ours.equals(right):
                    pd.testing.assert_frame_equal(ours, right, check_like=True, rtol=1e-9, atol=1e-9, obj=name)


@pytest.fixture
def small_chunks(monkeypatch):
    for module in ("prepare.dividing", "reuse.ledger"):
        monkeypatch.setattr(f"pileline.tasks.{module}.CHUNK_WORK", 1500)
    monkeypatch.setattr("pileline.tasks.reuse.whereabouts.MOST_SPANS", 4)


@pytest.mark.parametrize("seed", range(int(os.environ.get("PILELINE_REUSE_SEEDS", 1))))
def test_after_any_edits_the_results_equal_a_full_runs(tmp_path, monkeypatch, small_chunks, seed):
    line = EditedLine(random.Random(seed))
    edits = [line.load, line.case, line.length, line.add, line.remove, line.move, line.shuffle, line.spoil]
    edits += [line.shared_soil, line.cap, line.shaft, line.deck]
    line.rng.shuffle(edits)
    nights = [edits[:1], edits[1:3], edits[3:7], edits[7:]]
    spared = []

    def calculate(name, before):
        (tmp_path / name).mkdir()
        monkeypatch.setattr("pileline.tasks.prepare.intake.runs_in", lambda _: [before] if before else [])
        given = read_input(line.frames(), line.settings, tmp_path, reuse=True)
        model, record = given.model, new_record(name, datetime(2030, 1, 1)) | outline(given.model)
        spared.append(len(model.table("from spared")))
        ledger = Ledger(model, given.earlier)
        return seal_run(flow.calculate(model, tmp_path / name, record, ledger, DirectRunner(), flow.silent))

    runs = [calculate("first", None)]
    for number, night in enumerate(nights):
        touched = [edit() for edit in night]
        runs.append(calculate(f"night {number}", runs[-1]))
        assert_same_tables(runs[-1], calculate(f"full {number}", None))
        solved = set(duckdb.sql(f"select pier_id from {stored('method_audit', runs[-1:])}").df()["pier_id"])
        assert runs[-1].record["piers_reused"] == len(solved.difference(*touched)), night
    assert query_runs(runs[-1:], "problems", "count(*) filter (code = 'buckling')", False) == [(1,)]
    assert query_runs(runs[-1:], "checks", "count(ratio) filter (item = 'settlement_difference')", False)[0][0] > 5
    for view, digest in (
        ("pile_forces", "count(*), sum(hash(pier_id, n_kn))"),
        ("closure", "count(*), sum(closed::int)"),
    ):
        history = {run_id: tuple(rest) for run_id, *rest in query_runs(runs, view, f"run_id, {digest}", True)}
        assert history == {run.run_id: query_runs([run], view, digest, False)[0] for run in runs}
    assert any(spared) or edits[0] == line.spoil
    monkeypatch.setattr("pileline.tasks.reuse.basis.VERSION", "99")
    upgraded = calculate("new version", runs[-1])
    line.settings["m_rule"] = "layered"
    assert upgraded.record["piers_reused"] == calculate("new setting", upgraded).record["piers_reused"] == 0


def query_runs(runs, view, columns, history):
    return duckdb.sql(f"select {columns} from ({view_sql(view, runs, history)}) group by all").fetchall()


def line_with(v_kn, first=()):
    project = Project()
    for name in (*first, *"ABCD"):
        project.add(name, loads=[{"v_kn": v_kn if name == "B" else 4000}])
    return project.frames()


LARGEST_N = "select pier_id, round(n_max_kn) from pile_envelope where method = 'two_way'"


@pytest.mark.parametrize("has_links", [True, False])
def test_a_run_stands_without_those_that_it_took_from(tmp_path, monkeypatch, has_links):
    def refuse(*_):
        raise PermissionError("no hard links on this disk")

    if not has_links:
        monkeypatch.setattr(os, "link", refuse)
    first = pileline.run(line_with(4000), tmp_path / "w", direct=True)
    second = pileline.run(line_with(8000, first="N"), tmp_path / "w", direct=True)
    assert second.piers_reused == 3 and "Piers reused    3" in str(second)
    assert query(second.warehouse, "select piers_reused from runs") == [(0,), (3,)]
    links = {part.stat().st_nlink for part in second.warehouse.glob(f"runs/{first.run_id}/pile_forces/*")}
    assert links == {1 + has_links}
    expected = [("N", 1000), ("A", 1000), ("B", 2000), ("C", 1000), ("D", 1000)]
    with duckdb.connect(second.warehouse / "warehouse.duckdb", read_only=True) as client:
        assert client.sql(LARGEST_N).fetchall() == expected
        past = "select round(n_max_kn) from history.pile_envelope where method = 'two_way' and pier_id = 'B'"
        assert client.sql(past).fetchall() == [(1000,), (2000,)]
    copy = shutil.copytree(second.warehouse, tmp_path / "copy", ignore=shutil.ignore_patterns(first.run_id))
    shutil.rmtree(second.warehouse)
    assert query(copy, LARGEST_N) == expected and query(copy, "select bool_and(closed) from closure") == [(True,)]


def test_damaged_parts_and_forced_runs_reuse_nothing(tmp_path):
    def run(v_kn, **options):
        return pileline.run(line_with(v_kn), tmp_path, direct=True, **options)

    run(4000)
    latest = run(5000, force=True)
    assert latest.piers_reused == 0
    for v_kn, table in ((6000, "cap_movement"), (8000, "_ledger")):
        (part,) = tmp_path.glob(f"runs/{latest.run_id}/{table}/*.parquet")
        content = part.read_bytes()
        part.write_bytes(content[:200] + bytes([content[200] ^ 1]) + content[201:])
        latest = run(v_kn)
        assert latest.piers_reused == 0
    assert run(8000, language="en").piers_reused == 4


def test_a_run_takes_from_the_latest_one_with_its_settings_and_piles(tmp_path):
    project, warehouse = EXAMPLES / "railway_line", tmp_path / "w"
    first = pileline.run(project, warehouse, direct=True)
    assert pileline.run(project, warehouse, direct=True, m_rule="layered").piers_reused == 0
    assert cli("design", project, "--direct", "--out", warehouse).returncode == 0
    again = pileline.run(project, warehouse, direct=True)
    assert again.published and again.piers_reused == first.piers_solved > 0
    runs = Warehouse.open(warehouse).runs()
    assert runs[2].record["piers_reused"] < first.piers_solved
    assert_same_tables(runs[3], runs[0])


def test_unchanged_piers_are_spared_the_checks_of_their_piles_but_keep_their_findings(tmp_path):
    def line(v_kn, gap_from=-5):
        project = Project().add("plain").add("edited", loads=[{"v_kn": v_kn}])
        project.add("warned", piles=[{"x_m": x, "pile_type": "socket"} for x in (-3, 3)])
        return project.add("deepened", layers=[{"bottom_elev_m": -5}, {"top_elev_m": gap_from}]).frames()

    pileline.run(line(4000), tmp_path, direct=True)
    edited = line(5000, gap_from=-6)
    model = read_input(edited, {}, tmp_path, reuse=True).model
    assert model.table("select pier_id from spared join piers using (_pier)").to_pylist() == [{"pier_id": "plain"}]
    summary = pileline.run(edited, tmp_path, direct=True)
    assert {(found.pier_id, found.code) for found in summary.problems} == {("warned", "socket"), ("deepened", "layers")}
    assert summary.problems == pileline.check(edited) and summary.piers_reused == 2


def test_a_run_that_is_removed_while_the_input_is_read_supplies_nothing(tmp_path, monkeypatch):
    pileline.run(line_with(4000), tmp_path, direct=True)
    writing = request.writing

    def removing_first(*arguments):
        shutil.rmtree(tmp_path / "runs")
        return writing(*arguments)

    monkeypatch.setattr(request, "writing", removing_first)
    assert pileline.run(line_with(8000), tmp_path, direct=True).piers_reused == 0
    assert query(tmp_path, LARGEST_N) == [("A", 1000), ("B", 2000), ("C", 1000), ("D", 1000)]
