-- The one row says whether every forecast is for a period that has passed.
select max(period_start) < getvariable('plan_date') and not exists (from periods) as is_past from clean.forecasts
