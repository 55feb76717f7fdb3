-- One row is a cost of the last import plan in a period.
select plan_date, period_start, component, cost, s.status, s.gap
from last_of(consolidation_costs)
join (select run_id, status, gap from solves where job = 'consolidation' and subject = 'imports') as s using (run_id)
order by period_start, component
