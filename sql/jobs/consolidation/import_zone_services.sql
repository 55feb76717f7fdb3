-- One row is a pair of ends, one or both a zone, between which a carrier runs on demand in a period.
with zone_tariffs as (
    select distinct
        unnest(string_split(periods, ' '))::bigint as period,
        carrier,
        coalesce(mode, 'unspecified') as mode,
        origin,
        destination
    from import_tariffs
    where is_zone_service
)

select
    *,
    factor('rates', carrier, mode) as rate_factor,
    factor('transit_times', carrier, mode) as transit_factor
from zone_tariffs
where not is_closed(carrier, mode, null, null, null)
order by all
