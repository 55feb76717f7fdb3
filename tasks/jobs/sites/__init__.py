"""Suggests where a consolidation centre could stand, for each destination."""

from ....models.sites import Places
from ..job import Job, JobInput
from ..result_tables import Tables, table_of


def _solve(job_input: JobInput) -> Tables:
    tables = job_input.tables
    if tables["known_places"].is_empty():
        return {}
    names, rows = tables["known_places"]["location"], []
    known = Places(tables["known_places"].drop("location").rows())
    for (destination,), history in tables["order_history"].group_by("destination", maintain_order=True):
        by = "units" if history["kg"].has_nulls() or not history["kg"].sum() else "kg"
        origins, weights = Places(history.select("latitude", "longitude").rows()), history[by].to_list()
        sites = {"centre of gravity": origins.centre_of_gravity(weights), "weber": origins.weber_point(weights)}
        for method, site in ((method, site) for method, site in sites.items() if site):
            km = known.km_to(site)
            rows.append(
                {
                    "destination": destination,
                    "method": method,
                    "latitude": round(site[0], 6),
                    "longitude": round(site[1], 6),
                    "mean_km": round(origins.km_to(site) @ weights / sum(weights), 3),
                    "nearest_location": names[int(km.argmin())],
                    "nearest_km": round(km.min(), 3),
                    "origins": len(history),
                    "weighted_by": by,
                }
            )
    return {"site_suggestions": table_of(rows)}


JOB = Job(name="sites", reads=("order_history", "known_places"), solve=_solve, runs_with_inputs=("locations",))
