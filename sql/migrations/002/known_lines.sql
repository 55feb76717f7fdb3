-- One row is an order line as the inputs last gave it. It stays when its file is archived.
create table main.known_lines (
    order_id varchar not null,
    product varchar,
    product_line integer not null,
    line_id varchar,
    quantity double,
    actual_cost decimal(38, 6),
    currency varchar not null,
    is_cancelled boolean not null,
    -- A cancelled row that is its product's only one, and has no line_id, cancels all lines of that product.
    cancels_product boolean not null
);
