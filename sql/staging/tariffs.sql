-- One row is a tariff, with its transit time in minutes and any rate by weight given per kg.
-- is_service marks a tariff with a transit time that prices no timetable row: it is an on-demand service of its own.
-- A rejected timetable row counts here, or a typing error would turn a weekly ship into a daily one.
with timetable_rows as (
    select distinct
        carrier,
        origin,
        destination,
        mode,
        service,
        rejection is not null as is_rejected,
        round(transit_hours::decimal(24, 6) * 60) as minutes
    from raw.timetables
),

accepted as (
    select *
    from timetable_rows
    where not is_rejected
),

-- A location that no tariff has may be the very fault for which the row was rejected. It becomes null, meaning any.
rejected as (
    select distinct
        carrier,
        case when origin in (select origin from clean.tariffs) then origin end as origin,
        case when destination in (select destination from clean.tariffs) then destination end as destination
    from timetable_rows
    where is_rejected
        and (carrier is null or carrier in (select carrier from clean.tariffs))
),

-- A pound is 0.45359237 kg, and a hundredweight (cwt) is 100 pounds.
tariffs as (
    select
        * replace (
            case when basis in ('lb', 'cwt') then 'kg' else basis end as basis,
            case basis
                when 'lb' then per_kg(rate, 45359237)
                when 'cwt' then per_kg(rate, 4535923700)
                else rate
            end as rate
        ),
        round(transit_hours::decimal(24, 6) * 60)::bigint as minutes
    from clean.tariffs
)

select
    tariffs.* exclude (file, line),
    (
        tariffs.minutes is not null
        and not exists (
            from accepted
            where (accepted.carrier, accepted.origin, accepted.destination, accepted.minutes)
                    = (tariffs.carrier, tariffs.origin, tariffs.destination, tariffs.minutes)
                and (tariffs.mode is null or tariffs.mode = accepted.mode)
                and (tariffs.service is null or tariffs.service = accepted.service)
        )
        -- A rejected row may be this tariff's if one of its ends matches, and nothing that is known of it differs.
        and not exists (
            from rejected
            where (rejected.origin = tariffs.origin or rejected.destination = tariffs.destination)
                and coalesce(rejected.carrier = tariffs.carrier, true)
                and coalesce(rejected.origin = tariffs.origin, true)
                and coalesce(rejected.destination = tariffs.destination, true)
        )
    ) as is_service,
    -- This says whether the tariff's lane has a timetable row, whatever its transit time.
    exists (
        from accepted
        where (accepted.carrier, accepted.origin, accepted.destination)
                = (tariffs.carrier, tariffs.origin, tariffs.destination)
            and (tariffs.mode is null or tariffs.mode = accepted.mode)
            and (tariffs.service is null or tariffs.service = accepted.service)
    ) as is_timetabled
from tariffs
