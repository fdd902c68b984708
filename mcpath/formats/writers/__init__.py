"""One writer for each network format. Its `write` turns the result of `to_document` into text."""
