"""Builds a checked Network from the records of any reader.

Names are matched, values are validated and opposite arcs are paired here and not in the readers,
so every format follows the same rules and gives the same messages.
"""
