"""From the plain records of any reader to a checked Network, and back.

Synonyms, names, validation, the pairing of arcs and their messages live here and in no reader.
"""
