"""The fields of a saved network: those that people write, and a few that only mcpath writes."""

from dataclasses import replace

from mcpath.formats.fields.synonyms import DEMAND, LINK, NODE, SRLG
from mcpath.formats.fields.vocabulary import Vocabulary


def _with_fields(vocabulary: Vocabulary, *fields: str) -> Vocabulary:
    return replace(vocabulary, names={**dict.fromkeys(fields, ""), **vocabulary.names})


SAVED_NODE = _with_fields(NODE, "ignored_colors")
SAVED_LINK = _with_fields(LINK, "ignored_colors")
SAVED_SRLG = _with_fields(SRLG, "aliases", "from_attribute")
SAVED_DEMAND = _with_fields(DEMAND, "attributes")
