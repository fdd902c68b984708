"""The map of `tradeoff`: one entry for each step."""

from mcpath.model.network import Network
from mcpath.model.text import join_names
from mcpath.planning.tradeoff import Tradeoff, TradeoffStep
from mcpath.reports.map.scenes.connections import routes_scene
from mcpath.reports.map.scenes.scene import RouteView, Scene, SceneEntry
from mcpath.reports.output.formatting import format_cost
from mcpath.reports.sections.verdict import tone
from mcpath.reports.tradeoff.wording import (
    extra_text,
    headline,
    objective_header,
    objective_text,
    removed_names,
    risk_text,
)

_MAX_NAMES = 30


def tradeoff_scene(network: Network, tradeoff: Tradeoff) -> Scene:
    """A scene that lists the steps, the cheapest first."""
    if not tradeoff.results:
        return routes_scene(network, tradeoff.safest)
    return Scene(
        summary=headline(network, tradeoff),
        entries=[_entry(network, step) for step in tradeoff.results],
        network=network,
        noun="step",
        notes=tradeoff.notes,
    )


def _entry(network: Network, step: TradeoffStep) -> SceneEntry:
    cost = format_cost(step.cost or 0, step.weight)
    in_list = f"cost: {cost}, {objective_header(step).lower()}: {objective_text(step)}"
    if not step.verified:
        in_list += ", not verified"
    facts = {
        "Extra cost": extra_text(step),
        "Removes": join_names(removed_names(step), most=_MAX_NAMES),
        "Adds": join_names(step.added_colors, most=_MAX_NAMES),
    }
    name = f"Step {step.step}"
    return SceneEntry(
        name,
        routes=[RouteView(name, step, risk_text(network, step), tone(step))],
        summary=in_list,
        tone=tone(step),
        attributes={label: text for label, text in facts.items() if text},
    )
