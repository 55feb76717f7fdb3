-- One row counts the problems of one job that ended with one status, and says how far they are from proven.
select
    job,
    status,
    count(*) as problems,
    max(gap) as largest_gap,
    count(*) filter (not frontier_complete) as incomplete_frontiers
from solves
semi join shown_runs using (run_id)
group by all
order by all
