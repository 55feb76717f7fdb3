-- One row is a name that the inputs use, and its kind. The names in commands and scenarios are matched with these.
-- mentions lines up the tables that can name a carrier, a mode or a place, with null for what a table lacks.
-- A zone is no place, though a tariff's end may name one.
with tariff_ends as (
    select distinct carrier, unnest([origin, destination]) as place
    from clean.tariffs
),

tariff_places as (
    select place
    from tariff_ends
    where not exists (from clean.zones where zone = place and coalesce(zones.carrier = tariff_ends.carrier, true))
),

mentions as (
    select carrier, mode, origin, destination from clean.timetables
    union select carrier, mode, null, null from clean.tariffs
    union select null, null, place, null from tariff_places
    union select carrier, null, origin, location from clean.zones
    union select null, null, origin, destination from clean.orders
    union select carrier, null, depot, null from clean.vehicles
    union select null, null, location, null from clean.supplies
    union select null, null, location, null from clean.facilities
),

names as (
    select 'location' as kind, location as name from clean.locations
    union select 'location', unnest([origin, destination]) from mentions
    union select 'carrier', carrier from mentions
    union select 'mode', mode from mentions
    -- Boxes travel as parcels, so a workspace that has boxes knows that mode even with no parcel tariff.
    union select 'mode', 'parcel' from clean.boxes
    union select 'crossing', crossing from clean.timetables
    union select 'crossing', crossing from clean.crossings
    union select 'product', product from clean.products
    union select 'product', product from clean.boxes
    union select 'product', product from clean.orders
)

select
    kind,
    name
from names
where name is not null
