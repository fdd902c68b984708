"""The public function `separation`."""

import os
from collections.abc import Iterable, Iterator, Sequence

from mcpath.formats.files import FilePath
from mcpath.formats.limits import garbage_collection_paused
from mcpath.model.errors import Fault, InputError, Note
from mcpath.model.text import clean_number, join_names
from mcpath.model.validation import check_range, raise_faults
from mcpath.planning.separation.results import DrawnRoute, Separation

DEFAULT_WITHIN = 100
DEFAULT_END_ZONE = 0.5
DEFAULT_SNAP = 50


def separation(
    files: FilePath | Iterable[FilePath],
    *,
    within: float = DEFAULT_WITHIN,
    end_zone: float = DEFAULT_END_ZONE,
    snap: float = DEFAULT_SNAP,
) -> Separation:
    """Find where routes that should be diverse run close to each other.

    Args:
        files: KML, KMZ, GeoJSON or shapefiles, or network files whose links have a geometry.
            Each file is one route, however many pieces it is drawn in. If there is only one
            file, each of its features or links is a route.
        within: The distance in metres at which two routes count as running together.
        end_zone: How far routes may run together at an end that they have in common, in km.
        snap: The widest gap between two pieces of a route that is closed, in metres.

    Returns:
        The routes, and a comparison of every two of them.

    Raises:
        InputError: An option is out of range, a file cannot be read or has no lines, or there
            are fewer than two routes.

    Examples:
        >>> (pair,) = mcpath.separation(["northline.kmz", "valleynet.kmz"]).results
        >>> pair.verdict, [stretch.kind for stretch in pair.stretches]
        ('shared', ['end', 'shared', 'shared', 'end'])
    """
    # These load NumPy and Shapely, which `mcpath --help` does not need.
    from mcpath.planning.separation.joined_route import JoinedRoute
    from mcpath.planning.separation.pairs import compare_all
    from mcpath.planning.separation.route_files import read_routes

    raise_faults(
        check_range("within", within, 0.01, 1_000_000),
        check_range("end_zone", end_zone, 0, 1_000),
        check_range("snap", snap, 0, 10_000),
    )
    paths = [files] if isinstance(files, str | os.PathLike) else list(files)
    if not paths:
        raise InputError(Fault("there are no files to compare", "give a file for each route"))
    options = {"within": within, "end_zone": end_zone, "snap": snap}
    options = {name: clean_number(value) for name, value in options.items()}
    with garbage_collection_paused():
        lines, notes = read_routes(paths)
        routes = [JoinedRoute(route, options["snap"], options["within"]) for route in lines]
        results = list(compare_all(routes, options["within"] / 1000, options["end_zone"]))
    drawn = [route.drawn for route in routes]
    notes += _gap_warnings(drawn, options["snap"])
    return Separation(routes=drawn, options=options, results=results, notes=notes)


def _gap_warnings(routes: Sequence[DrawnRoute], snap: float) -> Iterator[Note]:
    broken = [f"{route.name} ({route.parts:,} parts)" for route in routes if route.parts > 1]
    if broken:
        yield Note(
            f"there are gaps of more than {snap:,} m in {join_names(broken, most=5)}; nothing is "
            "compared in a gap, and a larger --snap closes it with a straight line",
            warning=True,
        )
