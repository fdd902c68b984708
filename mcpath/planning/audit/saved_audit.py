"""Reading the JSON of an earlier audit, from any release."""

from collections.abc import Mapping
from typing import Any

from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.files import FilePath, Source
from mcpath.formats.routes.saved_json import MAX_RESULT_BYTES, check_schema, json_values
from mcpath.model.errors import Fault, InputError, Place

SavedFinding = Mapping[str, Any]

_FIX = "give the output of `mcpath audit --json`"
_REQUIRED_LISTS = ("shared_colors", "shared_links", "shared_nodes")
_OPTIONAL_LISTS = (
    "unplaced_links",
    "unverified_links",
    "inactive_links",
    "uncolored_links",
    "shared_ignored_colors",
    "diverse_with",
)


def read_saved_audit(file: FilePath) -> list[SavedFinding]:
    """The results in a file of JSON or JSON Lines. Raises InputError if it is not an audit."""
    source = Source(file, max_bytes=MAX_RESULT_BYTES)
    if source.is_workbook or not source.text.lstrip().startswith(("{", "[")):
        raise source.error("the baseline is not JSON", _FIX)
    place = source.place()
    return [result for value in json_values(source) for result in saved_findings(value, place)]


def saved_findings(document: object, place: Place) -> list[SavedFinding]:
    """The results in an audit's JSON data, in a list of results, or in one result."""
    if isinstance(document, Mapping):
        check_schema(document, place)
        document = document.get("results", [document])
    results: list[Any] = document if isinstance(document, list) else [document]
    for result in results:
        if problem := _problem(result):
            raise InputError(Fault(f"the baseline is not an audit: {problem}", _FIX, place))
    return results


def _problem(result: object) -> str | None:
    """Why this is not the result of an audit, or None if it is one."""
    if not isinstance(result, Mapping):
        return f"{quote_value(result)} is not a result"
    for name in ("verdict", "id"):
        if not isinstance(result.get(name), str):
            return f"a result has no {name!r}"
    lists = {name: result.get(name) for name in _REQUIRED_LISTS}
    lists |= {name: result.get(name, []) for name in _OPTIONAL_LISTS}
    for name, value in lists.items():
        if not _is_list_of_names(value):
            return f"{name!r} of {quote_value(result['id'])} is not a list of names"
    paths = result.get("paths")
    if not isinstance(paths, list) or not all(map(_is_path, paths)):
        return f"'paths' of {quote_value(result['id'])} is not a list of paths"
    if not isinstance(result.get("existing_paths", []), list):
        return f"'existing_paths' of {quote_value(result['id'])} is not a list of paths"
    return None


def _is_path(path: object) -> bool:
    return isinstance(path, Mapping) and all(
        _is_list_of_names(path.get(name)) for name in ("nodes", "links", "colors")
    )


def _is_list_of_names(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(name, str) for name in value)
