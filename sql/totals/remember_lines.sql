-- Brings known_lines up to date with the loaded orders. An order that has left the inputs keeps its lines.

-- A cancellation is kept for as long as the inputs do not give that line again, even if they give others of its order.
delete from main.known_lines as known
where known.order_id in (select order_id from raw.orders)
    and (
        not known.is_cancelled
        or exists (
            from raw.orders as line
            where line.order_id = known.order_id
                and line.product is not distinct from known.product
        )
    );

insert into main.known_lines
select
    order_id,
    product,
    -- Only rejected lines repeat a product, and the figures of a rejected line are not to be trusted.
    any_value(quantity) filter (rejection is null) as quantity,
    any_value(actual_cost) filter (rejection is null) as actual_cost,
    getvariable('currency') as currency,
    bool_and(status is not distinct from 'cancelled') as is_cancelled
from raw.orders
where order_id is not null
group by order_id, product
