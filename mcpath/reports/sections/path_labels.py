"""What the paths of a route are called, however many there are and wherever they end."""

from mcpath.model.options import Options
from mcpath.model.route import Path, Route
from mcpath.model.text import join_names


def path_label(index: int) -> str:
    """The name of a new path, by its position.

    >>> [path_label(index) for index in range(4)]
    ['working', 'backup', 'backup 2', 'backup 3']
    """
    return {0: "working", 1: "backup"}.get(index, f"backup {index}")


def labelled_paths(route: Route) -> dict[str, Path]:
    """The route's own paths, and then those that they were checked against, by name."""
    labelled = {path_label(index): path for index, path in enumerate(route.paths)}
    for name, paths in ("existing", route.existing_paths), ("group path", route.other_paths):
        for number, path in enumerate(paths, start=1):
            labelled[name if len(paths) == 1 else f"{name} {number}"] = path
    return labelled


def path_count(route: Route) -> int:
    """The number of new paths that a route has, or that were asked for if it has none."""
    if route.paths:
        return len(route.paths)
    names = "paths", "backup_source", "backup_target", "diverse_from"
    given = {name: route.options[name] for name in names if name in route.options}
    return Options(protect=route.protect, **given).path_count


def route_noun(route: Route) -> str:
    """What a route is called: "path", "pair", or for example "group of 3 paths"."""
    count = path_count(route)
    return {1: "path", 2: "pair"}.get(count, f"group of {count} paths")


def backup_ends(route: Route) -> tuple[str, str]:
    """The ends of the first backup that has ends of its own, or else those of the route."""
    if ends := [(path.nodes[0], path.nodes[-1]) for path in route.paths[1:]]:
        return next((pair for pair in ends if set(pair) != {route.source, route.target}), ends[0])
    options = route.options
    return options.get("backup_source", route.source), options.get("backup_target", route.target)


def has_other_ends(route: Route) -> bool:
    """Whether a backup path does not join the same two nodes as the working path."""
    return set(backup_ends(route)) != {route.source, route.target}


def ends_text(route: Route) -> str:
    """Where a route runs, such as "from A to B via C" or "from A to B and from A to D"."""
    text = f"from {route.source} to {route.target}"
    if waypoints := route.options.get("via"):
        text += f" via {join_names(waypoints)}"
    if has_other_ends(route):
        source, target = backup_ends(route)
        text += f" and from {source} to {target}"
    return text
