"""Readings in from spreadsheets and loggers, and results out."""
