-- One row is a tariff that is in force in some periods. `periods` has their numbers, with spaces between them.
-- No column holds the plan date, so the rows change only when a rate starts or ends.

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

-- A period has the rates of its first day. The first period has the plan date's, as its earlier days have passed.
period_tariffs as (
    select
        periods.period,
        tariff.*
    from periods, tariffs_in_force(greatest(periods.period_start, getvariable('plan_date'))) as tariff
)

select
    period_tariffs.* exclude (period),
    -- This is null for a foreign currency with no rate.
    case
        when coalesce(currency, getvariable('currency')) = getvariable('currency') then 1
        else exchange.exchange_rate
    end as exchange_rate,
    string_agg(period::varchar, ' ' order by period) as periods
from period_tariffs
left join exchange using (currency)
group by all
order by all
