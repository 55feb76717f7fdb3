-- One row is a product at a plant in a period of an outlook.
create table results.consolidation_stock (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    period_start date not null, -- The first day of the period
    location varchar not null, -- The plant
    product varchar not null, -- The product
    outlook varchar, -- The outlook. Null where the forecasts have none
    probability double not null, -- Its probability
    demand_pallets double not null, -- The forecast
    arrived_pallets double not null, -- Pallets that arrive, or become available from stock
    expedited_pallets double not null, -- Pallets that are expedited
    unmet_pallets double not null, -- Pallets that no plan can bring. warnings names the limit
    closing_pallets double not null -- Pallets in stock at the end
);
