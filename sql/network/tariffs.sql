-- One row is a tariff in force.
with exchange as (
    select currency, arg_max(rate, date) as exchange_rate
    from clean.exchange_rates
    where date <= getvariable('plan_date')
    group by currency
)

select distinct
    in_force.*,
    case when coalesce(currency, getvariable('currency')) = getvariable('currency') then 1 else exchange_rate end
        as exchange_rate
from tariffs_in_force(getvariable('plan_date')) as in_force
left join exchange using (currency)
order by all
