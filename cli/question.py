"""What the quick commands share: their arguments, and the made-up order that they ask about."""

import re
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

from ..tasks.planning.job_steps import require_solver
from ..warehouse.names import InputNames
from ..warehouse.store import Connection, literal
from ..workspace.config import load_settings
from ..workspace.errors import UsageError
from ..workspace.paths import Workspace
from ..workspace.settings import Settings
from ..workspace.zones import zone
from .output import tell

_PLAIN_NUMBER = re.compile(r"[0-9]{1,12}(\.[0-9]{1,6})?")

OrderLine = dict[str, object]
"""Some columns of the table `orders`. Those that are None or absent are blank."""


@dataclass(frozen=True)
class Question:
    """The arguments that all quick commands share."""

    folder: Path
    scenario: str
    overrides: list[str]
    day: date | None

    def opened(self, needs_solver: bool = True) -> tuple[Workspace, Settings, date]:
        """The workspace, its settings in the scenario, and the date asked about, which by default is today there."""
        workspace = Workspace.open(self.folder)
        settings = load_settings(workspace, self.scenario, self.overrides)
        if needs_solver:
            require_solver(settings)
        return workspace, settings, self.day or datetime.now(zone(settings.timezone)).date()


@dataclass(frozen=True)
class Goods:
    """What `route` and `quote` send. A weight or a volume is that of the whole, in the place of the product's."""

    product: str | None
    quantity: Decimal
    weight_kg: Decimal | None
    volume_cbm: Decimal | None

    @classmethod
    def typed(cls, product: str | None, quantity: str, weight_kg: str | None, volume_cbm: str | None) -> "Goods":
        """Reads the options as they were typed."""
        return cls(
            product=product,
            quantity=typed_number(quantity, "--quantity"),
            weight_kg=typed_number(weight_kg, "--kg (--weight-kg)", may_be_zero=True) if weight_kg else None,
            volume_cbm=typed_number(volume_cbm, "--cbm (--volume-cbm)") if volume_cbm else None,
        )

    def route_line(self, names: InputNames, origin: str, destination: str) -> OrderLine:
        """The order line that routes these goods, with each name as the inputs spell it."""
        return {
            "handling": "route",
            "origin": names.find("location", origin),
            "destination": names.find("location", destination),
            "product": names.find("product", self.product) if self.product else None,
            "quantity": self.quantity,
            "weight_kg": self.weight_kg,
            "volume_cbm": self.volume_cbm,
        }


def typed_number(text: str, what: str, may_be_zero: bool = False) -> Decimal:
    """Reads a number that was typed. Separators are refused, because 1,200 could be read in two ways."""
    if not _PLAIN_NUMBER.fullmatch(text.strip()) or (Decimal(text) == 0 and not may_be_zero):
        raise UsageError(f"{what} must be a positive number with no separators, such as 1200, not '{text}'.")
    return Decimal(text)


def ask_for_order(connection: Connection, plan_date: date, lines: list[OrderLine]) -> str:
    """Makes a temporary order of these lines, and returns the query that stands in for the date's own orders."""
    connection.execute("create temp table asked as select * exclude (open_until) from staging.order_lines limit 0")
    for line in lines:
        values = {"order_id": "the order", "order_date": plan_date, **line}
        columns = [f"{literal(value)} as {name}" for name, value in values.items() if value is not None]
        connection.execute(f"insert into asked by name select {', '.join(columns)}")
    return "from asked"


def warn_of_inputs(connection: Connection) -> None:
    """Says if rates or services were rejected or left unread, since a cheaper plan may have been among them."""
    query = "select sum(rows_rejected) from staging.load_summary where table_name <> 'orders'"
    [(rejected_rows,)] = connection.execute(query).fetchall()
    if rejected_rows:
        message = f"this leaves out rejected rows of the inputs ({rejected_rows:,}). `freightplan check` lists them."
        tell(f"Warning: {message}", "yellow")
    notes = [note for (note,) in connection.execute("from staging.input_notes").fetchall()]
    if notes:
        others = f" `freightplan check` has {len(notes) - 1:,} more." if len(notes) > 1 else ""
        tell(f"Note: {notes[0]}{others}", "dim")
