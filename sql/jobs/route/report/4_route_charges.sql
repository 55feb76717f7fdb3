-- One row is a line of the price of a shown order's recommended point. On each leg the freight comes first.
select
    order_id,
    leg,
    charge,
    basis,
    equipment,
    count,
    amount,
    file,
    line
from charges
semi join route_orders using (run_id, order_id)
where leg is not null
order by order_id, leg, charge <> 'freight', file, line
