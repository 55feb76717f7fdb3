"""The worked examples of docs/rates.md print what the page shows, and its limits are the code's."""

import re
import shlex

from release.releases import run_command

from freightplan.models.rating.rules.mixes import MOST_EQUIPMENTS, MOST_MIXES
from freightplan.tasks.jobs.zone_legs import MOST_ZONE_LEGS
from support.workspaces import ROOT

PAGE = (ROOT / "docs/rates.md").read_text(encoding="utf-8")

# These are worked out from the quotations' words, and not taken from the program.
TOTALS = {
    "Valencia": 1450 + 2300 + 180 + 360 + 2 * 210 * 1.08 + 2 * 175 + 60,
    "Bogota": 100 * 2.35 + 48.68 + 12 + 25,  # Fuel is 88.5 kg at 0.55, or 48.675.
    "Madrid": 8 * 74 * 1.145 + 1240 * 0.03,
    "Reno": 10.40 + 15 * 1.15 + 4.42 + 4.75,  # Fuel is 16% of 27.65, or 4.424.
}


def without_end_spaces(text):
    return [line.rstrip() for line in text.splitlines()]


def test_each_quotation_costs_what_its_words_say_and_prints_as_shown(space):
    for name, rows in re.findall(r"`inputs/([^`]+)`\n```csv\n(.*?)```", PAGE, re.DOTALL):
        space.file(name, rows)

    examples = re.findall(r"```sh\nfreightplan quote my-rates (.*?)\n```\n```text\n(.*?)```", PAGE, re.DOTALL)
    for (arguments, shown), (origin, total) in zip(examples, TOTALS.items(), strict=True):
        printed = run_command("quote", space.root, *shlex.split(arguments))
        assert printed.startswith(origin)
        assert f": {total:,.2f} USD\n" in printed
        assert without_end_spaces(printed) == without_end_spaces(shown)


def test_the_limits_are_those_of_the_code():
    for limit in (f"{MOST_EQUIPMENTS} equipments", f"{MOST_MIXES:,} mixes", f"{MOST_ZONE_LEGS:,} legs"):
        assert limit in PAGE
