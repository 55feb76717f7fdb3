-- One row is a name that the inputs use, for matching the names in commands and scenarios.
with legs as (
    select carrier, mode, origin, destination from clean.timetables
    union select carrier, mode, origin, destination from clean.tariffs
    union select null, null, origin, destination from clean.orders
    union select carrier, null, depot, null from clean.vehicles
    union select null, null, location, null from clean.supplies
    union select null, null, location, null from clean.facilities
),

names as (
    select 'location' as kind, location as name from clean.locations
    union select 'location', unnest([origin, destination]) from legs
    union select 'carrier', carrier from legs
    union select 'mode', mode from legs
    union select 'mode', 'parcel' from clean.boxes
    union select 'crossing', crossing from clean.timetables
    union select 'crossing', crossing from clean.crossings
    union select 'product', product from clean.products
    union select 'product', product from clean.boxes
    union select 'product', product from clean.orders
)

select * from names where name is not null
