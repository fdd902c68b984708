"""Groups of paths through `batch`, `audit` and `impact`, against enumeration."""

import random
from collections import Counter
from dataclasses import replace
from itertools import islice, product

import pytest

import mcpath
from mcpath import Demand
from tests.enumeration_of_requests import Case, Walk, all_walks, best_score, random_case

RISK_KEYWORDS = ("disjoint", "node_risk", "link_risk", "minimize", "default_probability")


def group_case(seed):
    """A case of two or three paths, and how many of them each row of its group has."""
    rng, model = random.Random(seed), random_case(seed)
    keywords = {name: model.keywords[name] for name in RISK_KEYWORDS if name in model.keywords}
    sizes = rng.choice([[1, 1], [1, 1], [1, 1, 1], [2, 1]])
    pairs = [tuple(rng.sample(sorted(model.network.nodes), 2)) for _ in sizes]
    ends = [pair for pair, size in zip(pairs, sizes, strict=True) for _ in range(size)]
    return Case(model.network, ends, {**keywords, "protect": "overlap"}), sizes


def by_row(items, sizes):
    items = iter(items)
    return [list(islice(items, size)) for size in sizes]


def demands_of(case, sizes, bandwidths=(1, 1, 1), group="g"):
    return [
        Demand(*ends[0], width, protect="overlap" if len(ends) > 1 else "none", diverse_group=group)
        for ends, width in zip(by_row(case.ends, sizes), bandwidths, strict=False)
    ]


def walks_of(routes):
    return [Walk(tuple(path.nodes), tuple(path.links)) for row in routes for path in row.paths]


def as_path(walk):
    return {"nodes": walk.nodes, "links": walk.links}


def with_capacity(network, capacity):
    links = {name: replace(link, capacity=capacity()) for name, link in network.links.items()}
    return replace(network, links=links)


@pytest.mark.parametrize("seed", range(25))
def test_a_group_in_a_batch_has_the_least_overlap(seed):
    case, sizes = group_case(seed)
    first, *later = demands_of(case, sizes)
    alone = Demand(*case.ends[0], protect="overlap")
    results = mcpath.batch(case.network, [first, alone, *later], **case.keywords).results
    assert [row.id for row in results] == [str(n + 1) for n in range(len(sizes) + 1)]
    assert results.pop(1).diverse_with == []
    best = best_score(case)
    if best is None:
        assert {row.status for row in results} == {"infeasible"}
        return
    walks = walks_of(results)
    assert [(walk.nodes[0], walk.nodes[-1]) for walk in walks] == case.ends
    assert case.score(walks) == pytest.approx(best)
    shared = {color for color, uses in case.uses(walks).items() if uses > 1}
    assert {color for row in results for color in row.shared_colors} == shared
    for row, size in zip(results, sizes, strict=True):
        assert (row.status, len(row.paths)) == ("optimal", size)
        assert row.objective == pytest.approx(best[0])
        assert shared & set(row.colors) <= set(row.shared_colors)


@pytest.mark.parametrize("joint", [False, True])
@pytest.mark.parametrize("seed", range(14))
def test_rows_of_a_group_fit_the_capacity_with_their_own_bandwidths(seed, joint):
    rng, (case, sizes) = random.Random(seed), group_case(seed)
    if seed % 2:  # rows with the same ends must not swap their paths
        case.ends[:] = case.ends[:1] * len(case.ends)
    network = with_capacity(case.network, lambda: rng.choice([1, 3, 4, 5, 7]))
    bandwidths = rng.sample([1, 2, 3], len(sizes))
    widths = [width for width, size in zip(bandwidths, sizes, strict=True) for _ in range(size)]

    def fits(walks):
        load = Counter()
        for walk, width in zip(walks, widths, strict=True):
            load.update(dict.fromkeys(walk.links, width))
        return all(network.links[link].capacity >= used for link, used in load.items())

    def is_valid(walks):
        pairs = ((a, b) for i, a in enumerate(walks) for b in walks[:i])
        return fits(walks) and all(case.are_disjoint(*pair) for pair in pairs)

    choices = product(*map(case.walks, range(len(widths))))
    best = min(map(case.score, filter(is_valid, choices)), default=None)
    demands = demands_of(case, sizes, bandwidths)
    results = mcpath.batch(network, demands, joint=joint, **case.keywords).results
    walks = walks_of(results)
    if best is None:
        assert not walks
    elif walks or joint or results[0].status != "not_found":
        assert is_valid(walks)
        if joint or results[0].status == "optimal":
            assert results[0].objective == pytest.approx(best[0])


@pytest.mark.parametrize("seed", range(30))
def test_the_verdict_on_a_group_matches_enumeration(seed):
    rng, (case, sizes) = random.Random(seed), group_case(seed)
    solutions = list(case.solutions())
    if not solutions:
        return
    best = min(solutions, key=case.score)
    walks = rng.choice([best, rng.choice(solutions)])
    rows = [
        {"paths": list(map(as_path, own)), "diverse_group": "g"} for own in by_row(walks, sizes)
    ]
    findings = mcpath.audit(case.network, rows, **case.keywords).results
    now, least = case.score(walks)[0], case.score(best)[0]
    assert [row.objective for row in findings] == pytest.approx([now] * len(sizes))
    if now == pytest.approx(least):
        assert {row.verdict for row in findings} in ({"diverse"}, {"best_possible"})
        assert findings[0].verdict == "best_possible" or now == 0
        return
    assert {row.verdict for row in findings} == {"improvable"}
    for remedy in ([row.better for row in findings], [row.remedy for row in findings]):
        assert case.score(walks_of(remedy))[0] == pytest.approx(least)
    for row in findings:
        assert not row.better_backup or row.better_backup.paths[0].links == row.paths[0].links


@pytest.mark.parametrize("seed", range(40))
def test_any_saved_route_is_audited_as_it_was_routed(seed):
    case = random_case(seed)
    if case.keywords["protect"] != "overlap":
        return
    found = mcpath.route(case.network, *case.ends[0], **case.keywords)
    if not found.paths:
        return
    read_back = ("paths", "backup_source", "backup_target", "diverse_from")
    keywords = {name: value for name, value in case.keywords.items() if name not in read_back}
    (finding,) = mcpath.audit(case.network, found, **keywords).results
    assert finding.verdict in ("diverse", "best_possible")
    assert finding.objective == pytest.approx(found.objective)
    assert finding.route.fully_diverse == found.fully_diverse
    assert finding.shared_colors == found.shared_colors
    assert mcpath.audit(case.network, [finding.to_dict()], **keywords).results == [finding]


@pytest.mark.parametrize("seed", range(15))
def test_impact_looks_at_every_path(seed):
    rng, network = random.Random(seed), random_case(seed).network
    ends = rng.sample(sorted(network.nodes), 2)
    choices = all_walks(network, *ends)
    walks = rng.sample(choices, min(3, len(choices)))
    for link in {link for walk in walks for link in walk.links}:
        routes = [{"paths": list(map(as_path, walks))}]
        failure = mcpath.impact(network, routes, fail_link=[link]).results[0]
        riding = {name for name, other in network.links.items() if f"span:{link}" in other.colors}
        lost = [n for n, walk in enumerate(walks) if {link, *riding}.intersection(walk.links)]
        assert failure.affected[0].failed_positions == lost
        assert bool(failure.down) == (len(lost) == len(walks))
