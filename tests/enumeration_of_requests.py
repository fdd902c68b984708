"""Reference answers for groups of paths, from trying every combination of paths.

Nothing here uses the solvers, or mcpath's own rules for colors and sharing.
"""

import math
import random
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, product
from typing import NamedTuple

import networkx as nx
import pytest

from mcpath.model.network import Network, link_color
from tests.enumeration import Enumeration, layered_network, small_network


class Walk(NamedTuple):
    nodes: tuple
    links: tuple


@dataclass
class Case:
    """The paths to find between `ends`, under the keywords of `mcpath.route`.

    `ends` has a (source, target) for each new path. `existing` has the paths of `diverse_from`.
    """

    network: Network
    ends: list
    keywords: dict
    existing: tuple = ()

    @cached_property
    def _rules(self):
        """The enumeration for one path, which knows the colors and the probabilities."""
        names = ("minimize", "default_probability", "node_risk", "link_risk", "disjoint")
        given = {name: self.keywords[name] for name in names if name in self.keywords}
        return Enumeration(self.network, *self.ends[0], **given)

    def walks(self, position):
        """Every path that is allowed for one leg on its own."""
        via = tuple(self.keywords.get("via", ())) if position == 0 else ()
        return [
            walk
            for walk in all_walks(self.network, *self.ends[position])
            if tuple(node for node in walk.nodes if node in via) == via
            and len(walk.links) <= self.keywords.get("max_hops", math.inf)
            and self.cost(walk) <= self.keywords.get("max_cost", math.inf)
            and set(walk.links).isdisjoint(self.keywords.get("avoid_link", ()))
        ]

    def solutions(self):
        """Every valid choice of new paths. Of the orders of equal legs, only one is given."""
        choices = [self.walks(position) for position in range(len(self.ends))]

        def extend(chosen):
            position = len(chosen)
            if position == len(choices):
                yield chosen
                return
            for walk in choices[position]:
                if position and self._are_alike(position - 1, position) and walk < chosen[-1]:
                    continue
                if all(self.are_disjoint(walk, other) for other in (*chosen, *self.existing)):
                    yield from extend((*chosen, walk))

        return extend(())

    def are_disjoint(self, first, second):
        disjoint = self.keywords.get("disjoint", "link")
        if disjoint == "none":
            return set(first.links) != set(second.links)
        if disjoint == "node" and shared_nodes(first, second):
            return False
        return set(first.links).isdisjoint(second.links)

    def cost(self, walk):
        return round(sum(self.network.links[link].cost for link in walk.links), 9)

    def colors(self, walk, events=False):
        """The colors of a path, without the `node:` colors of its own ends."""
        colors = self._colors_of_links(walk.links, events)
        return colors - self._colors_of_end(walk.nodes[0]) - self._colors_of_end(walk.nodes[-1])

    def uses(self, walks, events=False):
        """How many paths have each color. The existing paths count as one, as does an end node."""
        ends = {walk.nodes[i] for walk in walks for i in (0, -1)}
        old_ends = {walk.nodes[i] for walk in self.existing for i in (0, -1)} - ends
        in_service = set().union(
            *(self.colors(walk, events) for walk in self.existing),
            *map(self._colors_of_end, old_ends),
        )
        users = [*(self.colors(walk, events) for walk in walks), *map(self._colors_of_end, ends)]
        return Counter(color for colors in (*users, in_service) for color in colors)

    def score(self, walks):
        """The objective, and then the costs that break ties."""
        by_probability = self.keywords.get("minimize") == "probability"
        if self.keywords["protect"] == "overlap":
            uses = self.uses(walks, by_probability)
            counted = [color for color in uses for _ in range(uses[color] - 1)]
        else:
            counted = set().union(*(self.colors(walk, by_probability) for walk in walks))
        objective = len(counted)
        if by_probability:
            logs = (math.log1p(-self._rules.probability(color)) for color in counted)
            objective = abs(math.expm1(math.fsum(logs)))
        costs = [self.cost(walk) for walk in walks]
        total = round(sum(costs), 9)
        if self.keywords.get("cheapest") != "working":
            return objective, total
        return objective, min(c for i, c in enumerate(costs) if self._are_alike(0, i)), total

    def _are_alike(self, first, second):
        if first != second and first == 0 and self.keywords.get("via"):
            return False
        return self.ends[first] == self.ends[second]

    def _colors_of_links(self, links, events):
        colors = set()
        for link in map(self.network.links.get, links):
            colors |= {*link.colors, *self._of_node(link.source), *self._of_node(link.target)}
            link_risk = self._rules.link_risk
            is_uncolored = all(color.startswith("node:") for color in link.colors)
            is_event = events and link.probability is not None and link_risk != "none"
            if link_risk == "all" or (link_risk == "uncolored" and is_uncolored) or is_event:
                colors.add(link_color(self.network, link.id))
        return colors

    def _of_node(self, node):
        own = f"node:{node}"
        has_own = self.keywords.get("node_risk") or own in self.network.colors
        return {*self.network.nodes[node].colors, *([own] if has_own else [])}

    def _colors_of_end(self, node):
        return {color for color in self._of_node(node) if color.startswith("node:")}


