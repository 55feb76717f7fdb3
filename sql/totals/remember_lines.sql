-- Brings known_lines up to date with the loaded orders. An order that has left the inputs keeps its lines.

.read totals/same_line.sql

create or replace temp view loaded_lines as
    select
        order_id,
        product,
        product_line,
        own_line_id as line_id,
        -- The figures of a rejected line are not to be trusted.
        if(rejection is null, quantity, null) as quantity,
        if(rejection is null, actual_cost, null) as actual_cost,
        getvariable('currency') as currency,
        status is not distinct from 'cancelled' as is_cancelled
    from raw.orders
    where order_id is not null;

-- A cancellation is kept for as long as the inputs do not give that line again, even if they give others of its order.
-- As between files, a row with no line_id stands for all lines of its product.
delete from main.known_lines as known
where known.order_id in (select order_id from raw.orders)
    and (
        not known.is_cancelled
        or exists (
            from loaded_lines as loaded
            where loaded.order_id = known.order_id
                and loaded.product is not distinct from known.product
                and (known.line_id is null or loaded.line_id is null or is_same_line(known, loaded))
        )
    );

insert into main.known_lines by name
with products_on_several_lines as (
    select distinct order_id, product, true as has_several_lines
    from loaded_lines
    where product_line > 1
)

select
    loaded_lines.*,
    is_cancelled and line_id is null and has_several_lines is null as cancels_product
from loaded_lines
left join products_on_several_lines using (order_id, product);
