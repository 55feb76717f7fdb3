"""The jobs. Each names its SQL, and turns those tables into result tables through one model package."""

from . import border, carriers, consolidation, flow, packing, pickup, route, sites

JOBS = (border.JOB, route.JOB, carriers.JOB, packing.JOB, flow.JOB, pickup.JOB, consolidation.JOB, sites.JOB)
