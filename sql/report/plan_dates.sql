-- One row is a plan date that the report covers. currency is that of the report, and planned_in that of the date.
select
    plan_date,
    scenario as scenario_name,
    arg_max(currency, finished_at) over () as currency,
    shown_runs.currency as planned_in,
    version
from shown_runs
order by plan_date
