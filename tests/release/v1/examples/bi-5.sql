select scenario, sum(extra_cost) as extra_cost, count(reason) as unplanned
from scenario_comparison
where is_latest
group by scenario
order by scenario
