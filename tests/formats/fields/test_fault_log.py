"""Faults that have one cause are reported once, with a true count."""

from itertools import product

import pytest

from mcpath.formats.fields.fault_log import FaultLog, group_faults
from mcpath.model.errors import Fault, InputError, Place


def test_rows_that_fail_alike_are_one_error(refusal):
    rows = "".join(f"A,B,far{number}\n" for number in range(1200))
    message = refusal(f"from,to,km\n{rows}A,,1\n", "net.csv")
    assert message.splitlines() == [
        "net.csv, line 2: km is 'far0' (1,200 times: also 'far1' at line 3, 'far2' at line 4 and "
        "1,197 more); give a length in km, 0 or more",
        "net.csv, line 1202: the link has no target; give one",
    ]


def test_a_few_different_values_keep_their_own_fixes():
    faults = [Fault(f"there is no node {name!r}", f"did you mean {name * 2!r}?") for name in "ABC"]
    assert group_faults(faults) == faults


def test_other_files_and_other_fields_are_other_causes():
    faults = [
        Fault(f"{field} is 'x'", "", Place(file, line))
        for file, field, line in product(("a.csv", "b.csv"), ("cost", "length"), range(2, 9))
    ]
    assert ["(7 times" in fault.cause for fault in group_faults(faults)] == [True] * 4


def test_reading_stops_after_200_different_causes():
    log = FaultLog()
    faults = [Fault(f"key_{number} is bad") for number in range(200)]
    for fault in faults[:-1]:
        log.add(fault)
    with pytest.raises(InputError, match="stopped after 200 errors"):
        log.add(faults[-1])
