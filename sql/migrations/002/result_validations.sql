-- One row is an expectation that was run on the results of a plan date and scenario, when that was last audited.
-- It is not among the result tables, because it also has the dates that their audit kept from being published.
create table main.result_validations (
    plan_date date not null,
    scenario varchar not null,
    run_id varchar,
    table_name varchar not null,
    expectation varchar not null,
    column_name varchar,
    suite varchar not null,
    severity varchar not null,
    success boolean not null,
    unexpected_count bigint,
    rows_checked bigint not null,
    observed_value varchar,
    description varchar not null,
    warning varchar
);
