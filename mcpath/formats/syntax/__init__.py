"""Parsers for YAML, JSON, XML, CSV and XLSX. They keep line numbers and enforce the size limits."""
