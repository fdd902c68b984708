"""The quick constructor against the usual one."""

import pickle
from dataclasses import FrozenInstanceError

import pytest

from mcpath.model.quick_constructor import quick_constructor
from mcpath.model.route import Path

FIELDS = ("working", ["A", "B"], ["l0"], ["duct"], 2)


def test_makes_the_same_frozen_object():
    path = quick_constructor(Path)(*FIELDS)
    assert type(path) is Path
    assert path == Path(*FIELDS) == pickle.loads(pickle.dumps(path))
    with pytest.raises(FrozenInstanceError):
        path.cost = 3


def test_each_object_gets_its_own_default():
    new_path = quick_constructor(Path)
    new_path(*FIELDS).totals["latency"] = 1
    assert new_path(*FIELDS).totals == {}
