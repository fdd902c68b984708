"""Finding arcs that are one link, or that use one port, card, tunnel or fibre."""

from collections.abc import Hashable, Iterator, Sequence

from mcpath.formats.readers.ietf.layers import Arc, Layer
from mcpath.formats.readers.ietf.underlays import tunnel_names
from mcpath.formats.syntax.json_values import text_at, values_at
from mcpath.model.network import SPAN_COLOR_PREFIX


def pair_directions(layer: Layer) -> None:
    """Give the two directions of each link the same `pair_key`, by `opposite-link` or by port."""
    arcs = [arc for arc in layer.arcs if arc.ends]
    for arc in arcs:
        if any(port.id for port in arc.ends):
            arc.pair_key = frozenset(arc.ends)
    for arc in arcs:
        name = text_at([arc.data, *values_at(arc.data, "OMS-attributes")], "opposite-link")
        for opposite in layer.find_arcs(name) if name else ():
            if opposite.nodes == arc.nodes[::-1]:
                arc.pair_key = opposite.pair_key = frozenset((arc, opposite))
            elif opposite.ends and opposite is not arc:
                # With other ends they stay two links, but they are still one pair of fibres.
                _share([arc, opposite], min(arc.name, opposite.name))


def join_arcs_on_same_ports(layer: Layer) -> None:
    """Arcs that join the same two ports are one physical link, so each has the risks of all."""
    by_ports: dict[Hashable, list[Arc]] = {}
    for arc in layer.arcs:
        if any(port.id for port in arc.ends):
            by_ports.setdefault(frozenset(arc.ends), []).append(arc)
    for arcs in by_ports.values():
        if not _are_several_links(arcs):
            continue
        srlgs = list(dict.fromkeys(name for arc in arcs for name in arc.srlgs))
        reasons = list(dict.fromkeys(text for arc in arcs for text in arc.unverified_reasons))
        paths = [path for arc in arcs for path in arc.lower_paths if set(path).isdisjoint(arcs)]
        for arc in arcs:
            arc.srlgs = list(dict.fromkeys(arc.srlgs + srlgs))
            arc.unverified_reasons = list(reasons)
            arc.lower_paths = arc.lower_paths or list(paths)
        _share(arcs, arcs[0].name)


def mark_shared_equipment(layers: Sequence[Layer]) -> None:
    """Give a `span:` color to links that use one port, card, tunnel or fibre facility."""
    users: dict[str, list[Arc]] = {}
    for layer in layers:
        for arc in layer.arcs:
            for name in dict.fromkeys(_equipment(arc)) if arc.ends else ():
                users.setdefault(name, []).append(arc)
    for name, arcs in users.items():
        # An arc that rides another user of the equipment has that arc's color already.
        all_users = set(arcs)
        lowest = [arc for arc in arcs if all_users.isdisjoint(arc.lower_arcs)]
        on_same_ports = len({frozenset(arc.ends) for arc in lowest}) == 1 and any(
            port.id for port in lowest[0].ends
        )
        if _are_several_links(lowest) and not on_same_ports:
            _share(lowest, name)


def _equipment(arc: Arc) -> Iterator[str]:
    # In OpenROADM many links meet at one logical port, which is a part of the node.
    is_openroadm = any("openroadm" in key for key in arc.data) or values_at(arc.data, "link-type")
    for port in (*arc.used_ports[0], *arc.used_ports[1]):
        if port.id and (port not in arc.ends or (port.data and not is_openroadm)):
            yield f"{port.node.name}/{port.id}"
        if card := text_at(port.data, "eqpt-srg-id"):
            yield f"{port.node.name}/eqpt-srg-{card}"
    for tunnel in tunnel_names(arc):
        yield f"{arc.nodes[0].name}/{tunnel}"
    if facility := text_at([arc.data, *values_at(arc.data, "OMS-attributes", "span")], "clfi"):
        yield facility


def _are_several_links(arcs: Sequence[Arc]) -> bool:
    """Whether the arcs are more than the two directions of one link."""
    if len(arcs) != 2:
        return len(arcs) > 2
    first, second = arcs
    return first.nodes != second.nodes[::-1] or first.pair_key != second.pair_key


def _share(arcs: Sequence[Arc], name: str) -> None:
    for arc in arcs:
        arc.srlgs.append(SPAN_COLOR_PREFIX + name)
