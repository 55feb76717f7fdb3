-- One row is a tariff that prices a service on a period's first day.

-- A currency has its rate of the first period's first day, or else its earliest since, up to the plan date.
-- So the rates stay the same through a period, and the job need not be solved again each night.
with exchange as (
    select
        currency,
        coalesce(arg_max(rate, date) filter (date <= period_start), arg_min(rate, date)) as exchange_rate
    from clean.exchange_rates, periods
    where period = 0 and date <= getvariable('plan_date')
    group by currency
),

period_tariffs as (
    select
        periods.period,
        tariff.*
    from periods, tariffs_in_force(periods.period_start) as tariff
),

timetabled_services as (
    select
        period,
        carrier,
        mode,
        origin,
        destination,
        service,
        crossing,
        round(transit_hours::decimal(24, 6) * 60) as minutes
    from clean.timetables, periods
    where coalesce(valid_from <= period_start, true)
        and coalesce(valid_to >= period_start, true)
        -- A dated departure runs only in the period that holds its date.
        and coalesce(departure_date >= period_start and departure_date < period_end, true)
),

-- A tariff with a transit time and no timetable is a service of its own.
on_demand_services as (
    select
        period,
        carrier,
        coalesce(mode, 'unspecified') as mode,
        origin,
        destination,
        service,
        null as crossing,
        minutes
    from period_tariffs
    where is_service
),

period_services as (
    from timetabled_services
    union
    from on_demand_services
)

select distinct
    leg.period,
    leg.origin,
    leg.destination,
    leg.carrier,
    leg.mode,
    leg.service,
    (leg.minutes * factor('transit_times', leg.carrier, leg.mode))::double / 60 as hours,
    tariff.basis,
    scaled(tariff.rate, factor('rates', leg.carrier, leg.mode)) as rate,
    scaled(tariff.minimum_charge, factor('rates', leg.carrier, leg.mode)) as minimum_charge,
    tariff.min_kg,
    tariff.max_kg,
    tariff.volumetric_divisor,
    tariff.pallets_per_trip,
    tariff.currency,
    -- This is null for a foreign currency with no rate. The job leaves such a tariff out, with a warning.
    case
        when coalesce(tariff.currency, getvariable('currency')) = getvariable('currency') then 1
        else exchange.exchange_rate
    end as exchange_rate
from period_services as leg
join period_tariffs as tariff using (period, carrier, origin, destination)
left join exchange using (currency)
-- A tariff that leaves its mode, service or transit time blank prices any.
where coalesce(tariff.mode = leg.mode, true)
    and (tariff.service is null or tariff.service = leg.service)
    and coalesce(tariff.minutes = leg.minutes, true)
    and not is_closed(leg.carrier, leg.mode, leg.origin, leg.destination, leg.crossing)
order by all
