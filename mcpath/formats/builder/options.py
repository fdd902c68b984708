"""The user's choices about how a network is built."""

from dataclasses import dataclass

from mcpath.formats.builder.cut_rate import CutRate


@dataclass(frozen=True, slots=True)
class BuildOptions:
    """The keywords of `load` that apply to every layer of a file."""

    directed: bool | None = None
    color_by: str | None = None
    also_color_by: tuple[str, ...] = ()
    require_srlgs: bool = False
    cut_rate: CutRate | None = None
    ignore_status: bool = False  # the links' own status; they still take that of what they ride
