"""The report on where routes run together."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from mcpath import __version__
from mcpath.model.errors import Note
from mcpath.model.text import count_noun, join_names
from mcpath.model.validation import flag_name
from mcpath.planning.separation import RoutePair, Separation
from mcpath.reports.output.features import MapFeature
from mcpath.reports.output.json_csv import Record
from mcpath.reports.output.report import LabelledValue, Report
from mcpath.reports.output.terminal import Block, Table, Value, right_aligned, wrapped_text
from mcpath.reports.separation.features import (
    closest_features,
    route_features,
    stretch_feature,
)
from mcpath.reports.separation.verdict import (
    NumberedStretch,
    describe_stretch,
    format_km,
    format_point,
    numbered_stretches,
    overall_verdict,
    pair_verdict,
    ranked_pairs,
)

_MAX_PAIRS = 10
_MAX_STRETCHES = 200
_STYLES = {"shared": "bold red", "unproven": "bold yellow", "apart": "bold green"}


@dataclass(frozen=True)
class SeparationReport(Report):
    """The verdict, and then each place where two routes are close."""

    result: Separation

    columns = (
        *("first_route", "second_route", "verdict", "place", "kind", "length_km"),
        *("min_distance_m", "crosses", "along", "start_km", "end_km"),
        *("lat", "lon", "start_lat", "start_lon", "end_lat", "end_lon"),
    )

    def document(self) -> Record:
        return self.result.to_dict()

    def rows(self) -> Iterable[Record]:
        for pair in self.result.results:
            first, second = pair.routes
            names = {"first_route": first, "second_route": second, "verdict": pair.verdict}
            for numbered in numbered_stretches(pair):
                yield names | _stretch_row(numbered)
            if closest := pair.closest_approach:
                lon, lat = closest.point
                place = {"min_distance_m": closest.distance, "lat": lat, "lon": lon}
                yield {**names, "kind": "closest", **place}

    def all_notes(self) -> list[Note]:
        return self.result.notes

    def summary_rows(self) -> Iterator[LabelledValue]:
        yield "Verdict", self.headline()
        for route in self.result.routes:
            start = format_point(route.start)
            yield "Route", f"{route.name}: {format_km(route.length)}, measured from {start}"

    def option_rows(self) -> Iterator[LabelledValue]:
        for name, value in self.result.options.items():
            yield flag_name(name), value
        yield "mcpath version", __version__

    def features(self) -> Iterator[MapFeature]:
        yield from route_features(self.result)
        for pair in ranked_pairs(self.result):
            yield from (stretch_feature(pair, numbered) for numbered in numbered_stretches(pair))
            yield from closest_features(pair)

    def headline(self) -> str:
        return overall_verdict(self.result)

    def blocks(self) -> Iterator[Block]:
        pairs = ranked_pairs(self.result)[:_MAX_PAIRS]
        if len(self.result.results) > 1:
            yield wrapped_text(self.headline(), "bold")
        for pair in pairs:
            yield wrapped_text(pair_verdict(pair, self.result), _STYLES[pair.verdict])
            yield from self._places(pair)
        if hidden := len(self.result.results) - len(pairs):
            yield wrapped_text(f"--format csv also lists the other {count_noun(hidden, 'pair')}.")

    def _places(self, pair: RoutePair) -> Iterator[Block]:
        stretches = numbered_stretches(pair)
        if not stretches:
            return
        longest = sorted(
            stretches, key=lambda row: (row.stretch.kind == "end", -row.stretch.length)
        )
        shown = sorted(longest[:_MAX_STRETCHES], key=lambda row: row.number)
        headers = ["Place", "Kind", "Length", "Closest", "Middle (lat, lon)", "Along (km)"]
        yield Table(headers, list(map(_table_row, shown)), may_stack=True)
        text = self._how_measured(pair)
        if len(shown) < len(stretches):
            text += f" These are the {len(shown)} longest; --format csv lists all of them."
        yield wrapped_text(text)

    def _how_measured(self, pair: RoutePair) -> str:
        routes = {route.name: route for route in self.result.routes}
        first, second = (routes[name] for name in pair.routes)
        text = (
            f"Distances are along {first.name} ({format_km(first.length)}), "
            f"from its start at {format_point(first.start)}."
        )
        if pair.reverse_stretches:
            numbers = [str(row.number) for row in numbered_stretches(pair)[len(pair.stretches) :]]
            text += (
                f" For place {join_names(numbers, most=5)}, they are along {second.name}, "
                f"from {format_point(second.start)}."
            )
        return text


def _table_row(numbered: NumberedStretch) -> list[Value]:
    stretch = numbered.stretch
    return [
        numbered.number,
        describe_stretch(stretch),
        right_aligned(format_km(stretch.length)),
        right_aligned(format_km(stretch.min_distance / 1000)),
        format_point(stretch.point),
        right_aligned(f"{stretch.start_km:,.1f} to {stretch.end_km:,.1f}"),
    ]


def _stretch_row(numbered: NumberedStretch) -> dict[str, object]:
    number, stretch, _ = numbered
    row = {"place": number, "kind": stretch.kind, **numbered.measurements()}
    points = {"": stretch.point, "start_": stretch.start, "end_": stretch.end}
    for prefix, (lon, lat) in points.items():
        row |= {f"{prefix}lat": lat, f"{prefix}lon": lon}
    return row
