"""Numbers formatted for display."""

import pytest

from mcpath.reports.output.formatting import format_availability, format_downtime


@pytest.mark.parametrize("down", [0.5, 0.1, 0.0999, 1e-3, 9.99e-6, 4e-9, 1e-13, 1e-18])
def test_availability_is_never_rounded_up_to_100_percent(down):
    assert format_availability(down) != "100 %"
    assert format_downtime(down) != "0 s"
