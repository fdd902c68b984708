"""A route as lines and points: its paths, the places that they share, and its ends."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise, starmap
from typing import Any

from mcpath.formats.path_notation import path_text
from mcpath.geo.great_circles import along_great_circles, drawn_points
from mcpath.model.geography import great_circle_km, link_points, position
from mcpath.model.network import LINK_COLOR_PREFIX, NODE_COLOR_PREFIX, Network, Point
from mcpath.model.route import Path, Route
from mcpath.planning.explain import RiskLocation, risk_locations
from mcpath.reports.output.features import MapFeature
from mcpath.reports.output.grid import unique_headers
from mcpath.reports.sections.path_labels import backup_ends, labelled_paths
from mcpath.reports.sections.risk_tables import describe_risk, shared_risk_kinds
from mcpath.reports.sections.verdict import verdict


def route_features(
    network: Network,
    route: Route,
    *,
    name: str = "",
    verdict_text: str = "",
    attributes: Mapping[str, Any] | None = None,
) -> Iterator[MapFeature]:
    """The features of one route. A route without paths is one feature that says why.

    Args:
        network: The network of the route. Its coordinates must be in degrees.
        route: The route.
        name: The id of the connection, if a result has several. It becomes the features' group.
        verdict_text: What to say about the route, in place of its usual verdict.
        attributes: The carried-over columns, which become properties of the paths.
    """
    verdict_text = verdict_text or verdict(route, network)
    title = name or f"{route.source} to {route.target}"

    def with_attributes(facts: Mapping[str, Any]) -> dict[str, Any]:
        carried_over = attributes or {}
        labels = unique_headers(list(facts), list(carried_over))
        return dict(zip(labels, [*facts.values(), *carried_over.values()], strict=True))

    if not route.paths:
        facts = with_attributes({"verdict": verdict_text})
        yield MapFeature(f"{title}: no route", "failed", properties=facts, group=name)
        return
    for label, path in labelled_paths(route).items():
        if any(path is other for other in route.other_paths):
            continue  # it is drawn with its own row
        facts = with_attributes({"verdict": verdict_text, **_path_facts(network, route, path)})
        lines = path_lines(network, path)
        yield MapFeature(f"{title}: {label}", path.role, lines, properties=facts, group=name)
    for feature in _shared_places(network, route):
        yield replace(feature, group=name)
    for node in dict.fromkeys([route.source, route.target, *backup_ends(route)]):
        if point := position(network, network.nodes[node]):
            yield MapFeature(node, "end", point=point, group=name)


def path_lines(network: Network, path: Path) -> list[list[Point]]:
    """A path from its start to its end. It is in pieces if some links have no coordinates."""
    lines: list[list[Point]] = [[]]
    for index, link in enumerate(path.links):
        points = list(drawn_points(network, network.links[link]))
        if not points:
            lines.append([])
            continue
        ends = path.nodes[index], path.nodes[index + 1]
        start, end = (position(network, network.nodes[node]) for node in ends)
        if network.links[link].source != ends[0]:
            points.reverse()
        # A file may draw a link from its target to its source.
        if _gap(points[::-1], start, end) < _gap(points, start, end):
            points.reverse()
        joins_last_link = bool(lines[-1]) and lines[-1][-1] == points[0]
        if joins_last_link:
            lines[-1] += points[1:]
        else:
            lines.append(points)
    return [line for line in lines if line]


def _gap(points: Sequence[Point], start: Point | None, end: Point | None) -> float:
    """How far a line's first and last points are from the nodes that it should join."""
    pairs = (points[0], start), (points[-1], end)
    return sum(great_circle_km(point, node) for point, node in pairs if node is not None)


def _path_facts(network: Network, route: Route, path: Path) -> dict[str, Any]:
    links = [network.links[link] for link in path.links]
    return {
        "path": path_text(network, path),
        "links": path.links,
        "cost": path.cost,
        "weight": route.weight,
        **{f"total_{attribute}": total for attribute, total in path.totals.items()},
        "risks": path.colors,
        "unverified_links": [link for link in path.links if link in route.unverified_links],
        "inactive_links": [link.id for link in links if link.inactive],
        "links_without_coordinates": [link.id for link in links if not link_points(network, link)],
    }


def _shared_places(network: Network, route: Route) -> Iterator[MapFeature]:
    """Each shared risk where it lies, and the shared links and nodes that are not among them."""
    along_paths = [risk_locations(network, path) for path in labelled_paths(route).values()]
    kinds = shared_risk_kinds(route)
    for name, kind in kinds.items():
        facts = {"risk": name, "why_shared": kind, "about": describe_risk(network, name) or None}
        color = network.colors.get(name)
        if color and color.geometry:
            lines = [along_great_circles(line) for line in color.geometry]
            facts_with_length = {**facts, "length_km": color.length}
            yield MapFeature(f"shared: {name}", "shared", lines, _middle(lines), facts_with_length)
        else:
            places = dict.fromkeys(place for path in along_paths for place in path.get(name, []))
            yield from _features_at(network, f"shared: {name}", list(places), facts)
    for link in route.shared_links:
        if LINK_COLOR_PREFIX + link not in kinds:
            yield from _features_at(
                network, f"shared link {link}", [RiskLocation("link", link)], {}
            )
    for node in route.shared_nodes:
        if NODE_COLOR_PREFIX + node not in kinds:
            yield from _features_at(
                network, f"shared node {node}", [RiskLocation("node", node)], {}
            )


def _middle(lines: Sequence[Sequence[Point]]) -> Point:
    """The point of the longest line that is nearest to half way along it."""
    distances = [[0, *accumulate(starmap(great_circle_km, pairwise(line)))] for line in lines]
    line, along = max(zip(lines, distances, strict=True), key=lambda pair: pair[1][-1])
    return line[min(range(len(line)), key=lambda index: abs(along[index] - along[-1] / 2))]


def _features_at(
    network: Network, name: str, places: Sequence[RiskLocation], facts: Mapping[str, Any]
) -> Iterator[MapFeature]:
    """One feature for all the links, and one for each node."""
    links = [place.id for place in places if place.kind == "link"]
    nodes = [place.id for place in places if place.kind == "node"]
    if links or not nodes:
        lines = [points for link in links if (points := drawn_points(network, network.links[link]))]
        yield MapFeature(name, "shared", lines, properties={**facts, "links": links})
    for node in nodes:
        point = position(network, network.nodes[node])
        yield MapFeature(name, "shared", point=point, properties={**facts, "node": node})
