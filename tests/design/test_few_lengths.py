"""The choice of a bridge's few lengths is the best one, or an error."""

import numpy as np
import pytest
from scipy import optimize

import pileline
from pileline.tasks.design.few_lengths import best_lengths

OPTIONS = np.array([0, 0, 0, 1, 1]), np.array([10.0, 12, 14, 12, 14]), np.array([10.0, 12, 14, 12, 14])


def test_a_search_that_was_cut_short_is_not_taken_for_the_best(monkeypatch):
    assert best_lengths(*OPTIONS, most=1).tolist() == [12]
    milp = optimize.milp
    monkeypatch.setattr(optimize, "milp", lambda *a, **k: milp(*a, **k | {"options": {"time_limit": 0}}))
    with pytest.raises(pileline.PilelineError, match="Time limit"):
        best_lengths(*OPTIONS, most=1)
