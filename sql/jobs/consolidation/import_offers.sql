-- One row is a tariff that prices a service on a period's first day. A dated departure counts in its own period.
-- Exchange rates are those of the first period's first day, or the earliest since, so that no later one is seen.
with exchange as (
    select currency, coalesce(arg_max(rate, date) filter (date <= period_start), arg_min(rate, date)) as exchange_rate
    from clean.exchange_rates, periods
    where period = 0 and date <= getvariable('plan_date')
    group by currency
),

priced as (select period, t.* from periods, tariffs_in_force(period_start) as t),

running as (
    select period, carrier, mode, origin, destination, service, crossing, round(transit_hours::decimal(24, 6) * 60) as minutes
    from clean.timetables, periods
    where coalesce(valid_from <= period_start, true) and coalesce(valid_to >= period_start, true)
        and coalesce(departure_date >= period_start and departure_date < period_end, true)
    union select period, carrier, coalesce(mode, 'unspecified'), origin, destination, service, null, minutes
    from priced
    where is_service
)

select distinct
    s.period, s.origin, s.destination, s.carrier, s.mode, s.service,
    (s.minutes * factor('transit_times', s.carrier, s.mode))::double / 60 as hours, t.basis,
    (t.rate::decimal(38, 6) * factor('rates', s.carrier, s.mode))::decimal(24, 6) as rate,
    (t.minimum_charge::decimal(38, 6) * factor('rates', s.carrier, s.mode))::decimal(24, 6) as minimum_charge,
    t.min_kg, t.max_kg, t.volumetric_divisor, t.pallets_per_trip, t.currency,
    if(coalesce(t.currency, getvariable('currency')) = getvariable('currency'), 1, exchange_rate) as exchange_rate
from running as s
join priced as t using (period, carrier, origin, destination)
left join exchange using (currency)
where coalesce(t.mode = s.mode, true) and (t.service is null or t.service = s.service)
    and coalesce(t.minutes = s.minutes, true) and not is_closed(s.carrier, s.mode, s.origin, s.destination, s.crossing)
order by all
