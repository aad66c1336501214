"""The special methods of the source texts."""
