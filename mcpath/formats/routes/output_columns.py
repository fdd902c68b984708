"""The columns that mcpath writes, which are not carried over when a table is read back."""

from collections.abc import Collection, Iterable

# Headers that a planner's own table may have too. They are mcpath's only if mcpath wrote the table.
_COMMON_COLUMNS = frozenset(
    (
        *("id", "bandwidth", "source", "target", "protect", "disjoint", "method", "minimize"),
        *("weight", "status", "objective", "cost", "working", "backup", "colors", "availability"),
        *("reason", "verdict", "change", "state"),
    )
)
# Headers that show that mcpath wrote the table.
_DISTINCTIVE_COLUMNS = frozenset(
    (
        *("lower_bound", "cost_optimal", "working_links", "backup_links", "working_cost"),
        *("backup_cost", "shared_colors", "unavoidable_colors", "end_site_colors", "shared_links"),
        *("shared_nodes", "unplaced_links", "fully_diverse", "unverified_links", "inactive_links"),
        *("links_without_srlgs", "shared_ignored_colors", "best_objective", "better_pair_working"),
        *("better_pair_backup", "better_pair_extra_cost", "better_backup", "change_reason"),
        "better_backup_extra_cost",
    )
)
OUTPUT_COLUMNS = _COMMON_COLUMNS | _DISTINCTIVE_COLUMNS

_TOTAL_PREFIXES = ("total_", "working_total_", "backup_total_")


def carried_over_columns(unused: Iterable[str], headers: Collection[str]) -> list[str]:
    """The unused columns of a table with these headers, except those that mcpath wrote itself.

    Its own columns hold earlier results, which would be out of date beside the new ones.

    >>> carried_over_columns(["status", "Customer"], ["id", "status", "Customer"])
    ['status', 'Customer']
    >>> carried_over_columns(["status", "shared_links", "Customer"], ["status", "shared_links"])
    ['Customer']
    """
    if _DISTINCTIVE_COLUMNS.isdisjoint(headers):
        return list(unused)
    own = OUTPUT_COLUMNS.union(_total_columns(headers))
    return [header for header in unused if header not in own]


def _total_columns(headers: Collection[str]) -> Iterable[str]:
    """The three columns that each `show` attribute adds."""
    for header in headers:
        attribute = header.removeprefix("working_total_")
        if attribute != header:
            yield from (prefix + attribute for prefix in _TOTAL_PREFIXES)
