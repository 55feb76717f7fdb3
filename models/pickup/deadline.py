"""The clock that a piece of work runs against."""

import time


class Deadline:
    """The moment that lies a given number of seconds after this object is made."""

    def __init__(self, seconds: float) -> None:
        self._stop_at = time.monotonic() + seconds

    def seconds_left(self, share: float = 1) -> float:
        """This share of the time that remains, and never more than all of it. Past the deadline it is negative."""
        return (self._stop_at - time.monotonic()) * min(share, 1)

    def has_passed(self) -> bool:
        return time.monotonic() >= self._stop_at
