"""Declares every setting of freightplan.toml, with its default and limits. Each section of the file is a class.

The descriptions also become docs/settings.md, and the comments in the settings file of a new workspace.
"""

from datetime import time
from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, SecretStr, model_validator

from .mapping_types import CellAddress, ColumnsOfHeader, HeaderRows, Headers, KeptValues, LastRow, Separator, Texts
from .setting_types import Amount, ClockTime, Encoding, Factor, Names, Seconds, Text, as_list
from .zones import zone_name


class Section(BaseModel):
    """A section cannot change once it is read, and refuses keys that it does not know."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Route(Section):
    """[route] says how an order's cost/time frontier is found."""

    method: Literal["search", "milp"] = Field("search", description="Label-setting search, or the CVXPY model")
    timing: Literal["timetable", "day"] = Field("timetable", description="Real departures, or one day's network")
    ready_time: ClockTime = Field(time(0), description="When orders are ready on the plan date, local to their origin")
    max_days: float = Field(120, gt=0, le=1000, description="The longest time from ready to arrival")
    time_limit_seconds: Seconds = 60


class Packing(Section):
    """[packing] says how parcel orders are put into boxes, held and stocked for."""

    method: Literal["dynamic", "milp"] = Field("dynamic", description="Dynamic programme, or the CVXPY model")
    max_hold_days: int = Field(5, ge=0, le=250, description="Working days that a parcel may be held")
    store_boxes: int = Field(200, ge=0, le=10**9, description="Empty boxes that the store holds, for box_stock")
    min_stock_boxes: int = Field(10, ge=0, le=10**6, description="The least stock of each box type")
    time_limit_seconds: Seconds = 60


class Border(Section):
    """[border] says how waits at crossings are estimated, and where their readings are fetched from."""

    wait: Literal["expected", "low", "high"] = Field("expected", description="The mean, 10th or 90th percentile")
    history_days: int = Field(56, ge=1, le=36500, description="Days of readings before the plan date to estimate from")
    default_minutes: int = Field(60, ge=0, le=100_000, description="The wait at a crossing with no readings")
    feed_url: SecretStr | None = Field(None, description="Address of the CBP feed. Unset, nothing is fetched")
    feed_timeout_seconds: float = Field(20, gt=0, le=3600, description="Seconds allowed for each try")
    feed_retries: int = Field(2, ge=0, le=10, description="Further tries after a time-out or a server error")


class Flow(Section):
    """[flow] says how the frontier is found for orders that share supplies and capacity."""

    points: int | None = Field(
        None, ge=2, le=10_000, description="So many evenly spaced points. Unset: the corners, or 11 with vehicles"
    )
    whole_units: bool = Field(False, description="Send whole units, and give every efficient plan")
    exact_rates: bool = Field(False, description="Price each booking as one shipment, by its band and minimum charge")
    time_limit_seconds: Seconds = 60


class Pickup(Section):
    """[pickup] says how the fleets and rounds that collect from suppliers are found."""

    method: Literal["auto", "milp", "augmecon2", "wrmcgp", "heuristic"] = Field(
        "auto", description="auto proves what it can and searches for the rest"
    )
    seed: int = Field(0, ge=0, le=2**32, description="The seed of the heuristic")
    iterations: int | None = Field(None, ge=1, description="For each run of the heuristic, so that a seed repeats")
    time_limit_seconds: Seconds = 60


class Consolidation(Section):
    """[consolidation] says how imports are planned over several periods."""

    period: Literal["month", "week"] = Field("month", description="The length of a period")
    single_outlet: bool = Field(True, description="A supplier ships to one location in a period")
    exact_rates: bool = Field(False, description="Price each booking as one shipment, by its band and minimum charge")
    time_limit_seconds: Seconds = 60


class Carriers(Section):
    """[carriers] says how judgements between pairs of carriers become a ranking."""

    method: Literal["mean", "eigenvector"] = Field("mean", description="Row means, or the principal eigenvector")


