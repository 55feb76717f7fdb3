"""What is known about an instance: its best solutions, and what has been proven about them."""

from dataclasses import dataclass, field

from .solutions import Solution, efficient_solutions


@dataclass(kw_only=True)
class Progress:
    """The findings of one stage, or of all stages so far. The bounds hold for plans that collect `most_pallets`."""

    known: list[Solution] = field(default_factory=list)
    """The best solutions that were found, by any method."""
    most_pallets: int | None = None
    """No plan collects more than this."""
    total_bound: float = 0.0
    """No plan has a lower total cost than this."""
    transport_bounds: dict[float, float] = field(default_factory=dict)
    """For each limit on the hiring cost, a transport cost that no plan within that limit can beat."""
    exact_solutions: list[Solution] = field(default_factory=list)
    """The points that the exact method returned."""
    proven_points: set[tuple[float, ...]] = field(default_factory=set)
    """The transport and hiring costs of the points that are proven efficient."""
    proof_finished: bool = False
    """Whether the exact method ran to its end. A method that only samples the frontier can finish too."""
    frontier_complete: bool = False
    """Whether it is proven that no efficient point is missing."""

    def absorb(self, findings: "Progress") -> None:
        """Adds a stage's findings to these, and keeps the best solutions and the tightest bound of the two."""
        self.known = efficient_solutions(self.known + findings.known)
        if findings.most_pallets is not None:
            self.most_pallets = findings.most_pallets
        self.total_bound = max(self.total_bound, findings.total_bound)
        self.transport_bounds |= findings.transport_bounds
        self.exact_solutions += findings.exact_solutions
        self.proven_points |= findings.proven_points
        self.proof_finished |= findings.proof_finished
        self.frontier_complete |= findings.frontier_complete
