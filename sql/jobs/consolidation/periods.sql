-- One row is a period, from the one that holds the plan date to the last that has a forecast. Periods count from 0.

-- Weeks start on the weekday that all forecasts share, or else on Monday, which is 1.
with week_start as (
    select if(count(distinct isodow(period_start)) = 1, min(isodow(period_start)), 1) as weekday
    from clean.forecasts
),

first_period as (
    select
        case getvariable('consolidation.period')
            when 'month' then date_trunc('month', getvariable('plan_date'))::date
            -- Go back to the latest day that has the week's first weekday.
            else getvariable('plan_date') - (7 + isodow(getvariable('plan_date')) - weekday)::integer % 7
        end as first_day,
        if(getvariable('consolidation.period') = 'month', interval 1 month, interval 7 days) as length
    from week_start
),

span as (
    select
        first_day,
        length,
        max(period_start) as last_day
    from first_period, clean.forecasts
    where period_start >= first_day
    group by all
    -- Nothing is planned until the first forecast is within a year.
    having min(period_start) <= first_day + 366
),

-- A mistyped year could make endless periods. A thousand are enough for the solver to refuse them, with its reason.
period_starts as (
    select
        unnest(generate_series(first_day, last_day, length)[:1000])::date as period_start,
        length
    from span
)

select
    row_number() over (order by period_start) - 1 as period,
    period_start,
    (period_start + length)::date as period_end
from period_starts
order by period
