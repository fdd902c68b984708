"""The reports on what failures take down."""
