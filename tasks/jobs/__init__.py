"""The jobs. Each names its SQL, and turns those tables into result tables through one model package."""

from . import border, flow, packing, pickup, route

JOBS = (border.JOB, route.JOB, packing.JOB, flow.JOB, pickup.JOB)
