"""Matching keys to fields."""

from itertools import product

from mcpath.formats.fields.vocabulary import is_typo_of

LETTERS = "abc"


def single_edits(word):
    """Every word made by inserting, deleting or replacing a letter, or swapping two neighbours."""
    edits = set()
    for index in range(len(word) + 1):
        head, tail = word[:index], word[index:]
        edits |= {head + letter + rest for letter in LETTERS for rest in (tail, tail[1:])}
        edits |= {head + tail[1:], head + tail[:2][::-1] + tail[2:]}
    return edits - {word}


def test_a_typo_is_exactly_one_edit():
    words = ["".join(letters) for size in range(5) for letters in product(LETTERS, repeat=size)]
    for meant in words:
        typos = {typed for typed in words if is_typo_of(typed, meant)}
        assert typos == single_edits(meant) & set(words)
