"""Ten boxes for 10,000 orders of four products, beside the catalogue that they would replace."""

from pathlib import Path

from .measure import PROGRAM, measure, report
from .workloads import write_parcels


def run(folder: Path) -> None:
    write_parcels(folder / "inputs", 10_000, rated=True)
    measure(PROGRAM, "design-boxes", folder, "--count", 4)  # Loads the inputs, and compiles.
    measured = report(
        "design-boxes --count 10",
        measure(PROGRAM, "design-boxes", folder, "--count", 10, "--set", "design.padding_cm=2"),
    )
    print("\n".join(f"    {line}" for line in measured.output.split("\n\n")[0].splitlines()[2:]))
