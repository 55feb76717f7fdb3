-- One row is the stock of a product that has a forecast, at a location, by the period in which it becomes available.
select
    stock.location,
    stock.product,
    periods.period,
    sum(stock.pallets)::double as pallets
from clean.stock as stock
semi join import_products using (product)
-- Stock with no date, or a date before the first period, counts in the first. Stock after the last is left out.
join periods
    on (periods.period = 0 or stock.available_from >= periods.period_start)
    and coalesce(stock.available_from < periods.period_end, true)
group by all
order by all
