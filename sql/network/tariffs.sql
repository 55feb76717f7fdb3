-- One row is a tariff in force on the plan date, with the rate that turns its currency into the workspace's.
-- exchange_rate is null where the currency has no rate on or before the plan date.
with latest_exchange_rates as (
    select
        currency,
        arg_max(rate, date) as exchange_rate
    from clean.exchange_rates
    where date <= getvariable('plan_date')
    group by currency
)

select
    in_force.*,
    case
        when in_force.currency is null or in_force.currency = getvariable('currency') then 1
        else latest_exchange_rates.exchange_rate
    end as exchange_rate
from tariffs_in_force(getvariable('plan_date')) as in_force
left join latest_exchange_rates using (currency)
-- A line of a matrix gives many tariffs. Their hash puts those in a fixed order, sooner than all their columns would.
order by file, line, hash(in_force)
