"""Reference answers for small networks, from trying every path without any solver."""

import itertools
import math
import random
from dataclasses import dataclass, replace

import networkx as nx
import pytest

from mcpath import route
from mcpath.model.network import Color, Link, Network, Node

PROBABILITIES = (0, 1e-9, 3e-9, 2e-6, 1e-4, 2e-4, 0.001, 0.03, 0.5)


def network_of(*links, nodes=(), probabilities=None):
    """A network from Links, or from (source, target, colors, cost) with space-separated colors."""
    links = list(links)
    for number, link in enumerate(links):
        if not isinstance(link, Link):
            source, target, colors, cost = link
            links[number] = Link(f"l{number}", source, target, tuple(colors.split()), cost=cost)
    sites = {end: Node(end) for link in links for end in (link.source, link.target)}
    sites |= {node.id: node for node in nodes}
    names = sorted({color for part in (*links, *sites.values()) for color in part.colors})
    colors = {name: Color(name, (probabilities or {}).get(name)) for name in names}
    return Network(sites, {link.id: link for link in links}, colors)


def small_network(seed, size=7):
    """A random network with parallel, zero-cost and uncolored links, and colored nodes.

    It often has a bridge, or more than one component.
    """
    rng = random.Random(seed)
    names = [f"n{number}" for number in range(size)]
    palette = [f"c{number}" for number in range(rng.randint(3, size + 2))]
    ends = [(names[n], rng.choice(names[:n])) for n in range(1, size) if rng.random() < 0.95]
    ends += [rng.sample(names[1:], 2) for _ in range(rng.randint(3, 6))]
    links = [
        Link(
            f"l{number}",
            *pair,
            colors=tuple(rng.sample(palette, rng.choice([0, 1, 1, 2, 3]))),
            cost=rng.choice([0, 0.1, 0.2, 0.3, 1, 2, 3, 5]),
            probability=rng.choice([None, None, rng.choice(PROBABILITIES)]),
        )
        for number, pair in enumerate(ends)
    ]
    nodes = [Node(name, (rng.choice(palette),) if rng.random() < 0.15 else ()) for name in names]
    probabilities = {color: rng.choice(PROBABILITIES) for color in palette}
    return network_of(*links, nodes=nodes, probabilities=probabilities)


def layered_network(seed, size=7):
    """A small network with `span:` and `node:` colors, and with nodes that have probabilities.

    Some links pass through a lower node that has the name of an upper one, some nodes stand on
    the same lower node, and some links have a span of their own that another link rides on.
    """
    rng, network = random.Random(seed), small_network(seed, size)
    lower_nodes = ["node:r1", "node:r2"]
    inherited = [*lower_nodes, "node:n1", "node:n2", "span:f1", "span:l0"]
    links = []
    for link in network.links.values():
        colors = link.colors + tuple(rng.sample(inherited, rng.choice([0, 0, 1, 2])))
        if link.id == "l0":
            link, colors = replace(link, probability=None), (*colors, "span:l0")
        links.append(replace(link, colors=colors))
    nodes = [
        replace(
            node,
            colors=node.colors + tuple(rng.sample(lower_nodes, rng.choice([0, 0, 1]))),
            probability=rng.choice([None, rng.choice(PROBABILITIES)]),
        )
        for node in network.nodes.values()
    ]
    probabilities = {color.id: color.probability for color in network.colors.values()}
    probabilities |= {name: rng.choice(PROBABILITIES) for name in ("node:r1", "span:l0")}
    return network_of(*links, nodes=nodes, probabilities=probabilities)


def requests(count, size=7, make_network=small_network):
    """Yield `count` tuples of a small network, a source and a target."""
    for seed in range(count):
        network = make_network(seed, size)
        yield network, *random.Random(seed).sample(sorted(network.nodes), 2)


