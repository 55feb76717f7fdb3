"""Publishes the border estimates that the day's plans rest on."""

from .job import Job

JOB = Job(
    "border",
    None,
    ("border_estimates",),
    lambda tables, *_: {"border_estimates": tables["border_estimates"]},
    needs=("border_waits", "timetables"),
)
