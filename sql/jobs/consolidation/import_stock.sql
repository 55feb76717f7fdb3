-- One row is the stock of a product that has a forecast, by the period in which it is there.
select location, product, period, sum(pallets)::double as pallets
from clean.stock as s
semi join import_products using (product)
join periods as p
    on (p.period = 0 or s.available_from >= p.period_start) and coalesce(s.available_from < p.period_end, true)
group by all
order by all
