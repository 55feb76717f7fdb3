"""The services of a problem, laid out as arrays for the compiled search and for the MILP.

`arrays` says what a network holds, and `building` makes one. `schedules` has the part that depends on the timing. It
takes windows of departure from `calendars`, and waits from `border_waits`. `transfers` tabulates changes of mode.
"""

from .arrays import Network, origin_state
from .building import build_network, locations_of, numbered

__all__ = ["Network", "build_network", "locations_of", "numbered", "origin_state"]