def all_walks(network, source, target):
    graph = nx.MultiGraph()
    graph.add_nodes_from(network.nodes)
    graph.add_edges_from((link.source, link.target, link.id, {}) for link in network.links.values())
    return [
        Walk((source, *(end for _, end, _ in edges)), tuple(link for *_, link in edges))
        for edges in nx.all_simple_edge_paths(graph, source, target)
    ]


def shared_nodes(first, second):
    passed = set(first.nodes[1:-1]) | set(second.nodes[1:-1])
    return set(first.nodes) & set(second.nodes) & passed


def random_case(seed):
    """A small request for `mcpath.route`, in which each option is drawn on its own."""
    rng = random.Random(seed)
    network = _denser(rng.choice([small_network, layered_network])(seed, rng.choice([5, 6])), rng)
    nodes = sorted(network.nodes)
    source, target, *others = rng.sample(nodes, len(nodes))
    existing = []
    for _ in range(rng.choice([0, 0, 0, 1, 1, 2])):
        walks = all_walks(network, *rng.choice([(source, target), rng.sample(nodes, 2)]))
        existing += rng.sample(sorted(walks, key=lambda walk: len(walk.links))[:4], len(walks[:1]))
    protect = "overlap" if existing else rng.choice(["overlap", "overlap", "total", "none"])
    keywords = {"protect": protect, "disjoint": rng.choice(["link", "node"])}
    if protect == "overlap" and rng.random() < 0.4:
        keywords["disjoint"] = "none"
    ends = [(source, target)] * (1 if existing or protect == "none" else 2)
    shape = rng.choice(["plain", "paths", "backup"]) if protect != "none" else "plain"
    if shape == "paths":
        keywords["paths"] = rng.choice([2, 3, 3])
        ends = ends[:1] * keywords["paths"]
    elif shape == "backup":
        backup = rng.choice([rng.sample(nodes, 2), (source, others[0]), (others[0], target)])
        keywords["backup_source"], keywords["backup_target"] = backup
        ends = [ends[0], tuple(backup)]
    if existing:
        keywords["diverse_from"] = [", ".join(walk.links) for walk in existing]
    optional = {
        "via": (0.35, rng.sample(others, rng.choice([1, 1, 2]))),
        "cheapest": (0.4, "working"),
        "node_risk": (0.4, True),
        "minimize": (0.3, "probability"),
        "link_risk": (0.2, rng.choice(["all", "none"])),
        "max_cost": (0.2, rng.choice([2, 4, 6])),
        "max_hops": (0.2, rng.choice([2, 3, 4])),
        "avoid_link": (0.15, [rng.choice(sorted(network.links))]),
    }
    keywords |= {name: value for name, (share, value) in optional.items() if rng.random() < share}
    if "minimize" in keywords:
        keywords["default_probability"] = 0.002
    return Case(network, ends, keywords, tuple(existing))


def _denser(network, rng):
    """Add a few links, so that most requests for three paths have an answer."""
    links = dict(network.links)
    for number, model in enumerate(rng.sample(list(links.values())[1:], 3)):
        source, target = rng.sample(sorted(network.nodes), 2)
        links[f"x{number}"] = replace(model, id=f"x{number}", source=source, target=target)
    return replace(network, links=links)


def best_score(case):
    """The least score of any solution, or None if there is no solution."""
    return min(map(case.score, case.solutions()), default=None)


def check_route(case, route):
    """Assert that a route is a proven best answer to a case, and that it is truly described."""
    best = best_score(case)
    if best is None:
        assert (route.status, route.paths) == ("infeasible", []), case.keywords
        assert route.reason
        return
    assert (route.status, route.cost_optimal) == ("optimal", True), (route.reason, case.keywords)
    walks = [Walk(tuple(path.nodes), tuple(path.links)) for path in route.paths]
    assert len(walks) == len(case.ends)
    assert all(walk in case.walks(position) for position, walk in enumerate(walks))
    pairs = [*combinations(walks, 2), *product(walks, case.existing)]
    assert all(case.are_disjoint(*pair) for pair in pairs)
    score = case.score(walks)
    assert route.objective == pytest.approx(score[0], rel=1e-9, abs=1e-18)
    # Probabilities are rounded to integer weights, so of two that nearly tie, either may win.
    assert score[0] == pytest.approx(best[0], rel=1e-9, abs=1e-14), case.keywords
    assert score[0] != best[0] or score == best, case.keywords
    for first, second in combinations(range(len(walks)), 2):
        assert not case._are_alike(first, second) or case.cost(walks[first]) <= case.cost(
            walks[second]
        )
    assert [path.colors for path in route.paths] == [sorted(case.colors(walk)) for walk in walks]
    uses = case.uses(walks) if pairs else {}
    assert route.shared_colors == sorted(color for color in uses if uses[color] > 1)
    assert route.shared_links == sorted({x for a, b in pairs for x in a.links if x in b.links})
    assert route.shared_nodes == sorted({node for pair in pairs for node in shared_nodes(*pair)})
    if route.shared_colors or route.shared_links or route.shared_nodes or not pairs:
        assert not route.fully_diverse
