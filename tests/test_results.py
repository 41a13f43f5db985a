"""`Results` makes its tables late, and is a dict of DataFrames all the same."""

import copy
import pickle
import tempfile

import pandas as pd
import pytest
from projects import EXAMPLES, Project

import pileline

USES = {
    "dict": dict,
    "unpacking": lambda results: {**results},
    "keywords": lambda results: (lambda **tables: tables)(**results),
    "copy": lambda results: results.copy(),
    "shallow copy": copy.copy,
    "deep copy": copy.deepcopy,
    "pickle": lambda results: pickle.loads(pickle.dumps(results)),
    "left of |": lambda results: results | {},
    "right of |": lambda results: {} | results,
    "Results": pileline.Results,
    "items": lambda results: dict(results.items()),
    "values": lambda results: dict(zip(results.keys(), results.values(), strict=True)),
    "get": lambda results: {name: results.get(name) for name in results},
    "attribute": lambda results: {name: getattr(results, name) for name in results},
    "setdefault": lambda results: {name: results.setdefault(name) for name in results},
    "pop": lambda results: {name: results.pop(name) for name in "ab"},
    "popitem": lambda results: dict([results.popitem(), results.popitem()]),
}


def lazy(made):
    return pileline.Results.lazy("ab", lambda name: made.append(name) or name.upper())


@pytest.mark.parametrize("use", USES)
def test_every_way_to_the_values_makes_each_once(use):
    made = []
    assert dict(dict.items(USES[use](lazy(made)))) == {"a": "A", "b": "B"}
    assert sorted(made) == ["a", "b"]


def test_only_what_is_asked_for_is_made():
    made = []
    results = lazy(made)
    assert isinstance(results, dict) and len(results) == 2 and "a" in results and list(results) == ["a", "b"]
    assert results.get("c", 1) == results.pop("c", 1) == 1 and not hasattr(results, "c")
    assert results.b is results["b"] and made == ["b"]
    assert results == lazy([]) and not results != {"a": "A", "b": "B"}  # noqa: SIM202
    assert repr(lazy([])) == "{'a': 'A', 'b': 'B'}"


def test_results_need_no_file_once_they_are_returned(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    results = pileline.solve(Project().add("A", loads=[{"v_kn": 4000}]).frames())
    assert not list(tmp_path.iterdir())
    assert results.pile_forces.n_kn.tolist() == pytest.approx([1000] * 8) and results.closure.closed.all()
    assert len(pileline.profile(pickle.loads(pickle.dumps(results)), "A", "1", "1")) > 10


@pytest.mark.parametrize("example", ["railway_line", "slope"])
def test_they_equal_a_warehouses_views_in_values_and_types(published, example):
    results, views = pileline.solve(EXAMPLES / example), pileline.connect(published(example))
    for name in results.keys() - {"runs"}:
        frames = results[name], views.sql(f"from {name}").df()
        if name == "closure":
            frames = [frame.sort_values(list(frame.columns[:5]), ignore_index=True) for frame in frames]
        pd.testing.assert_frame_equal(*frames, atol=1e-6, obj=name)
