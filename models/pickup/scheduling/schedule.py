"""Says which stages run, in what order, and for what share of the time limit."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ..deadline import Deadline
from ..instance import Instance
from ..problem import Settings
from ..progress import Progress
from ..solutions import Solution
from .lanes import Lane, Stage, Task, run_side_by_side

_OFTEN_PROVEN_STOPS = 55
"""Up to this many stops, the exact model often proves the frontier within the default time limit."""
_SOMETIMES_PROVEN_STOPS = 110
"""Above this many stops, a proof is so unlikely that `auto` does not try one."""

_RESERVED_SHARE = 0.04
"""This share of the time limit is kept back for solvers that stop a little late."""

# Each of these is a share of the time that is left when its stage starts.
_FIRST_PLANS_SHARE = 0.06  # Rough plans are enough for the proof and the long searches to start from.
_REQUESTED_PROOF_SHARE = 0.9  # The user chose an exact method. The rest is for bounds, in case it does not finish.
_LIKELY_PROOF_SHARE = 0.5
_UNLIKELY_PROOF_SHARE = 0.15
_SUB_FLEETS_IN_ONE_LANE_SHARE = 0.15  # They are only a comparison, so they must not hold up the frontier.
_SUB_FLEETS_IN_TWO_LANES_SHARE = 0.09
_IMPROVEMENT_SHARE = 0.72  # Most time goes to the recommended plan and to the plan of least transport cost.
_FLEET_SEARCH_SHARE = 0.6
_BOUNDS_SHARE = 1.0


@dataclass(eq=False)
class SubFleet:
    """The same loads with only some of the vehicles. Only its least total cost is sought, not its frontier."""

    instance: Instance
    carrier: str | None = None
    """The carrier whose vehicles these are, or None if they were picked by size."""
    progress: Progress = field(default_factory=Progress)


class Schedule:
    """Runs the stages for one plant. Their findings gather in `progress`, and in that of each sub-fleet."""

    def __init__(self, instance: Instance, sub_fleets: Sequence[SubFleet], settings: Settings, started: float) -> None:
        self.instance = instance
        self.sub_fleets = sub_fleets
        self.settings = settings
        self.progress = Progress()
        self.heuristic_solutions: list[Solution] = []
        """The best solutions as they stood when the heuristic last ran."""
        seconds_spent = time.monotonic() - started
        self._deadline = Deadline(settings.time_limit_seconds * (1 - _RESERVED_SHARE) - seconds_spent)

    def run(self) -> None:
        """Finds first plans and tries to prove the frontier. Failing that, it improves the plans and bounds them."""
        self._run_pair(Stage.LOAD_THE_FLEET, Stage.START_UP, _FIRST_PLANS_SHARE)
        if self.progress.most_pallets == 0:
            return
        if self.progress.most_pallets is not None:
            self.instance.target_pallets = self.progress.most_pallets

        self._run_pair(Stage.FIRST_PLANS_FOR_LOW_HIRING, Stage.FIRST_PLANS_FOR_LOW_TRANSPORT, _FIRST_PLANS_SHARE)
        self.heuristic_solutions = self.progress.known

        if self._tries_proof():
            self._prove_beside_sub_fleets()
        else:
            self._search_sub_fleets()
        if self.progress.proof_finished:
            return

        if self.settings.method in ("auto", "heuristic"):
            self._run_pair(Stage.IMPROVE_TOTAL, Stage.IMPROVE_TRANSPORT, _IMPROVEMENT_SHARE)
            self._run_pair(Stage.SEARCH_EVEN_FLEETS, Stage.SEARCH_ODD_FLEETS, _FLEET_SEARCH_SHARE)
            self.heuristic_solutions = self.progress.known
        self._run_pair(Stage.BOUND_TOTAL, Stage.BOUND_TRANSPORT, _BOUNDS_SHARE)

    def _run_pair(self, first: Stage, second: Stage, time_share: float) -> None:
        """Runs two stages at once, each from the best solutions so far, and absorbs their findings."""
        lanes = [Lane([Task(stage, self.instance, self.progress.known)], time_share) for stage in (first, second)]
        for (findings,) in run_side_by_side(lanes, self.settings, self._deadline):
            self.progress.absorb(findings)

    def _tries_proof(self) -> bool:
        """Whether the exact model is to run: the user asked for it, or chose `auto` and it stands a chance."""
        if self.settings.method == "auto":
            return self.instance.stop_count <= _SOMETIMES_PROVEN_STOPS
        return self.settings.method != "heuristic"

    def _proof_share(self) -> float:
        """The proof's share of the time. Under `auto` it follows the chance of success, as a failure wastes it."""
        if self.settings.method != "auto":
            return _REQUESTED_PROOF_SHARE
        if self.instance.stop_count <= _OFTEN_PROVEN_STOPS:
            return _LIKELY_PROOF_SHARE
        return _UNLIKELY_PROOF_SHARE

    def _prove_beside_sub_fleets(self) -> None:
        """Runs the exact model in one lane, while the other lane solves the sub-fleets.

        How far a proof gets depends on the clock. So where the user wants repeatable plans, by setting `iterations`,
        the sub-fleets are only searched, and the solutions of an unfinished proof are dropped.
        """
        must_repeat = bool(self.settings.iterations)
        if self.instance.stop_count <= _OFTEN_PROVEN_STOPS and not must_repeat:
            sub_fleet_tasks = self._sub_fleet_tasks(Stage.PROVE_SUB_FLEET)
        else:
            sub_fleet_tasks = self._sub_fleet_tasks(Stage.SEARCH_SUB_FLEET)
        proof_task = Task(Stage.PROVE_FRONTIER, self.instance, self.progress.known)
        lanes = [Lane([proof_task], self._proof_share()), Lane(sub_fleet_tasks, _SUB_FLEETS_IN_ONE_LANE_SHARE)]
        (proof,), sub_fleet_findings = run_side_by_side(lanes, self.settings, self._deadline)
        if must_repeat and not proof.proof_finished:
            proof = replace(proof, known=[])
        self.progress.absorb(proof)
        self._record_sub_fleet_findings(sub_fleet_findings)

    def _search_sub_fleets(self) -> None:
        """Searches half of the sub-fleets in each lane, as no proof needs one."""
        tasks = self._sub_fleet_tasks(Stage.SEARCH_SUB_FLEET)
        half = len(tasks) // 2
        lanes = [Lane(lane_tasks, _SUB_FLEETS_IN_TWO_LANES_SHARE) for lane_tasks in (tasks[:half], tasks[half:])]
        first_findings, second_findings = run_side_by_side(lanes, self.settings, self._deadline)
        self._record_sub_fleet_findings(first_findings + second_findings)

    def _sub_fleet_tasks(self, stage: Stage) -> list[Task]:
        """A task for each sub-fleet. It starts from nothing, as the known solutions number other stops and kinds."""
        return [Task(stage, sub_fleet.instance, known=[]) for sub_fleet in self.sub_fleets]

    def _record_sub_fleet_findings(self, findings: Sequence[Progress]) -> None:
        for sub_fleet, progress in zip(self.sub_fleets, findings, strict=True):
            sub_fleet.progress = progress
