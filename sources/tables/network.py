"""The tables that make up the network: places, services, prices and borders."""

from .columns import (
    CARRIER,
    CROSSING,
    LANE,
    LANE_ENDS,
    LOCATION,
    MOST_HOURS,
    PALLETS_TOTAL,
    SERVICE,
    VALIDITY,
    ZONE,
    added_later,
    in_order,
    named,
    place,
)
from .declaration import RATE_PLACES, Column, Table

FILLED_BY_FEEDS = ("feed_platforms", "feed_changes")
"""Users have no need of these columns, so a new workspace's empty tables leave them out."""

LOCATIONS = Table(
    "locations",
    "a known place",
    (
        LOCATION,
        Column("name", "text", "A longer name. Other tables may use it where no two locations share it"),
        Column("latitude", "number", "Degrees north", low=-90, high=90),
        Column("longitude", "number", "Degrees east", low=-180, high=180),
        ZONE,
        Column("feed_platforms", "text", "The stop_ids of a station's platforms, as JSON. Only feeds fill it"),
        *added_later(
            named("country", "The country, as zones name it", required=False),
            Column("postcode", "text", "The postcode, by which zones find the location"),
        ),
    ),
    key=("location",),
    lists="location",
)
CROSSINGS = Table(
    "crossings",
    "the opening hours of a border crossing",
    (
        CROSSING,
        Column("name", "text", "A longer name"),
        Column("weekdays", "weekdays", "The days on which it opens. Blank: daily"),
        Column("opens", "time", "The local opening time. Blank: midnight"),
        Column("closes", "time", "The local closing time, on the next day if not after opens. Blank: midnight"),
        ZONE,
    ),
    key=("crossing",),
)
TIMETABLES = Table(
    "timetables",
    "a leg that a carrier runs",
    (
        CARRIER,
        Column("mode", "mode", "truck, train, ship, barge, air, parcel, or a word of your own", required=True),
        *LANE_ENDS,
        Column(
            "transit_hours",
            "number",
            "Hours from departure to arrival. An arrival may replace it",
            required=True,
            high=MOST_HOURS,
        ),
        SERVICE,
        Column("weekdays", "weekdays", "The days on which it leaves. With no departure_date either: daily"),
        Column("departure_date", "date", "The one day on which it leaves", time_column="departure_time"),
        Column("departure_time", "time", "The local time of departure. Blank: on demand"),
        Column("arrival_time", "time", "The local time of arrival, with one of the next three columns"),
        Column("arrival_weekday", "weekdays", "The weekday of arrival: the first one after the departure"),
        Column("arrival_date", "date", "The day of arrival. With no time: at 23:59", time_column="arrival_time"),
        Column("arrival_day_offset", "whole", "Calendar days from departure to arrival", low=-2, high=1000),
        Column("timezone", "zone", "The zone of this row's days and times. Blank: each end's own"),
        Column(
            "cutoff_hours",
            "number",
            "Hours before departure by which cargo must be there",
            default="0",
            high=MOST_HOURS,
        ),
        *VALIDITY,
        Column("capacity_units", "number", "The most units of one order. Blank: no limit"),
        Column("min_units", "number", "The fewest units that flows must send. Routes ignore it"),
        named("crossing", "The border crossing at which the leg waits before its transit", required=False),
        LANE,
        named("voyage", "A carrier's legs of one voyage connect with no transfer or cut-off", required=False),
        Column("loading", "flag", "Whether cargo may join the voyage for this leg", default="true"),
        Column("unloading", "flag", "Whether cargo may leave the voyage after this leg", default="true"),
        Column("feed_changes", "text", "A feed's rules for staying aboard and changing, as JSON. Only feeds fill it"),
    ),
    rules=(in_order("valid_from", "valid_to"), in_order("min_units", "capacity_units")),
)
TRANSFERS = Table(
    "transfers",
    "what it takes to change legs at a location",
    (
        LOCATION,
        Column("from_mode", "mode", "The mode of arrival. Blank: any"),
        Column("to_mode", "mode", "The mode of departure. Blank: any"),
        Column("cost", "money", "The cost for each order", default="0"),
        Column("handling_hours", "number", "The time it takes, in hours", default="0", high=MOST_HOURS),
    ),
    key=("location", "from_mode", "to_mode"),
)
HOLIDAYS = Table(
    "holidays",
    "a day on which nothing departs",
    (
        Column("date", "date", "The local day", required=True),
        named("carrier", "The carrier that does not work. Blank: any", required=False),
        named("location", "The location that does not work. Blank: any", required=False),
    ),
)
BORDER_WAITS = Table(
    "border_waits",
    "a reading of the wait at a crossing",
    (
        CROSSING,
        Column("observed_at", "moment", "When it was read. With no offset: local to the crossing", required=True),
        LANE,
        Column("wait_minutes", "number", "The wait, in minutes. A row without one is skipped", high=100_000),
        Column("status", "text", "The lane's status. Closed and pending lanes are skipped"),
    ),
    key=("crossing", "lane", "observed_at"),
)
EXCHANGE_RATES = Table(
    "exchange_rates",
    "an exchange rate, in force until the next one",
    (
        Column("currency", "currency", "The foreign currency", required=True),
        Column("date", "date", "The first day in force", required=True),
        Column("rate", "money", "Workspace currency for one unit", required=True, positive=True, fine_places=18),
    ),
    key=("currency", "date"),
)
VEHICLES = Table(
    "vehicles",
    "a type of vehicle for hire",
    (
        CARRIER,
        place("depot", "Where it starts"),
        Column("capacity_pallets", "number", "Pallets that it holds", required=True, positive=True),
        Column("hiring_cost", "money", "The cost of hiring one", required=True),
        Column("available", "whole", "How many there are. Blank: no limit"),
        Column("cost_per_km", "money", "The cost for each km", default="1", fine_places=RATE_PLACES),
    ),
)
DISTANCES = Table(
    "distances",
    "a road distance",
    (*LANE_ENDS, Column("km", "number", "The distance, in km", required=True)),
    key=("origin", "destination"),
)
FACILITIES = Table(
    "facilities",
    "a consolidation centre or port",
    (
        LOCATION,
        Column("fixed_cost", "money", "The cost for each period in use", default="0"),
        Column("pallets_per_period", "number", "The most pallets that leave in a period"),
        PALLETS_TOTAL,
    ),
    key=("location",),
)
