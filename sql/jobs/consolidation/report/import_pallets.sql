-- One row is the pallets of all products that are in stock, expedited or unmet in a period of the last import plan.
-- Each outlook counts by its probability, so these are expected values.
with expected_pallets as (
    select
        period_start,
        sum(probability * closing_pallets) as "closing stock",
        sum(probability * expedited_pallets) as expedited,
        sum(probability * unmet_pallets) as unmet
    from last_of(consolidation_stock)
    group by all
)

unpivot expected_pallets
on "closing stock", expedited, unmet
into name kind value pallets
order by all
