"""A file, a dict and --set, as one tree of plain text that remembers its lines."""
