"""A workspace: its paths, its settings, its lock, and the errors that users see."""
