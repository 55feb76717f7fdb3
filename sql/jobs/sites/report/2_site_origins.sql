-- One row is an origin of the earlier orders from which a shown site was worked out.
select distinct
    orders.destination,
    orders.origin
from orders
join suggested_sites
    on suggested_sites.destination = orders.destination
    and orders.order_date < suggested_sites.plan_date
where orders.status is distinct from 'cancelled'
order by all
-- These rows are only two names each, so the page has room for many.
limit 20 * getvariable('row_limit')
