select month, sum(actual_cost) as paid, sum(compared_planned_cost) as planned, sum(saving) as saving
from savings
where scenario = 'base'
group by month
order by month
