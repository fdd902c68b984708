"""Reading the risks of nodes and links, from their SRLG keys or from the `color_by` attribute."""

from collections.abc import Sequence

from mcpath.formats.builder.srlgs import Srlgs
from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.synonyms import LINK
from mcpath.formats.fields.values import is_blank
from mcpath.formats.fields.vocabulary import is_form_of, is_typo_of, normalize_key
from mcpath.model.errors import did_you_mean
from mcpath.model.text import join_names

# A word this short is one typo away from many real words, as `site` is from `size`.
_SHORT_WORD_LENGTH = 4


class ColorReader:
    """Reads the colors of nodes and links. `key` is the normalized `color_by`, or ""."""

    def __init__(self, srlgs: Srlgs, color_by: str | None) -> None:
        self._srlgs = srlgs
        self._color_by = color_by
        self.key = normalize_key(color_by or "")

    def check(self, links: Sequence[Entry], document: Entry) -> None:
        """Log a fault if no link has the `color_by` attribute, or if a link misspells it."""
        if not self._color_by:
            return
        keys = list(dict.fromkeys(key for link in links for key in link.all_values()))
        matching = [key for key in keys if is_form_of(key, self.key)]
        if not matching:
            fix = did_you_mean(self._color_by, keys) or f"links have {join_names(keys, most=12)}"
            document.fault(f"no link has the attribute {self._color_by!r} for `color_by`", fix)
        elif typos := {key for key in keys if self._is_typo(key)}:
            for link in links:
                self._reject_typos(link, typos)
        shown = matching if len(matching) > 1 else [self._color_by]
        names = join_names([repr(key) for key in shown], most=5)
        document.log.note(f"the values of {names} are used as risks instead of the file's SRLGs")

    def node_colors(self, node: Entry) -> tuple[str, ...]:
        """The node's SRLGs. With `color_by`, nodes have none."""
        return () if self._color_by else self._srlgs.resolve(node.names(node.risk_values()), node)

    def link_colors(self, link: Entry) -> tuple[str, ...]:
        """The link's SRLGs, or the values of its `color_by` attribute."""
        values = self._color_values(link) if self._color_by else link.risk_values()
        return self._srlgs.resolve(link.names(values), link)

    def _color_values(self, link: Entry) -> list[tuple[str, object]]:
        return [
            (key, value) for key, value in link.all_values().items() if is_form_of(key, self.key)
        ]

    def _is_typo(self, key: str) -> bool:
        typed, meant = (word.rstrip("0123456789") for word in (normalize_key(key), self.key))
        return is_typo_of(typed, meant) and not is_form_of(key, self.key) and not LINK.meaning(key)

    def _reject_typos(self, link: Entry, typos: set[str]) -> None:
        if len(self.key) <= _SHORT_WORD_LENGTH and self._color_values(link):
            return
        for key, value in link.all_values().items():
            if key in typos and not is_blank(value):
                fix = f"did you mean {self._color_by!r}? If not, rename the key"
                link.key_fault(key, f"`color_by` would miss the key {key!r}", fix)
