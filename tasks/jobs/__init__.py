"""The jobs. Each names its SQL, and turns those tables into result tables through one model package."""

from . import border, carriers, consolidation, flow, packing, pickup, route, sites

JOBS = {
    package.JOB.name: package.JOB
    for package in (
        border,
        route,
        carriers,
        packing,
        flow,
        pickup,
        consolidation,
        sites,
    )
}
