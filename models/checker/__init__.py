"""Freight prices, as the checkers work them out. No arithmetic here is shared with `rating`."""
