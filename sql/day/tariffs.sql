-- One row is a tariff in force. Of rows that differ only in price and dates, the latest valid_from supersedes the rest.
with exchange as (
    select currency, arg_max(rate, date) as exchange_rate
    from clean.exchange_rates
    where date <= getvariable('plan_date')
    group by currency
),

in_force as (
    select * exclude (valid_from, valid_to, transit_hours)
    from staging.tariffs
    where coalesce(valid_from <= getvariable('plan_date'), true) and coalesce(valid_to >= getvariable('plan_date'), true)
    qualify 1 = rank() over (
        partition by
            carrier, origin, destination, mode, service, minutes, basis,
            coalesce(min_kg, 0), max_kg, volumetric_divisor, pallets_per_trip
        order by valid_from desc nulls last
    )
)

select distinct
    in_force.*,
    case when coalesce(currency, getvariable('currency')) = getvariable('currency') then 1 else exchange_rate end
        as exchange_rate
from in_force
left join exchange using (currency)
order by all
