"""Paths, and working and backup pairs, exposed to the fewest shared risks.

The names here are the public API. Each is imported on first use, which keeps a small run quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.0.0"

_HOMES = {
    "Demand": "model.network",
    "InputError": "model.errors",
    "McpathError": "model.errors",
    "Network": "model.network",
    "Route": "model.route",
    "audit": "planning.audit.run",
    "batch": "planning.batch.run",
    "compare": "experiments.compare",
    "copy_samples": "samples",
    "derive": "planning.derive",
    "generate": "experiments.generate",
    "impact": "planning.impact",
    "info": "planning.info",
    "load": "formats",
    "plot_simulation": "reports.simulate",
    "route": "solvers.router",
    "save": "formats",
    "simulate": "experiments.simulate",
    "study": "experiments.study",
    "write_map": "reports.map",
    "write_study": "reports.study_files",
}

if TYPE_CHECKING:
    from mcpath.experiments.compare import compare as compare
    from mcpath.experiments.generate import generate as generate
    from mcpath.experiments.simulate import simulate as simulate
    from mcpath.experiments.study import study as study
    from mcpath.formats import load as load
    from mcpath.formats import save as save
    from mcpath.model.errors import InputError as InputError
    from mcpath.model.errors import McpathError as McpathError
    from mcpath.model.network import Demand as Demand
    from mcpath.model.network import Network as Network
    from mcpath.model.route import Route as Route
    from mcpath.planning.audit.run import audit as audit
    from mcpath.planning.batch.run import batch as batch
    from mcpath.planning.derive import derive as derive
    from mcpath.planning.impact import impact as impact
    from mcpath.planning.info import info as info
    from mcpath.reports.map import write_map as write_map
    from mcpath.reports.simulate import plot_simulation as plot_simulation
    from mcpath.reports.study_files import write_study as write_study
    from mcpath.samples import copy_samples as copy_samples
    from mcpath.solvers.router import route as route
else:
    __all__ = list(_HOMES)

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        value = globals()[name] = getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
        return value

    def __dir__() -> list[str]:
        return [*_HOMES, "__version__"]
