"""The sites job suggests where a consolidation centre could stand. It only gives advice, so it has no check step."""

from ..job import Job, JobInput
from ..result_tables import Tables, table_of
from .problem import histories_by_destination, known_locations
from .results import suggestion_row


def solve(job_input: JobInput) -> Tables:
    """Returns two suggestions for each destination: the centre of gravity of its origins, and their Weber point."""
    tables = job_input.tables
    if tables["known_places"].is_empty():
        return {}
    locations = known_locations(tables["known_places"])
    rows = []
    for history in histories_by_destination(tables["order_history"]):
        centre = history.origins.centre_of_gravity(history.weights)
        if centre is not None:
            rows.append(suggestion_row(history, "centre of gravity", centre, locations))
        weber_point = history.origins.weber_point(history.weights)
        rows.append(suggestion_row(history, "weber", weber_point, locations))
    return {"site_suggestions": table_of(rows)}


JOB = Job(name="sites", reads=("order_history", "known_places"), solve=solve, runs_with_inputs=("locations",))
