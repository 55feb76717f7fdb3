"""Times the design of ten boxes for 10,000 orders of four products, and shows their cost beside today's boxes."""

from pathlib import Path

from .measure import PROGRAM, measure, report
from .parcel_workload import write_parcels

ORDER_COUNT = 10_000
PRODUCT_COUNT = 4
BOX_COUNT = 10
HEADING_LINES = 2
"""The command's output opens with a line of progress and a title, which the benchmark does not repeat."""


def run(folder: Path) -> None:
    """Times the command after a first, small design has loaded the inputs and compiled the kernels."""
    write_parcels(folder / "inputs", ORDER_COUNT, rated=True)
    measure(PROGRAM, "design-boxes", folder, "--count", PRODUCT_COUNT)
    measured = measure(PROGRAM, "design-boxes", folder, "--count", BOX_COUNT, "--set", "design.padding_cm=2")
    report(f"design-boxes --count {BOX_COUNT}", measured)

    costs_section = measured.output.split("\n\n")[0]
    for line in costs_section.splitlines()[HEADING_LINES:]:
        print(f"    {line}")
