-- One row is a freight tariff whose ends may hold the quoted lane's, even if it was rejected or is for other dates.
select
    carrier,
    origin,
    destination,
    mode,
    service,
    round(transit_hours::decimal(24, 6) * 60)::bigint as minutes,
    valid_from,
    valid_to,
    coalesce(
        is_closed(
            carrier, coalesce(mode, 'unspecified'), getvariable('quote.origin'), getvariable('quote.destination'), null
        ),
        false
    ) as is_closed,
    rejection is not null as is_rejected,
    file,
    line
from raw.tariffs
where charge = 'freight'
    and carrier is not null
    and list_contains(getvariable('quote.origin_names'), origin)
    and list_contains(getvariable('quote.destination_names'), destination)
order by file, line
