"""Lists, counts and numbers, written for people to read."""

from collections.abc import Sequence


def join_names(names: Sequence[str], conjunction: str = "and", most: int | None = None) -> str:
    """List names as in a sentence, showing at most `most` of them.

    >>> join_names(["a", "b", "c"]), join_names(["a", "b", "c", "d"], most=2)
    ('a, b and c', 'a, b and 2 more')
    """
    if most is not None and len(names) > most:
        names = [*names[:most], f"{len(names) - most} more"]
    if len(names) < 2:
        return "".join(names)
    return f"{', '.join(names[:-1])} {conjunction} {names[-1]}"


def count_noun(count: int, noun: str) -> str:
    """Write a count with its noun, in the singular or the plural.

    >>> count_noun(1, "link"), count_noun(1200, "shared risk")
    ('1 link', '1,200 shared risks')
    """
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def count_and_names(names: Sequence[str], noun: str, most: int = 5) -> str:
    """Write how many names there are, followed by the first few.

    >>> count_and_names(["a", "b", "c"], "link", most=2)
    '3 links (a, b and 1 more)'
    """
    return f"{count_noun(len(names), noun)} ({join_names(names, most=most)})"


def noun_and_names(noun: str, names: Sequence[str], most: int = 5) -> str:
    """Write the first few names after their noun.

    >>> noun_and_names("link", ["a"]), noun_and_names("link", ["a", "b"])
    ('link a', 'links a and b')
    """
    return f"{noun}{'s' if len(names) > 1 else ''} {join_names(names, most=most)}"


def capitalized(text: str) -> str:
    """Make the first letter a capital. Unlike `str.capitalize`, this keeps the other letters."""
    return text[:1].upper() + text[1:]


def clean_number(number: float) -> float:
    """Remove floating-point noise from a number, and make it an int if it is whole.

    >>> clean_number(0.1 + 0.2), clean_number(34.0)
    (0.3, 34)
    """
    return int(number) if number % 1 == 0 and number < 2**53 else float(f"{number:.15g}")
