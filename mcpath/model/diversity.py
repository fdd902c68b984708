"""What a route may be called. Tables, JSON, workbooks and the map all rely on this."""

from enum import Enum, auto

from mcpath.model.route import Route


class Diversity(Enum):
    """How diverse the paths of a route are known to be."""

    NO_ROUTE = auto()
    SINGLE_PATH = auto()
    SHARED = auto()  # the paths share a risk, a link or a node
    SHARED_AT_END_SITES = auto()  # they are known to share only risks that cut off an end site
    UNVERIFIED = auto()  # they share nothing that is known, but some risks are not known
    NO_SRLGS = auto()  # they share nothing, but the network has no SRLGs to check them against
    DIVERSE_BY_ATTRIBUTE = auto()  # they share nothing, and the risks came from `color_by`
    FULLY_DIVERSE = auto()

    @property
    def is_fully_diverse(self) -> bool:
        """The value of `Route.fully_diverse` for a route of this kind."""
        return self in (Diversity.DIVERSE_BY_ATTRIBUTE, Diversity.FULLY_DIVERSE)


def diversity_of(route: Route) -> Diversity:
    """Decide what a route may be called.

    A link that is not in service does not change what the paths share, so it has no effect here.
    Before passing a route, also check `doubtful_links`.
    """
    if not route.paths:
        return Diversity.NO_ROUTE
    if not is_compared(route):
        return Diversity.SINGLE_PATH
    if route.shared_links or route.shared_nodes or route.shared_ignored_colors:
        return Diversity.SHARED
    if route.shared_colors:
        # With an unverified link, the paths may share more than their end sites.
        if set(route.shared_colors) <= set(route.end_site_colors) and not route.unverified_links:
            return Diversity.SHARED_AT_END_SITES
        return Diversity.SHARED
    if route.unverified_links:
        return Diversity.UNVERIFIED
    if not route.network_has_srlgs:
        return Diversity.NO_SRLGS
    if route.options.get("color_by"):
        return Diversity.DIVERSE_BY_ATTRIBUTE
    return Diversity.FULLY_DIVERSE


def is_compared(route: Route) -> bool:
    """Whether a route has paths to compare: its own, existing ones, or those of its group."""
    paths = route.paths
    return len(paths) > 1 or bool(paths and (route.existing_paths or route.other_paths))


def doubtful_risks(route: Route) -> list[str]:
    """What the paths share but the search did not count, such as a cable. It cannot pass then.

    With `color_by`, the user has chosen to judge the paths by something else.
    """
    return [] if route.options.get("color_by") else route.shared_ignored_colors


def doubtful_links(route: Route) -> list[str]:
    """The links of a route that are unverified or not in service, sorted."""
    return sorted({*route.unverified_links, *route.inactive_links})
