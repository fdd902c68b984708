"""Parsing XML into a tree with line numbers. Entities are refused, and namespaces are ignored."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any
from xml.parsers import expat

from mcpath.formats import limits
from mcpath.formats.fields.records import Unquoted
from mcpath.model.errors import Fault, InputError, Place

_NAMING_ATTRS = ("id", "name", "ref", "value")


@dataclass(slots=True)
class Element:
    """An XML element, with the line on which it starts."""

    tag: str
    attributes: dict[str, str]
    line: int
    children: list["Element"]
    text: str = ""

    def find_all(self, tag: str, *inner_tags: str) -> Iterator["Element"]:
        """Yield the children with this tag, or the elements at the path `inner_tags` in them."""
        for child in self.children:
            if child.tag == tag:
                yield from child.find_all(*inner_tags) if inner_tags else [child]

    def find(self, *path: str) -> "Element | None":
        """The first element at this path of tags, or None."""
        return next(self.find_all(*path), None)

    def text_of(self, *path: str) -> str | None:
        """The text of the first element at this path of tags, or None."""
        element = self.find(*path)
        return None if element is None else element.text.strip()

    def extras(self, *known: str) -> dict[str, Any]:
        """The text of each attribute and child that is not in `known`, by name."""
        extras = {
            name: [text]
            for name, text in self.attributes.items()
            if name not in known and not _is_for_tools(name)
        }
        for child in self.children:
            if child.tag not in known:
                extras.setdefault(child.tag, []).extend(child.values())
        return {
            name: Unquoted(*texts) if len(texts) < 2 else texts for name, texts in extras.items()
        }

    def texts(self) -> Iterator[str]:
        """Yield the text of this element and of every element inside it."""
        yield from self._own_texts()
        for child in self.children:
            yield from child.texts()

    def values(self) -> Iterator[str]:
        """Like `texts`, but an element without content, such as <srlg id="7"/>, gives its id.

        If it has no `id`, `name`, `ref` or `value`, it gives all its attributes.
        """
        yield from self._own_texts()
        if not self.children and not self.text.strip():
            yield from self._attribute_values()
        for child in self.children:
            yield from child.values()

    def _own_texts(self) -> Iterator[str]:
        own = self.text.splitlines() if self.children else [self.text]
        return filter(None, map(str.strip, own))

    def _attribute_values(self) -> list[str]:
        given = {name: text for name, text in self.attributes.items() if not _is_for_tools(name)}
        return [given[name] for name in _NAMING_ATTRS if name in given] or list(given.values())

    def names(self) -> Iterator[str]:
        """Yield the tags and the attribute names of the elements inside this one."""
        for child in self.children:
            yield child.tag
            yield from child.attributes
            yield from child.names()

    def descendants(self, tag: str) -> Iterator["Element"]:
        """Yield the outermost elements with this tag, at any depth."""
        for child in self.children:
            yield from [child] if child.tag == tag else child.descendants(tag)


def _is_for_tools(attribute: str) -> bool:
    """Whether an attribute is for XML tools, and is not data."""
    return attribute.startswith(("xml", "xsi:", "parse.", "yfiles."))


def is_name_token(text: str) -> bool:
    """Whether the text is an NMTOKEN, as the ids of GraphML must be.

    >>> is_name_token("Köln-2"), is_name_token("New York"), is_name_token("A-B#2")
    (True, False, False)
    """
    return text != "" and all(map(_is_name_character, text))


@lru_cache(maxsize=4096)
def _is_name_character(character: str) -> bool:
    try:
        expat.ParserCreate().Parse(f"<a{character}b/>", True)
    except (expat.ExpatError, UnicodeError):
        return False
    return True


def parse_xml(text: str, file: str, root_tag: str, other_roots: tuple[str, ...] = ()) -> Element:
    """Parse XML and return its root element, whose tag is `root_tag` or in `other_roots`."""
    stripped = text.lstrip()  # expat refuses white space before the XML declaration
    blank_lines = text.count("\n", 0, len(text) - len(stripped))
    limits.check_values(text.count("<") - text.count("</"), file)
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.specified_attributes = True  # a DTD's defaults would be copied to every element
    document = Element("", {}, 0, [])
    open_elements: list[tuple[Element, list[str]]] = [(document, [])]

    def start(tag: str, attributes: dict[str, str]) -> None:
        line = parser.CurrentLineNumber + blank_lines
        parent, parent_texts = open_elements[-1]
        element = Element(tag.rpartition(":")[2], attributes, line, [])
        parent.children.append(element)
        if parent_texts:
            parent_texts.append("\n")  # keep the text before and after a tag such as <br/> apart
        limits.check_depth(len(open_elements), file, line)
        limits.check_items(len(parent.children) // 2, file, line)  # both nodes and links
        open_elements.append((element, []))

    def end(_tag: str) -> None:
        element, texts = open_elements.pop()
        element.text = "".join(texts)

    def refuse_entity(name: str, *_: object) -> None:
        cause, fix = f"the XML entity {name!r} is not allowed", "replace it with its text"
        raise InputError(Fault(cause, fix, Place(file, parser.CurrentLineNumber + blank_lines)))

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda piece: open_elements[-1][1].append(piece)
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(stripped, True)
    except expat.ExpatError as error:
        cause = f"not valid XML: {expat.ErrorString(error.code)}"
        fix = "check that tags are closed, and that & and < are written &amp; and &lt;"
        raise InputError(Fault(cause, fix, Place(file, error.lineno + blank_lines))) from None
    root = document.children[0]
    if root.tag not in (root_tag, *other_roots):
        cause = f"the XML root is <{root.tag}>, not <{root_tag}>"
        raise InputError(Fault(cause, "check that it is a network file", Place(file, root.line)))
    return root
