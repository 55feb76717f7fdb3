"""The jobs. Each names its SQL, and turns those tables into result tables through one model package."""

from . import border, packing, route

JOBS = (border.JOB, route.JOB, packing.JOB)
