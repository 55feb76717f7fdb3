-- The one row says whether every forecast is for a period that has passed.
-- A forecast that starts before the plan date still counts if it lies in the current period, and then there are periods.
select max(period_start) < getvariable('plan_date') and not exists (from periods) as is_past
from clean.forecasts
