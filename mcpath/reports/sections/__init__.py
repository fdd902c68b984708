"""Sentences and tables that several reports use."""
