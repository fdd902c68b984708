"""The map of `invest`: the plan, and then each candidate alone."""

from mcpath.model.text import count_noun, join_names
from mcpath.planning.invest.results import Benefit, Investment
from mcpath.reports.invest import InvestReport, doubts, effect
from mcpath.reports.map.scenes.scene import Scene, SceneEntry
from mcpath.reports.output.formatting import format_number

_MAX_NAMES = 30


def invest_scene(investment: Investment) -> Scene:
    """A scene on the network with all the candidates, in which each entry highlights its links."""
    entries = [
        _entry(investment, result.link, [result.link], result) for result in investment.results
    ]
    if investment.plan and investment.plan.links:
        entries.insert(0, _entry(investment, "The plan", investment.plan.links, investment.plan))
    return Scene(
        summary=InvestReport(investment).headline(),
        entries=entries,
        network=investment.network,
        candidate_links=[result.link for result in investment.results],
        noun="option",
        notes=investment.notes,
    )


def _entry(investment: Investment, name: str, links: list[str], benefit: Benefit) -> SceneEntry:
    summary = f"price {format_number(benefit.price)}, exposure {format_number(benefit.exposure)}"
    if benefit.unreachable:
        summary += f", {count_noun(benefit.unreachable, 'demand')} without a path"
    if not benefit.verified:
        summary += ", not verified"
    facts = {
        "Price": format_number(benefit.price),
        "Risks removed": join_names(benefit.removed_colors, most=_MAX_NAMES),
        "Demands helped": join_names(benefit.improved, most=_MAX_NAMES),
    }
    return SceneEntry(
        name,
        f"{effect(investment, benefit)} {doubts(investment, benefit)}".strip(),
        links=links,
        summary=summary,
        tone="plain" if benefit.verified else "warn",
        attributes={label: text for label, text in facts.items() if text},
    )
