"""Pure optimisation. Nothing here imports the rest of the project."""
