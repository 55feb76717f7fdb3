"""What is known about an instance so far."""

from dataclasses import dataclass, field

from .instance import Solution, efficient


@dataclass
class Progress:
    known: list[Solution] = field(default_factory=list)
    pallets: int | None = None
    """No plan collects more."""
    total_bound: float = 0.0
    transport_bounds: dict[float, float] = field(default_factory=dict)
    """For each limit on hiring. Like the total's, they hold for plans that collect `pallets`."""
    exact: list[Solution] = field(default_factory=list)
    """The exact method's own points."""
    proven: set[tuple[float, ...]] = field(default_factory=set)
    finished: bool = False
    """Whether the exact method ran to its end."""
    complete: bool = False

    def absorb(self, other: "Progress") -> None:
        self.known, self.total_bound = efficient(self.known + other.known), max(self.total_bound, other.total_bound)
        self.pallets = min((pallets for pallets in (self.pallets, other.pallets) if pallets is not None), default=None)
        self.transport_bounds |= other.transport_bounds
        self.exact += other.exact
        self.proven |= other.proven
        self.finished, self.complete = self.finished or other.finished, self.complete or other.complete
