-- One row is a parcel tariff that is in force on a rates_date, and that the scenario does not close.
-- That is the plan date, or an earlier day whose holds are priced again because its rates were different.
with earlier_tariffs as (
    select
        days.rates_date,
        tariff.*
    from (select distinct rates_date from earlier_parcels where rates_date < getvariable('plan_date')) as days,
        tariffs_in_force(days.rates_date) as tariff
    where tariff.mode = 'parcel'
        and tariff.destination in (select destination from earlier_parcels)
),

dated_tariffs as (
    select getvariable('plan_date') as rates_date, *
    from tariffs
    union all by name
    select distinct
        earlier_tariffs.*,
        if(coalesce(earlier_tariffs.currency = getvariable('currency'), true), 1, exchange_rates.rate) as exchange_rate
    from earlier_tariffs
    asof left join clean.exchange_rates as exchange_rates
        on exchange_rates.currency = earlier_tariffs.currency
        and exchange_rates.date <= earlier_tariffs.rates_date
)

select
    rates_date,
    origin,
    destination,
    carrier,
    basis,
    min_kg,
    max_kg,
    volumetric_divisor,
    pallets_per_trip,
    currency,
    scaled(rate, factor('rates', carrier, mode)) as rate,
    scaled(minimum_charge, factor('rates', carrier, mode)) as minimum_charge,
    round(minutes::decimal(38, 0) * factor('transit_times', carrier, mode))::bigint as minutes,
    exchange_rate
from dated_tariffs
where mode = 'parcel'
    and not is_closed(carrier, mode, origin, destination, null)
order by all
