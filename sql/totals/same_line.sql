-- Says whether two records of one order and product are of the same line. Each has a line_id and a product_line.
-- Where both have a line_id it decides, whatever its leading zeros. Otherwise their places among the product's lines do.
create or replace temp macro is_same_line(one_line, other_line) as
    coalesce(
        ltrim(one_line.line_id, '0') = ltrim(other_line.line_id, '0'),
        one_line.product_line = other_line.product_line
    );

-- Says whether a row of known_lines tells of a line of its order and product, as that line was planned.
create or replace temp macro tells_of_line(known_line, planned_line) as
    known_line.cancels_product or is_same_line(known_line, planned_line);
