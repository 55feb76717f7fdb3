-- One row is the demand for a product at a plant in a period, in one outlook or, with none, in all.
select location, product, period, outlook, probability::double as probability, sum(pallets)::double as pallets
from clean.forecasts as f
join periods as p on f.period_start >= p.period_start and f.period_start < p.period_end
group by all
order by all
