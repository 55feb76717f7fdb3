-- One row is an origin that a suggested site rests on.
select distinct o.destination, o.origin
from orders as o
join sites as s on s.destination = o.destination and o.order_date < s.plan_date
order by all
limit 20 * getvariable('most')
