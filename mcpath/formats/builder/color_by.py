"""Reading the risks of nodes and links, from their SRLG keys or from chosen attributes."""

from collections.abc import Sequence

from mcpath.formats.builder.options import BuildOptions
from mcpath.formats.builder.srlgs import Srlgs
from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.fault_log import FaultLog
from mcpath.formats.fields.values import is_blank
from mcpath.formats.fields.vocabulary import is_form_of, is_typo_of, normalize_key
from mcpath.model.errors import did_you_mean, keyword
from mcpath.model.text import count_noun, join_names

# A word this short is one typo away from many real words, as `site` is from `size`.
_SHORT_WORD_LENGTH = 4


class ColorAttribute:
    """A link attribute whose values are risks. `option` is the keyword that chose it."""

    def __init__(self, name: str, option: str) -> None:
        self.name, self.key, self._option = name, normalize_key(name), keyword(option)

    def matching(self, keys: Sequence[str]) -> list[str]:
        """The keys that are forms of this attribute."""
        return [key for key in keys if is_form_of(key, self.key)]

    def values(self, link: Entry) -> list[tuple[str, object]]:
        """The link's keys for this attribute, with their values."""
        return [item for item in link.all_values().items() if is_form_of(item[0], self.key)]

    def check_exists(self, keys: Sequence[str], document: Entry) -> None:
        """Log a fault if none of these keys of links is the attribute."""
        if not self.matching(keys):
            fix = did_you_mean(self.name, keys) or f"links have {join_names(keys, most=12)}"
            document.fault(f"no link has the attribute {self.name!r} for {self._option}", fix)

    def check_spelling(self, links: Sequence[Entry], keys: Sequence[str]) -> None:
        """Log a fault for each link that misspells the attribute."""
        typos = {key for key in keys if self._is_typo(key)}
        if not (typos and self.matching(keys)):
            return
        for link in links:
            if len(self.key) <= _SHORT_WORD_LENGTH and self.values(link):
                continue
            for key, value in link.all_values().items():
                if key in typos and not is_blank(value) and not link.vocabulary.meaning(key):
                    fix = f"did you mean {self.name!r}? If not, rename the key"
                    link.key_fault(key, f"{self._option} would miss the key {key!r}", fix)

    def _is_typo(self, key: str) -> bool:
        typed, meant = (word.rstrip("0123456789") for word in (normalize_key(key), self.key))
        return is_typo_of(typed, meant) and not is_form_of(key, self.key)


class ColorReader:
    """Reads the colors of nodes and links. `keys` are the normalized attributes that it reads."""

    def __init__(self, srlgs: Srlgs, options: BuildOptions) -> None:
        self._srlgs = srlgs
        self._instead = ColorAttribute(options.color_by, "color_by") if options.color_by else None
        self._added = [ColorAttribute(name, "also_color_by") for name in options.also_color_by]
        self._attributes = [self._instead, *self._added] if self._instead else self._added
        self.keys = tuple(attribute.key for attribute in self._attributes)

    def check_links(self, links: Sequence[Entry], log: FaultLog) -> list[str]:
        """Log the links that misspell or lack an attribute, and return the keys of all links."""
        if not self._attributes:
            return []
        keys = list(dict.fromkeys(key for link in links for key in link.all_values()))
        for attribute in self._attributes:
            attribute.check_spelling(links, keys)
        for attribute in self._added:
            values = (attribute.values(link) for link in links)
            lacking = sum(all(is_blank(value) for _, value in items) for items in values)
            if 0 < lacking < len(links):
                log.warn(
                    f"there is no {attribute.name!r} for {count_noun(lacking, 'link')}, so "
                    "--also-color-by adds no risk there"
                )
        return keys

    def check_attributes(self, keys: Sequence[str], document: Entry, has_ignored: bool) -> None:
        """Log a fault for each attribute that is not among the keys of the links of any layer.

        Also say what `color_by` does, in a warning if it has made mcpath ignore SRLGs.
        """
        for attribute in self._attributes:
            attribute.check_exists(keys, document)
        if self._instead is None:
            return
        matching = self._instead.matching(keys)
        shown = matching if len(matching) > 1 else [self._instead.name]
        names = join_names([repr(key) for key in shown], most=5)
        text = f"the values of {names} are used as risks instead of the file's SRLGs"
        if has_ignored:
            advice = "use --also-color-by to keep them"
            document.log.warn(f"{text}, which are set aside, so paths may share them; {advice}")
        else:
            document.log.note(text)

    def node_colors(self, node: Entry) -> tuple[str, ...]:
        """The node's SRLGs. With `color_by`, nodes have none."""
        return () if self._instead else self._srlgs.listed_by(node)

    def link_colors(self, link: Entry) -> tuple[str, ...]:
        """The link's SRLGs or its values for `color_by`, and then those for `also_color_by`."""
        if self._instead:
            colors = self._srlgs.resolve(link.risk_names(self._instead.values(link)), link)
        else:
            colors = self._srlgs.listed_by(link)
        for attribute in self._added:
            values = link.risk_names(attribute.values(link))
            added = self._srlgs.resolve_values(attribute.name, values, link)
            colors = tuple(dict.fromkeys(colors + added))
        return colors
