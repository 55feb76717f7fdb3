"""Publishes the border estimates that the day's plans rest on."""

from ..job import Job

JOB = Job(
    name="border",
    reads=("border_estimates",),
    solve=lambda job_input: {"border_estimates": job_input.tables["border_estimates"]},
    runs_with_inputs=("border_waits", "timetables"),
)
