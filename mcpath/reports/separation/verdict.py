"""What the comparison of routes on the ground found, in words."""

from typing import NamedTuple

from mcpath.model.network import Point
from mcpath.model.text import count_noun, join_names
from mcpath.planning.separation import RoutePair, Separation, Stretch

_MAX_OTHER_PAIRS = 10
_MAX_REASONS = 3


class NumberedStretch(NamedTuple):
    """A stretch, its number in the report, and the route that it is measured along."""

    number: int
    stretch: Stretch
    along: str

    def measurements(self) -> dict[str, object]:
        """Its figures, under the names that they have in CSV and GIS files."""
        stretch = self.stretch
        return {
            "length_km": stretch.length,
            "min_distance_m": stretch.min_distance,
            "crosses": stretch.crosses,
            "along": self.along,
            "start_km": stretch.start_km,
            "end_km": stretch.end_km,
        }


def numbered_stretches(pair: RoutePair) -> list[NumberedStretch]:
    """All the stretches of a pair. The table, the map and the files use the same numbers."""
    first, second = pair.routes
    stretches = [(stretch, first) for stretch in pair.stretches]
    stretches += [(stretch, second) for stretch in pair.reverse_stretches]
    return [NumberedStretch(number, *item) for number, item in enumerate(stretches, 1)]


def shared_stretches(pair: RoutePair) -> list[Stretch]:
    """The stretches of a pair that are not at an end, along whichever route has them."""
    stretches = [*pair.stretches, *pair.reverse_stretches]
    return [stretch for stretch in stretches if stretch.kind == "shared"]


def ranked_pairs(result: Separation) -> list[RoutePair]:
    """The pairs that share a stretch, the longest first, and then ten others.

    Of those, the unproven pairs come first, and then the closest.
    """
    shared = [pair for pair in result.results if pair.verdict == "shared"]
    others = [pair for pair in result.results if pair.verdict != "shared"]
    shared.sort(key=lambda pair: -sum(stretch.length for stretch in shared_stretches(pair)))
    others.sort(key=lambda pair: pair.closest_approach.distance if pair.closest_approach else 0)
    others.sort(key=lambda pair: pair.verdict == "apart")
    return shared + others[:_MAX_OTHER_PAIRS]


def describe_stretch(stretch: Stretch) -> str:
    """The kind of a stretch, in a few words."""
    kind = "end site" if stretch.kind == "end" else "shared"
    return f"{kind}, crosses" if stretch.crosses else kind


def format_km(km: float) -> str:
    """A length in metres if it is short, or else in km.

    >>> format_km(0.0042), format_km(0.7904), format_km(1.296), format_km(1234.56)
    ('4.2 m', '790 m', '1.3 km', '1,234.6 km')
    """
    metres = 1000 * km
    if metres < 9.95:
        return f"{round(metres, 1):g} m"
    return f"{metres:.0f} m" if metres < 999.5 else f"{km:,.1f} km"


def format_point(point: Point) -> str:
    """A point as "latitude, longitude", which is what the search box of a map takes."""
    lon, lat = (round(degrees, 5) + 0.0 for degrees in point)  # adding zero removes a minus sign
    return f"{lat:.5f}, {lon:.5f}"


def overall_verdict(result: Separation) -> str:
    """The outcome for all the routes, in a sentence or two."""
    if len(result.results) == 1:
        return pair_verdict(result.results[0], result)
    within, pairs = _within(result), count_noun(len(result.results), "pair")
    if shared := sum(pair.verdict == "shared" for pair in result.results):
        verb = "runs" if shared == 1 else "run"
        text = f"Of {pairs} of routes, {shared:,} {verb} within {within} of each other"
        if unproven := sum(pair.verdict == "unproven" for pair in result.results):
            text += f", and {unproven:,} more could not be verified"
        return f"{text}."
    text = f"all {len(result.routes):,} routes stay more than {within} apart"
    if any(pair.stretches for pair in result.results):
        text += ", except at their ends"
    return _with_doubts(text, result, result.results)


def pair_verdict(pair: RoutePair, result: Separation) -> str:
    """The outcome for two routes, in a sentence or two."""
    names, within = join_names(pair.routes), _within(result)
    if shared := shared_stretches(pair):
        total = format_km(sum(stretch.length for stretch in shared))
        places = f"in {count_noun(len(shared), 'place')}, for {total}"
        text = f"The routes {names} run within {within} of each other {places}"
        return f"{text} in all." if len(shared) > 1 else f"{text}."
    text = f"the routes {names} stay more than {within} apart"
    if pair.stretches:
        text += ", except at their ends"
    return f"{_with_doubts(text, result, [pair])} {describe_closest(pair)}"


def describe_closest(pair: RoutePair) -> str:
    """Where two routes that share no stretch come closest."""
    closest = pair.closest_approach
    if closest is None:
        return "Both lie wholly in the end zones."
    distance, place = format_km(closest.distance / 1000), format_point(closest.point)
    return f"Outside the end zones, their closest approach is {distance}, at {place}."


def _with_doubts(finding: str, result: Separation, pairs: list[RoutePair]) -> str:
    """The finding that routes are apart as a sentence, with what is not known about them."""
    if reasons := list(dict.fromkeys(pair.reason for pair in pairs if pair.reason)):
        listing = "; ".join(reasons[:_MAX_REASONS])
        is_one_of_many = len(pairs) < len(result.results)
        which = f" for {join_names(pairs[0].routes)}" if is_one_of_many else ""
        return f"Not verified{which}: {listing}. No shared stretch was found."
    names = {name for pair in pairs for name in pair.routes}
    routes = [route for route in result.routes if route.name in names]
    if broken := [route.name for route in routes if route.parts > 1]:
        gaps = f"The gaps in {join_names(broken, most=3)} could not be checked"
        return f"As far as they are drawn, {finding}. {gaps}."
    return f"{finding[0].upper()}{finding[1:]}."


def _within(result: Separation) -> str:
    return f"{result.options['within']:,} m"
