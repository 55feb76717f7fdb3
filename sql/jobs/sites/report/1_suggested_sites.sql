-- One row is a suggested site for one of the destinations with the most origins. One origin needs no consolidation.
select *
from last_of(site_suggestions)
where origins > 1
order by origins desc, destination, method
-- A destination has two sites, one by each method, and with its origins it counts as ten rows against the limit.
limit 2 * greatest(getvariable('row_limit') // 10, 1)
