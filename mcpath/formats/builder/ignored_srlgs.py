"""Reading the SRLGs that `color_by` sets aside, so that a verdict can still mention them."""

from collections.abc import Sequence
from dataclasses import replace

from mcpath.formats.builder.srlg_members import MemberFinder
from mcpath.formats.builder.srlgs import Srlgs, is_layer_color
from mcpath.formats.builder.unverified import Member, join_reasons
from mcpath.formats.fields.entry import Entry, SilentLog
from mcpath.formats.fields.records import Topology
from mcpath.model.network import Color


class IgnoredSrlgs:
    """The SRLGs of a file that is read with `color_by`.

    A fault in them is not an error, because the user asked for other risks. It only means that
    the SRLGs are not fully known.
    """

    def __init__(self, topology: Topology, finder: MemberFinder, lower: Sequence[str]) -> None:
        self._log = SilentLog()
        self._srlgs = Srlgs(topology.srlgs, self._log, [Color(name) for name in lower])
        self._srlgs.read_declared(finder)
        self._srlgs.read_rows(topology.memberships, finder, separate_file=False)
        self._lists_are_valid = not self._log.count

    def add_to(self, member: Member, entry: Entry | None) -> Member:
        """The link or node with its `ignored_colors`. Its `span:` and `node:` risks are kept."""
        listed: tuple[str, ...] = ()
        is_valid = self._lists_are_valid
        if entry:
            silent_entry = entry.with_log(self._log)
            faults_before = self._log.count
            listed = self._srlgs.listed_by(silent_entry)
            is_valid = is_valid and self._log.count == faults_before
        full = self._srlgs.verify(self._srlgs.add_to(replace(member, colors=listed)))
        kept: list[str] = [color for color in full.colors if is_layer_color(color)]
        ignored: list[str] = [color for color in full.colors if not is_layer_color(color)]
        reason = "" if is_valid else "the SRLGs that --color-by sets aside have an error"
        return replace(
            member,
            colors=tuple(dict.fromkeys((*member.colors, *kept))),
            ignored_colors=tuple(dict.fromkeys((*member.ignored_colors, *ignored))),
            unverified=join_reasons(full.unverified, reason),
        )
