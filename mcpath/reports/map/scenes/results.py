"""Turns each kind of result into the scene that its map shows."""

from collections.abc import Iterable

from mcpath.model.network import Network, check_network
from mcpath.model.route import Route
from mcpath.planning.audit.results import Audit
from mcpath.planning.batch.results import Plan
from mcpath.planning.impact import Impact
from mcpath.planning.invest.results import Investment
from mcpath.planning.separation import Separation
from mcpath.planning.tradeoff import Tradeoff
from mcpath.reports.map.scenes.connections import audit_scene, impact_scene, routes_scene
from mcpath.reports.map.scenes.invest import invest_scene
from mcpath.reports.map.scenes.scene import Scene
from mcpath.reports.map.scenes.separation import separation_scene
from mcpath.reports.map.scenes.tradeoff import tradeoff_scene

Mappable = (
    Route | Iterable[Route] | Plan | Audit | Impact | Investment | Separation | Tradeoff | Scene
)


def scene_of(network: Network | None, result: Mappable) -> Scene:
    """The scene of a result. Raise InputError if the result needs a network and there is none."""
    if isinstance(result, Scene):
        return result
    if isinstance(result, Separation):
        return separation_scene(result)
    if isinstance(result, Investment):  # it has its own network, with the candidates
        return invest_scene(result)
    check_network(network)
    assert network is not None  # for the type checker
    if isinstance(result, Audit):
        return audit_scene(network, result)
    if isinstance(result, Impact):
        return impact_scene(network, result)
    if isinstance(result, Tradeoff):
        return tradeoff_scene(network, result)
    return routes_scene(network, result)
