-- One row is a place for a consolidation centre for one destination, from the orders before the plan date.
create table results.site_suggestions (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    destination varchar not null, -- Where the orders went
    method varchar not null, -- centre of gravity, or weber for the least weighted distance
    latitude double not null, -- Degrees north
    longitude double not null, -- Degrees east
    mean_km double not null, -- The weighted mean great-circle distance from the origins, in km
    nearest_location varchar not null, -- The known location that is nearest
    nearest_km double not null, -- Its distance from the place, in km
    origins integer not null, -- The origins that have coordinates
    weighted_by varchar not null -- kg, or units where some order has no weight
);