@dataclass
class Enumeration:
    """One request, with the keywords of `mcpath.route`. Paths are lists of link ids."""

    network: Network
    source: str
    target: str
    protect: str = "none"
    disjoint: str = "link"
    minimize: str = "count"
    link_risk: str = "uncolored"
    default_probability: float | None = None
    avoid_node: tuple = ()
    avoid_link: tuple = ()
    avoid_color: tuple = ()
    max_cost: float = math.inf
    max_hops: float = math.inf
    node_risk: bool = False
    diverse: bool = False

    def __post_init__(self):
        if self.diverse:
            self.protect, self.disjoint, self.node_risk = "overlap", "none", True
        if self.disjoint == "none":
            self.link_risk = "all"
        graph = nx.MultiGraph()
        graph.add_nodes_from(self.network.nodes)
        for link in self.network.links.values():
            names = {link.source, link.target, link.id, link.own_color, *self.colors([link.id])}
            if names.isdisjoint({*self.avoid_node, *self.avoid_link, *self.avoid_color}):
                graph.add_edge(link.source, link.target, link.id)
        walks = nx.all_simple_edge_paths(graph, self.source, self.target)
        self.paths = [[key for _, _, key in walk] for walk in walks]

    def colors(self, path, stated_too=False):
        """The colors of a path. `stated_too` adds the links that have their own probability."""
        colors = set()
        for link in map(self.network.links.get, path):
            colors.update(link.colors, self.node_colors(link.source), self.node_colors(link.target))
            stated = stated_too and link.probability is not None
            uncolored = all(color.startswith("node:") for color in link.colors)
            counts = {"all": True, "none": False, "uncolored": stated or uncolored}[self.link_risk]
            if counts and f"span:{link.id}" not in link.colors:
                colors.add(f"link:{link.id}")
        return colors - self.end_colors(self.source) - self.end_colors(self.target)

    def node_colors(self, node):
        colors = set(self.network.nodes[node].colors)
        if self.node_risk or f"node:{node}" in self.network.colors:
            colors.add(f"node:{node}")
        return colors

    def end_colors(self, node):
        return {color for color in self.node_colors(node) if color.startswith("node:")}

    def shared_colors(self, first, second, stated_too=False):
        under_both_ends = self.end_colors(self.source) & self.end_colors(self.target)
        return self.colors(first, stated_too) & self.colors(second, stated_too) | under_both_ends

    def probability(self, color):
        kind, _, name = color.partition(":")
        parts = {"link": self.network.links, "node": self.network.nodes}.get(kind, {})
        part = parts.get(name) or self.network.colors[color]
        return self.default_probability if part.probability is None else part.probability

    def cost(self, path):
        return round(sum(self.network.links[link].cost for link in path), 9)

    def score(self, paths):
        stated_too = self.minimize == "probability"
        if self.protect == "overlap":
            counted = self.shared_colors(paths[0], paths[-1], stated_too)
        else:
            counted = self.colors(itertools.chain(*paths), stated_too)
        cost = round(sum(map(self.cost, paths)), 9)
        if self.minimize == "count":
            return len(counted), cost
        logs = (math.log1p(-self.probability(color)) for color in counted)
        return -math.expm1(math.fsum(logs)), cost

    def inner_nodes(self, path):
        links = [self.network.links[link] for link in path]
        nodes = {end for link in links for end in (link.source, link.target)}
        return nodes - {self.source, self.target}

    def are_disjoint(self, first, second):
        shared = set(first) & set(second)
        match self.disjoint:
            case "link":
                return not shared
            case "node":
                return not shared and not self.inner_nodes(first) & self.inner_nodes(second)
            case "max":
                return all(shared <= set(path) for path in self.paths)
        return True

    def answers(self):
        """Every feasible path or pair, each as a list of paths."""
        paths = [p for p in self.paths if len(p) <= self.max_hops and self.cost(p) <= self.max_cost]
        if self.protect == "none":
            return [[path] for path in paths]
        return [list(pair) for pair in itertools.combinations(paths, 2) if self.are_disjoint(*pair)]

    def best(self):
        """The least (objective, cost), or None."""
        return min(map(self.score, self.answers()), default=None)

    def unavoidable(self):
        return sorted(set.intersection(*map(self.colors, self.paths)))


def assert_best(network, source, target, method, **options):
    """Check that a method finds the optimum, and reports it correctly."""
    truth = Enumeration(network, source, target, **options)
    result = route(network, source, target, method=method, **options)
    best = truth.best()
    if best is None:
        assert (result.status, result.paths, result.objective) == ("infeasible", [], None)
        assert result.reason
        return
    paths = [path.links for path in result.paths]
    assert paths in truth.answers() or paths[::-1] in truth.answers()
    assert (result.status, result.cost_optimal) == ("optimal", True)
    assert truth.score(paths)[0] == pytest.approx(best[0], rel=1e-13, abs=1e-14)
    if truth.score(paths)[0] == best[0]:
        assert result.cost == best[1]
    assert result.lower_bound == result.objective == pytest.approx(best[0], rel=1e-13, abs=1e-14)
    assert result.unavoidable_colors == truth.unavoidable()
    assert result.colors == sorted(truth.colors(itertools.chain(*paths)))
    first, last = paths if len(paths) == 2 else (paths[0], [])
    assert result.shared_colors == sorted(truth.shared_colors(first, last) if last else ())
    assert result.shared_links == sorted(set(first) & set(last))
    assert result.shared_nodes == sorted(truth.inner_nodes(first) & truth.inner_nodes(last))
    assert result.paths[0].cost <= result.paths[-1].cost
