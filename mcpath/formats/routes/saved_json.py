"""Finding routes in JSON: a batch, a list of routes, one route, or a sequence of these."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeVar

from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.files import Source
from mcpath.model.errors import Fault, InputError, Place
from mcpath.model.route import JSON_SCHEMA

T = TypeVar("T")

MAX_RESULT_BYTES = 2_000_000_000  # saved results take a few kilobytes for each connection
_JSON_START = re.compile(r"\s*(\{|\[\s*([{\]]|$))")
_SPACE = re.compile(r"\s*")
_EXPECTED_INPUT = (
    "give the output of `mcpath batch --json`, or a table with the columns id, working and backup"
)


def is_json(source: Source) -> bool:
    """Whether the file starts like JSON routes, and so is not a table."""
    if source.is_workbook:
        return False
    return bool(_JSON_START.match(next(line for line in source.lines() if line.strip())))


def json_routes(source: Source, convert: Callable[[Mapping[str, Any]], T]) -> Iterator[T]:
    """Each route, passed through `convert`."""
    place = source.place()

    def convert_early(fields: dict[str, Any]) -> Any:
        """Convert a route that mcpath saved as soon as it is parsed, to save memory."""
        if not isinstance(fields.get("paths"), list):
            return fields  # this may be a route's attributes, whose keys can be any words
        check_schema(fields, place)
        return (convert(fields),)  # JSON has no tuples, so a tuple marks a converted route

    for value in json_values(source, convert_early):
        items = value
        if isinstance(value, dict):
            check_schema(value, place)
            items = value.get("results", value)
        for item in items if isinstance(items, list) else [items]:
            if isinstance(item, tuple):
                yield item[0]
            elif isinstance(item, dict) and ("paths" in item or "working" in item):
                check_schema(item, place)
                yield convert(item)
            else:
                cause = f"{quote_value(item)} is not a route because it has no 'paths'"
                raise source.error(cause, _EXPECTED_INPUT)


def check_schema(fields: Mapping[str, Any], place: Place) -> None:
    """Raise InputError for an unknown schema version, which could otherwise be misread."""
    schema = fields.get("schema", JSON_SCHEMA)
    if schema != JSON_SCHEMA:
        cause = f"the routes have schema {quote_value(schema)}, but this mcpath reads {JSON_SCHEMA}"
        is_newer = isinstance(schema, int | float) and schema > JSON_SCHEMA
        fix = "they come from a newer mcpath, so upgrade it" if is_newer else _EXPECTED_INPUT
        raise InputError(Fault(cause, fix, place))


def json_values(
    source: Source, object_hook: Callable[[dict[str, Any]], Any] | None = None
) -> Iterator[Any]:
    """The top-level JSON values of the file. JSON Lines has several."""
    decoder, text, position = json.JSONDecoder(object_hook=object_hook), source.text, 0
    while (space := _SPACE.match(text, position)) and space.end() < len(text):
        try:
            value, position = decoder.raw_decode(text, space.end())
        except json.JSONDecodeError as error:
            cause = f"{error.msg.removesuffix(' at').lower()} at column {error.colno}"
            fix = "check that the file is complete"
            raise source.error(f"not valid JSON: {cause}", fix, error.lineno) from None
        except (RecursionError, ValueError):
            raise source.error(
                "the JSON is nested too deeply, or has a number that is too long"
            ) from None
        yield value