class Design(Section):
    """[design] limits and prices the boxes that the design-boxes command may propose."""

    padding_cm: Amount = Field(Decimal(0), description="Added once to each of a box's three measures")
    max_side_cm: Amount = Field(Decimal(120), description="The longest side")
    max_length_and_girth_cm: Amount | None = Field(None, description="The longest side plus twice the other two")
    max_gross_kg: Amount | None = Field(None, description="Unset: the greatest in boxes, else 30")
    cost_per_m2: Amount | None = Field(None, description="Of a box's surface. Unset: the mean in boxes, else 0")
    tare_kg_per_m2: Amount | None = Field(None, description="Of a box's surface. Unset: the mean in boxes, else 0")
    time_limit_seconds: Seconds = 60


class Close(Section):
    """[close] takes parts of the network out of service, usually for a scenario."""

    locations: Names = Field((), description="Nothing leaves or reaches these")
    crossings: Names = Field((), description="Services over these crossings do not run")
    carriers: Names = Field((), description="These carriers do not run")
    modes: Names = Field((), description="Services of these modes do not run")


class Scale(Section):
    """[scale] multiplies prices and times, usually for a scenario."""

    rates: Factor = Field(Decimal(1), description="Multiplies rates, minimum charges and boxes' shipping costs")
    rates_by_carrier: dict[str, Factor] = Field({}, description="A further factor for a carrier's rates")
    rates_by_mode: dict[str, Factor] = Field({}, description="A further factor for a mode's rates")
    transit_times: Factor = Field(Decimal(1), description="Multiplies transit times")
    transit_times_by_carrier: dict[str, Factor] = Field({}, description="A further factor for a carrier's times")
    transit_times_by_mode: dict[str, Factor] = Field({}, description="A further factor for a mode's times")
    hiring_costs: Factor = Field(Decimal(1), description="Multiplies vehicles' hiring costs")


class Publish(Section):
    """[publish] names a database that gets a copy of the published tables."""

    postgres_url: SecretStr | None = Field(
        None, description="Also publish to this PostgreSQL database. FREIGHTPLAN_POSTGRES_URL overrides it"
    )
    postgres_schema: str = Field("freightplan", min_length=1, max_length=63, description="The schema to publish in")


class Reading(Section):
    """These settings settle a file that can be read in two ways. They stand at the top level, or in one source."""

    date_order: Literal["dmy", "mdy", "ymd"] | None = Field(None, description="How to read 03/04/2026")
    decimal_mark: Literal[".", ","] | None = Field(None, description="How to read 1,250")
    encoding: Encoding | None = Field(None, description="Code page of text files that are not Unicode")


class Source(Reading):
    """[sources.<table>] maps a file whose name, headers or values are not freightplan's onto an input table."""

    file: str | None = Field(None, description="A path or glob under inputs/. Unset: the files named for the table")
    sheet: Text | None = Field(None, description="A workbook's sheet, or a JSON document's key. * is any text")
    delimiter: str | None = Field(None, min_length=1, max_length=1, description="What separates a text file's cells")
    tables: dict[str, str] = Field({}, description="For sql: a name in the query = its file under inputs/")
    sql: str | None = Field(None, min_length=1, description="One DuckDB query, whose result is read like a file")
    header_row: HeaderRows = Field(None, description="The row that holds the headers, or a list of rows to join")
    last_row: LastRow = Field(None, description='The last row of the table, or "blank" to stop at an empty row')
    blank: Texts = Field((), description="Texts that mean an empty cell. * is any text")
    fill_down: Texts = Field((), description="Headers whose empty cells repeat the one above")
    where: dict[str, KeptValues] = Field({}, description="A header = the values whose rows are kept")
    unpivot: dict[str, ColumnsOfHeader] = Field({}, description="A matrix's header = the columns that it stands for")
    columns: dict[str, Headers] = Field({}, description="Our column = a header, a list to join, or nothing to ignore")
    cells: dict[str, CellAddress] = Field({}, description="Our column = the one cell that gives it, such as D2")
    split: dict[str, Separator] = Field({}, description="Our column = what separates the parts that each get a row")
    values: dict[str, dict[str, Text]] = Field({}, description="For each of our columns, the file's value = ours")
    constants: dict[str, Text] = Field({}, description="Our column = its value where the file gives none")
    repeated: Literal["add"] | None = Field(None, description="Counts a product that is twice on one order")

    @property
    def header_rows(self) -> tuple[int, ...]:
        """The rows that `header_row` names, from the top down. There are none if it is unset."""
        return tuple(as_list(self.header_row or ()))

    @property
    def reshapes(self) -> bool:
        """Whether the mapping does more than name one row of headers, rename columns and fill in values."""
        has_lists = any(isinstance(value, tuple) for value in (self.header_row, *self.columns.values()))
        keys = (self.last_row, self.blank, self.fill_down, self.where, self.unpivot, self.cells, self.split)
        return has_lists or any(keys)

    @property
    def is_one_row_of_cells(self) -> bool:
        """Whether the mapping reads no table, but only the cells that it names."""
        keys_of_a_table = (self.columns, self.unpivot, self.header_row, self.last_row, self.fill_down, self.where)
        return bool(self.cells) and not any(keys_of_a_table)

    @property
    def first_headers(self) -> dict[str, str]:
        """The header that `columns` gives each of our columns, or the first of a list. An ignored column has none."""
        return {name: as_list(headers)[0] for name, headers in self.columns.items()}

    def headers_of(self, name: str) -> tuple[str, ...]:
        """Returns the headers that `columns` gives for one of our columns. An ignored column has none."""
        return tuple(as_list(self.columns.get(name) or ()))

    @model_validator(mode="after")
    def _check_keys_together(self) -> Self:
        if self.sql and not self.tables:
            raise ValueError('has sql and no tables. Name the files that it reads: tables = { head = "head.csv" }.')
        if self.tables and not self.sql:
            raise ValueError("has tables and no sql. Add the query, or name one file with file.")
        if self.sql and self.file:
            raise ValueError("has both sql and file. A query reads the files under tables, so remove file.")
        if isinstance(self.last_row, int) and self.last_row <= max(self.header_rows, default=0):
            raise ValueError(f"has last_row = {self.last_row}, which is not below header_row. Correct one of them.")
        return self


