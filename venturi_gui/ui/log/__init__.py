"""The session log: the dock, its table, and getting readings in and out."""
