-- One row is a plan date that the report covers.
select
    plan_date,
    scenario as scenario_name,
    currency,
    version
from shown_runs
order by plan_date
