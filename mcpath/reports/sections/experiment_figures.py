"""Labels and table cells that the reports on experiments share."""

from collections.abc import Iterator

from mcpath.experiments.setup import ExperimentResult
from mcpath.model.network import Network
from mcpath.model.options import Minimize, Protect
from mcpath.reports.output.terminal import Cell, right_aligned, wrapped_text

_WHERE_COUNTED = {"none": "on the path", "total": "on either path", "overlap": "on both paths"}


def objective_name(protect: Protect, minimize: Minimize = "count") -> str:
    """The name of the quantity that is minimized.

    >>> objective_name("overlap"), objective_name("none", "probability")
    ('risks on both paths', 'chance of a failure on the path')
    """
    if minimize == "downtime":
        return "chance of an outage"
    quantity = "risks" if minimize == "count" else "chance of a failure"
    return f"{quantity} {_WHERE_COUNTED[protect]}"


def objective_cell(value: float | None, minimize: Minimize = "count") -> Cell | None:
    """A mean objective, with as many digits as the others in its column."""
    if value is None:
        return None
    return right_aligned(f"{value:,.3f}" if minimize == "count" else f"{value:.2e}")


def share_cell(share: float | None, decimals: int = 1) -> Cell | None:
    """A percentage that is 0 or 100 only if that is its exact value.

    >>> [share_cell(share).words[0] for share in (0, 0.0001, 0.5, 0.9999, 1)]
    ['0.0 %', '< 0.1 %', '50.0 %', '> 99.9 %', '100.0 %']
    """
    if share is None:
        return None
    step, percent = 10.0**-decimals, 100 * share
    shown = min(max(percent, step), 100 - step) if 0 < share < 1 else percent
    sign = ""
    if abs(shown - percent) >= step / 2:
        sign = "< " if percent < shown else "> "
    return right_aligned(f"{sign}{shown:.{decimals}f} %")


def no_srlg_warning(setting: ExperimentResult, network: Network) -> Iterator[Cell]:
    """A warning if overlap was minimized on a network that has no SRLGs."""
    if setting.protect == "overlap" and not network.colors:
        yield wrapped_text(
            "The network has no SRLGs, so an objective of 0 does not prove diversity.", "yellow"
        )
