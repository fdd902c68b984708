"""Where colors come from: the keys that name risks, or one attribute of the links instead."""

from collections.abc import Sequence

from mcpath.formats.builder.srlgs import Groups
from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.synonyms import LINK
from mcpath.formats.fields.values import is_blank
from mcpath.formats.fields.vocabulary import is_form_of, is_typo_of, normalize_key
from mcpath.model.errors import did_you_mean
from mcpath.model.text import join_names

_SHORT = 4  # letters; such a word is one slip from many others, as `site` is from `size`


class Coloring:
    """Reads the colors of nodes and links, guarding `color_by` as the keys for risks are."""

    def __init__(self, groups: Groups, color_by: str | None) -> None:
        self._groups = groups
        self._color_by = color_by
        self.key = normalize_key(color_by or "")

    def check(self, links: Sequence[Entry], about: Entry) -> None:
        if not self._color_by:
            return
        keys = dict.fromkeys(key for link in links for key in link.stated())
        read = [key for key in keys if is_form_of(key, self.key)]
        if not read:
            fix = did_you_mean(self._color_by, keys) or f"links have {join_names([*keys], most=12)}"
            about.fault(f"no link has the attribute {self._color_by!r} for `color_by`", fix)
        elif slips := {key for key in keys if self._is_slip(key)}:
            for link in links:
                self._refuse_slips(link, slips)
        named = join_names([*map(repr, read if len(read) > 1 else [self._color_by])], most=5)
        about.log.note(f"the values of {named} are used as risks instead of the file's SRLGs")

    def of_node(self, entry: Entry) -> tuple[str, ...]:
        return () if self._color_by else self._groups.named(entry.colors(), entry)

    def of_link(self, entry: Entry) -> tuple[str, ...]:
        if not self._color_by:
            return self._groups.named(entry.colors(), entry)
        return self._groups.named(entry.names(self._values(entry)), entry)

    def _values(self, link: Entry) -> list[tuple[str, object]]:
        return [(key, value) for key, value in link.stated().items() if is_form_of(key, self.key)]

    def _is_slip(self, key: str) -> bool:
        typed, meant = (word.rstrip("0123456789") for word in (normalize_key(key), self.key))
        return is_typo_of(typed, meant) and not is_form_of(key, self.key) and not LINK.meaning(key)

    def _refuse_slips(self, link: Entry, slips: set[str]) -> None:
        if len(self.key) <= _SHORT and self._values(link):
            return
        for key, value in link.stated().items():
            if key in slips and not is_blank(value):
                fix = f"did you mean {self._color_by!r}? If not, rename the key"
                link.key_fault(key, f"`color_by` would miss the key {key!r}", fix)
