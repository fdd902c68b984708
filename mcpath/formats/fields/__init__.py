"""The records that readers produce, and how their keys and values are understood."""
