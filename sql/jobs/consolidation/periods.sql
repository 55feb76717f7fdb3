-- One row is a period, from the one that holds the plan date to the last that has a forecast.
-- Weeks start on the weekday that all forecasts share, else on Monday. Forecasts over a year away are not planned yet.
with start as (
    select
        case getvariable('consolidation.period')
            when 'month' then date_trunc('month', getvariable('plan_date'))::date
            else getvariable('plan_date') - (7 + isodow(getvariable('plan_date'))
                - if(count(distinct isodow(period_start)) = 1, min(isodow(period_start)), 1))::integer % 7
        end as first_day,
        if(getvariable('consolidation.period') = 'month', interval 1 month, interval 7 days) as length
    from clean.forecasts
),

span as (
    select first_day, length, max(period_start) as last_day
    from start, clean.forecasts
    where period_start >= first_day
    group by all
    having min(period_start) <= first_day + 366
),

starts as (select unnest(generate_series(first_day, last_day, length)[:1000])::date as period_start, length from span)

select row_number() over (order by period_start) - 1 as period, period_start, (period_start + length)::date as period_end
from starts
order by period

