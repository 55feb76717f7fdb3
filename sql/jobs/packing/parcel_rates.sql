-- One row is a tariff that may price a box on a rates_date, and that the scenario does not close.
-- That is the plan date, or an earlier day whose holds are priced again because its rates were different.
with days as (
    select getvariable('plan_date') as rates_date
    union
    select rates_date from earlier_parcels
),

in_force as (
    select
        days.rates_date,
        tariff.*
    from days, tariffs_in_force(days.rates_date) as tariff
    where (tariff.mode = 'parcel' or (tariff.mode is null and tariff.charge <> 'freight'))
        and coalesce(tariff.basis not in ('pallet', 'trip'), true)
        and not coalesce(is_closed(tariff.carrier, 'parcel', null, null, null), false)
        -- An earlier day needs only the tariffs that may reach the destination of a hold.
        and (
            days.rates_date = getvariable('plan_date')
            or tariff.destination is null
            or tariff.destination in (select destination from earlier_parcels union select zone from clean.zones)
        )
    -- A surcharge matters only if its carrier has freight for boxes. One that was rejected may have no carrier.
    qualify carrier is null or bool_or(charge = 'freight') over (partition by days.rates_date, carrier)
)

select
    in_force.*,
    if(coalesce(in_force.currency = getvariable('currency'), true), 1, exchange_rates.rate) as exchange_rate,
    factor('rates', carrier, 'parcel') as rate_factor,
    round(minutes::decimal(38, 0) * factor('transit_times', carrier, 'parcel'))::bigint as scenario_minutes
from in_force
asof left join clean.exchange_rates as exchange_rates
    on exchange_rates.currency = in_force.currency
    and exchange_rates.date <= in_force.rates_date
order by all
