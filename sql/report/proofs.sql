-- One row is the problems of a job that ended in one way.
select job, status, count(*) as problems, max(gap) as gap, count(*) filter (not frontier_complete) as incomplete
from solves
semi join shown_runs using (run_id)
group by all
order by all
