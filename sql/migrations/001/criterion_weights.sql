-- One row is a criterion for choosing a carrier.
create table results.criterion_weights (
    plan_date date not null, -- The day planned
    scenario varchar not null, -- The scenario, base by default
    run_id varchar not null, -- The row of runs that made this one
    criterion varchar not null, -- The criterion
    weight double not null, -- Its weight, from 0 to 1
    consistency_ratio double not null, -- Of the judgements between criteria. Above 0.1, they need another look
    worst_judgement varchar, -- The one of them that fits the others worst
    switch_weight double, -- The nearest weight at which another carrier wins. Null if there is none
    switch_change double, -- switch_weight less weight
    switch_carrier varchar -- The carrier that wins there
);
