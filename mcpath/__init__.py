"""Find the path, or the working and backup pair, that is exposed to the fewest shared risks.

The names here are the public API. Each is imported on first use, so that start-up is fast.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.1.0"

_NAMES_BY_MODULE = {
    "experiments.compare": ("Comparison", "MethodScore", "compare"),
    "experiments.generate": ("generate",),
    "experiments.simulate": ("Simulation", "SimulationRun", "simulate"),
    "experiments.study": ("Study", "study"),
    "formats": ("load", "save"),
    "model.errors": ("Fault", "InputError", "McpathError", "Note", "Place"),
    "model.network": ("Color", "Demand", "Link", "Network", "Node"),
    "model.route": ("Path", "Route"),
    "planning.audit.results": ("Audit", "Finding"),
    "planning.audit.run": ("audit",),
    "planning.batch.results": ("DemandResult", "Plan", "PlanSummary"),
    "planning.batch.run": ("batch",),
    "planning.derive": ("derive",),
    "planning.derive.results": ("Derivation", "DerivedGroup"),
    "planning.impact": ("AffectedConnection", "Failure", "Impact", "impact"),
    "planning.info": ("Info", "info"),
    "planning.invest.results": ("CandidateResult", "Improvement", "Investment", "InvestmentPlan"),
    "planning.invest.run": ("invest",),
    "planning.separation": (
        "ClosestApproach",
        "DrawnRoute",
        "RoutePair",
        "Separation",
        "Stretch",
        "separation",
    ),
    "planning.tradeoff": ("Tradeoff", "TradeoffStep", "tradeoff"),
    "reports.map": ("write_map",),
    "reports.simulate": ("plot_simulation",),
    "reports.study_files": ("write_study",),
    "samples": ("copy_samples",),
    "planning.route": ("route",),
}
_MODULE_OF = {name: module for module, names in _NAMES_BY_MODULE.items() for name in names}

if TYPE_CHECKING:
    from mcpath.experiments.compare import Comparison as Comparison
    from mcpath.experiments.compare import MethodScore as MethodScore
    from mcpath.experiments.compare import compare as compare
    from mcpath.experiments.generate import generate as generate
    from mcpath.experiments.simulate import Simulation as Simulation
    from mcpath.experiments.simulate import SimulationRun as SimulationRun
    from mcpath.experiments.simulate import simulate as simulate
    from mcpath.experiments.study import Study as Study
    from mcpath.experiments.study import study as study
    from mcpath.formats import load as load
    from mcpath.formats import save as save
    from mcpath.model.errors import Fault as Fault
    from mcpath.model.errors import InputError as InputError
    from mcpath.model.errors import McpathError as McpathError
    from mcpath.model.errors import Note as Note
    from mcpath.model.errors import Place as Place
    from mcpath.model.network import Color as Color
    from mcpath.model.network import Demand as Demand
    from mcpath.model.network import Link as Link
    from mcpath.model.network import Network as Network
    from mcpath.model.network import Node as Node
    from mcpath.model.route import Path as Path
    from mcpath.model.route import Route as Route
    from mcpath.planning.audit.results import Audit as Audit
    from mcpath.planning.audit.results import Finding as Finding
    from mcpath.planning.audit.run import audit as audit
    from mcpath.planning.batch.results import DemandResult as DemandResult
    from mcpath.planning.batch.results import Plan as Plan
    from mcpath.planning.batch.results import PlanSummary as PlanSummary
    from mcpath.planning.batch.run import batch as batch
    from mcpath.planning.derive import derive as derive
    from mcpath.planning.derive.results import Derivation as Derivation
    from mcpath.planning.derive.results import DerivedGroup as DerivedGroup
    from mcpath.planning.impact import AffectedConnection as AffectedConnection
    from mcpath.planning.impact import Failure as Failure
    from mcpath.planning.impact import Impact as Impact
    from mcpath.planning.impact import impact as impact
    from mcpath.planning.info import Info as Info
    from mcpath.planning.info import info as info
    from mcpath.planning.invest.results import CandidateResult as CandidateResult
    from mcpath.planning.invest.results import Improvement as Improvement
    from mcpath.planning.invest.results import Investment as Investment
    from mcpath.planning.invest.results import InvestmentPlan as InvestmentPlan
    from mcpath.planning.invest.run import invest as invest
    from mcpath.planning.route import route as route
    from mcpath.planning.separation import ClosestApproach as ClosestApproach
    from mcpath.planning.separation import DrawnRoute as DrawnRoute
    from mcpath.planning.separation import RoutePair as RoutePair
    from mcpath.planning.separation import Separation as Separation
    from mcpath.planning.separation import Stretch as Stretch
    from mcpath.planning.separation import separation as separation
    from mcpath.planning.tradeoff import Tradeoff as Tradeoff
    from mcpath.planning.tradeoff import TradeoffStep as TradeoffStep
    from mcpath.planning.tradeoff import tradeoff as tradeoff
    from mcpath.reports.map import write_map as write_map
    from mcpath.reports.simulate import plot_simulation as plot_simulation
    from mcpath.reports.study_files import write_study as write_study
    from mcpath.samples import copy_samples as copy_samples
else:
    # `from mcpath import *` must not replace a program's own `pathlib.Path`.
    __all__ = sorted(_MODULE_OF.keys() - {"Path"})

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        value = globals()[name] = getattr(import_module(f"{__name__}.{_MODULE_OF[name]}"), name)
        return value

    def __dir__() -> list[str]:
        return [*_MODULE_OF, "__version__"]
