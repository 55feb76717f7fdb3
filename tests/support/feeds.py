"""Small made-up GTFS and DCSA feeds."""

import io
import json
import zipfile
from datetime import date

import polars as pl

from support.workspaces import csv_lines

MARCH_2 = date(2026, 3, 2)
"""A Monday."""
TWO_TRAINS = {
    "agency": "agency_name,agency_timezone\nRail,UTC",
    "stops": "stop_id,stop_name,stop_lat,stop_lon\nA,Alder,20,-99\nB,Birch,21,-99\nC,Cedar,24,-99",
    "routes": "route_id,route_type\nR,2\nQ,2",
    "trips": "route_id,service_id,trip_id\nR,daily,1\nQ,daily,2",
    "calendar": """
        service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date
        daily,1,1,1,1,1,1,1,20260101,20261231
        friday,0,0,0,0,1,0,0,20260101,20261231
    """,
}
STOP_TIMES = "trip_id,arrival_time,departure_time,stop_id,stop_sequence"
PLATFORMS = """
    stop_id,stop_name,parent_station
    A,Alder,
    B,Birch,
    B1,Birch 1,B
    B2,Birch 2,B
    C,Cedar,
"""
HERON = "9000003"
PETREL = "9000015"


def stop_times(*trips):
    """Trips 1, 2 and so on, each given as calls like 'A 08:00, B, C 10:00'."""
    lines = [STOP_TIMES]
    for trip_id, calls in enumerate(trips, 1):
        for sequence, call in enumerate(calls.split(", ")):
            stop_id, _, clock = call.partition(" ")
            time = clock and f"{clock}:00"
            lines.append(f"{trip_id},{time},{time},{stop_id},{sequence}")
    return "\n".join(lines)


def add_gtfs(space, name="timetables.zip", **files):
    """Adds a feed in which one train reaches B at 10:00 and another leaves it at 10:30, with some files replaced."""
    usual_files = TWO_TRAINS | {"stop_times": stop_times("A 08:00, B 10:00", "B 10:30, C 12:00")}
    zipped = io.BytesIO()
    with zipfile.ZipFile(zipped, "w") as archive:
        for file, text in (usual_files | files).items():
            archive.writestr(f"{file}.txt", csv_lines(text))
    space.file(name, zipped.getvalue())


def dcsa_end(place, time):
    """`time` is a day of March 2026 and an hour, like '05T10', in central Europe unless an offset follows."""
    location = {"UNLocationCode": place} if isinstance(place, str) else place
    return {"location": location, "dateTime": f"2026-03-{time[:5]}:00:00{time[5:] or '+01:00'}"}


def cutoffs(**times):
    return [
        {"cutOffDateTimeCode": code, "cutOffDateTime": dcsa_end("", time)["dateTime"]} for code, time in times.items()
    ]


def truck(origin, departs, destination, arrives, **cutoff_times):
    return {
        "transport": {"modeOfTransport": "TRUCK"},
        "departure": dcsa_end(origin, departs),
        "arrival": dcsa_end(destination, arrives),
        "cutOffTimes": cutoffs(**cutoff_times),
    }


def ship(*ends, imo=HERON, voyage="601E", service="AA1", **cutoff_times):
    partner = {"carrierCode": "ZZLN", "carrierServiceCode": service, "carrierExportVoyageNumber": voyage}
    transport = {"modeOfTransport": "VESSEL", "servicePartners": [partner], "vessel": {"vesselIMONumber": imo}}
    return truck(*ends, **cutoff_times) | {"transport": transport}


def routing(*legs, **cutoff_times):
    return {
        "placeOfReceipt": legs[0]["departure"],
        "placeOfDelivery": legs[-1]["arrival"],
        "cutOffTimes": cutoffs(**cutoff_times),
        "legs": legs,
    }


def add_dcsa(space, *routings, name="timetables.json"):
    space.file(name, json.dumps(routings))


def add_tariffs(space, *rows):
    space.tables(tariffs="\n".join(["carrier,origin,destination,rate", *rows]))


def journeys(space, origin, destination, day=MARCH_2):
    """The cost and the local arrival of each efficient chain of one order."""
    space.tables(orders=f"order_id,order_date,product,quantity,origin,destination\nO,{day},p,1,{origin},{destination}")
    points = space.plan(day).get("route_frontier")
    return [] if points is None else points.select("cost", pl.col("arrives_local").dt.strftime("%a %d %H:%M")).rows()


def notes(space):
    findings = space.read().findings
    assert findings.errors == []
    return "\n".join(findings.notes)
