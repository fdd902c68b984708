"""The columns that mcpath writes, which are not carried over when a table is read back."""

import re
from collections.abc import Collection, Iterable, Iterator

# Headers that a planner's own table may have too. They are mcpath's only if mcpath wrote the table.
_COMMON_COLUMNS = frozenset(
    (
        *("id", "bandwidth", "source", "target", "protect", "disjoint", "method", "minimize"),
        *("weight", "status", "objective", "cost", "working", "backup", "colors", "availability"),
        *("reason", "verdict", "change", "state"),
        *("Connection", "Verdict", "From", "To", "Change", "What changed", "Shared risks"),
        *("Shared links", "Shared nodes", "Remedy", "Explanation", "Working path", "Backup path"),
        *("New working path", "New backup path", "Bandwidth", "Availability", "State"),
        *("Paths lost", "New path"),
    )
)
# Headers that show that mcpath wrote the table.
_DISTINCTIVE_COLUMNS = frozenset(
    (
        *("lower_bound", "cost_optimal", "working_links", "backup_links", "working_cost"),
        *("backup_cost", "shared_colors", "unavoidable_colors", "end_site_colors", "shared_links"),
        *("shared_nodes", "unplaced_links", "fully_diverse", "unverified_links", "inactive_links"),
        *("uncolored_links", "shared_ignored_colors", "best_objective", "better_pair_working"),
        *("better_pair_backup", "better_pair_extra_cost", "better_backup", "change_reason"),
        *("better_backup_extra_cost", "links_needed", "failed_paths"),
        *("reroute_path", "reroute_cost", "reroute_extra_cost", "reroute_verdict"),
        *("reroute_shared_colors", "reroute_reason", "Links to check"),
    )
)
OUTPUT_COLUMNS = _COMMON_COLUMNS | _DISTINCTIVE_COLUMNS
_GROUP_COLUMN = re.compile(
    r"backup_\d_(links|cost|total_.*)|existing_path(_\d+)?|Existing path( \d+)?|diverse_with"
    r"|better_(pair_)?backup_\d|New backup path \d|reroute_path_\d|New path \d|Backup \d .*"
)

# The columns for one summed attribute have these prefixes: the first, and one or more others.
_SUM_PREFIXES = (
    ("total_", "working_total_", "backup_total_", "reroute_total_"),
    ("Total ", "Extra ", "Working ", "Backup "),
    ("New ", "Extra "),
)


def carried_over_columns(unused: Iterable[str], headers: Collection[str]) -> list[str]:
    """The unused columns of a table with these headers, except those that mcpath wrote itself.

    Its own columns hold earlier results, which would be out of date beside the new ones.

    >>> carried_over_columns(["status", "Customer"], ["id", "status", "Customer"])
    ['status', 'Customer']
    >>> carried_over_columns(["status", "shared_links", "Customer"], ["status", "shared_links"])
    ['Customer']
    """
    if not is_written_by_mcpath(headers):
        return list(unused)
    own = OUTPUT_COLUMNS.union(_sum_columns(headers))
    return [
        header for header in unused if header not in own and not _GROUP_COLUMN.fullmatch(header)
    ]


def is_written_by_mcpath(headers: Collection[str]) -> bool:
    """Whether a table with these headers holds results of mcpath."""
    return not _DISTINCTIVE_COLUMNS.isdisjoint(headers)


def _sum_columns(headers: Collection[str]) -> Iterator[str]:
    """The columns that are named after the weight or after a `show` attribute."""
    for first, *others in _SUM_PREFIXES:
        for header in headers:
            if header.startswith(first):
                related = [prefix + header.removeprefix(first) for prefix in others]
                if any(name in headers for name in related):
                    yield from (header, *related)
