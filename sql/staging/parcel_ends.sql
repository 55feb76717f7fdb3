-- One row is a zone that may hold the one end that some parcel gives, so that parcel_lanes can fill in the other.
-- It errs towards holding a place. That can only keep an end blank, or fill in one that then has no price.
with given_ends as (
    select coalesce(origin, destination) as location
    from clean.orders
    where (origin is null) <> (destination is null)
    union
    select unnest([origin, destination])
    from clean.tariffs
    where mode = 'parcel'
),

-- A name that is not listed, and has a digit in it, is a postcode. Case, spaces and hyphens do not matter in one.
places as (
    select
        location,
        lower(listed.country) as country,
        if(listed.location is null and regexp_matches(location, '[0-9]'), location, listed.postcode) as postcode
    from given_ends
    left join clean.locations as listed using (location)
),

keyed_places as (
    select * replace (upper(regexp_replace(postcode, '[\s-]', '', 'g')) as postcode)
    from places
),

entries as (
    select
        zone,
        carrier,
        origin,
        location,
        lower(country) as country,
        upper(regexp_replace(postcode, '[\s-]', '', 'g')) as first_prefix,
        upper(regexp_replace(coalesce(postcode_to, postcode), '[\s-]', '', 'g')) as last_prefix
    from clean.zones
    where zone in (select unnest([origin, destination]) from clean.tariffs where mode = 'parcel')
)

select place.location, zone, carrier, origin
from keyed_places as place
join entries using (location)
union
select place.location, zone, carrier, origin
from keyed_places as place
join entries using (country)
where entries.location is null and first_prefix is null
union
select place.location, zone, carrier, origin
from keyed_places as place
join entries on left(place.postcode, length(first_prefix)) between first_prefix and last_prefix
where entries.location is null and coalesce(entries.country = place.country, true)