class Settings(Reading):
    """These are all the settings of one scenario: the keys at the top of the file, and then its sections."""

    currency: Annotated[str, Field(pattern="^[A-Za-z]{3}$"), AfterValidator(str.upper)] = Field(
        "USD", description="The currency of all results"
    )
    timezone: Annotated[str, AfterValidator(zone_name)] = Field(
        "UTC", description="The zone of 'today', and of locations and crossings that give none"
    )
    solver: Annotated[str, AfterValidator(str.upper)] = Field("HIGHS", description="Any installed CVXPY MILP solver")
    detour_factor: float = Field(1.25, ge=1, le=1e6, description="Road km for each great-circle km")
    lock_wait_seconds: float = Field(600, ge=0, description="How long a run waits for another on the same workspace")
    route: Route = Route.model_validate({})
    packing: Packing = Packing.model_validate({})
    border: Border = Border.model_validate({})
    flow: Flow = Flow.model_validate({})
    pickup: Pickup = Pickup.model_validate({})
    consolidation: Consolidation = Consolidation.model_validate({})
    carriers: Carriers = Carriers.model_validate({})
    design: Design = Design.model_validate({})
    close: Close = Close.model_validate({})
    scale: Scale = Scale.model_validate({})
    publish: Publish = Publish.model_validate({})
    sources: dict[str, Annotated[tuple[Source, ...], BeforeValidator(as_list)]] = {}

    def single_values(self) -> dict[str, str | int | float]:
        """Returns each planning setting that is one word, time or number, by its --set name, such as route.max_days."""
        values = {}
        for name, value in self.for_planning().model_dump().items():
            is_section = isinstance(value, dict)
            if is_section:
                values |= {f"{name}.{key}": value_in_section for key, value_in_section in value.items()}
            else:
                values[name] = value
        values |= {name: value.isoformat() for name, value in values.items() if isinstance(value, time)}
        return {name: value for name, value in values.items() if isinstance(value, str | int | float)}

    def for_planning(self) -> "Settings":
        """Returns a copy in which every setting that cannot change a plan, once the inputs are read, is at its default.

        Changing such a setting therefore makes no plan stale. The copy holds no secret, so it may be published.
        """
        irrelevant_to_plans = {"publish", "sources", "design", "lock_wait_seconds", *Reading.model_fields}
        defaults = {name: Settings.model_fields[name].default for name in irrelevant_to_plans}
        wait_settings = self.border.model_dump(include={"wait", "history_days", "default_minutes"})
        border_without_feed = Border.model_validate(wait_settings)
        return self.model_copy(update={**defaults, "border": border_without_feed})
