"""The reports on where routes run together."""
