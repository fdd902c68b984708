"""The output formats. They know nothing about networks or routes."""
