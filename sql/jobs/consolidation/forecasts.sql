-- One row is the demand for a product at a plant in a period, in one outlook or, with none, in all.
select
    forecast.location,
    forecast.product,
    periods.period,
    forecast.outlook,
    forecast.probability::double as probability,
    sum(forecast.pallets)::double as pallets
from clean.forecasts as forecast
-- A forecast counts in the period that holds its first day, so weekly forecasts add up to a month's.
join periods on forecast.period_start >= periods.period_start and forecast.period_start < periods.period_end
group by all
order by all
