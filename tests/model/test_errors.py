import pickle

import pytest

from mcpath import Fault, InputError, Place
from mcpath.model.errors import join_faults, with_flags


@pytest.mark.parametrize(
    "message",
    ["there is no node '`max_cost`'", 'no link "`west`"', "start one: `dask worker tcp://host`"],
)
def test_names_and_commands_are_not_turned_into_flags(message):
    assert with_flags(message) == message


def test_an_error_from_a_worker_keeps_every_fault():
    error = InputError(Fault("bad", "fix it", Place("a.csv", 3, "link 'L'")), Fault("worse"))
    received = pickle.loads(pickle.dumps(error))
    assert received.faults == error.faults
    assert str(received) == "a.csv, line 3, link 'L': bad; fix it\nworse"


def test_a_reason_joins_its_faults_and_names_flags():
    faults = [Fault("no A", "did you mean B?"), Fault("too far"), Fault("no C", "use `max_cost`")]
    expected = "line 2: no A; did you mean B? Also, too far. Also, no C; use --max-cost"
    assert join_faults(faults, Place(line=2)) == expected
