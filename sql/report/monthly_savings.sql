-- One row is a month's orders that have both a plan and an actual cost, over all plan dates.
select
    month,
    (select arg_max(currency, finished_at) from runs) as currency,
    sum(actual_cost) as paid,
    sum(compared_planned_cost) as planned,
    sum(saving) as saving
from savings
where scenario = getvariable('scenario')
    and compared_orders > 0
group by all
order by all
