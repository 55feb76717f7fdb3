-- The marts, the report and the totals that a run prints all count orders and money through these definitions.

-- Gives each run of runs_table with the exchange rate, on its plan date, from its currency into totals_currency.
-- totals_currency is that of the run in runs_table that finished last. The table exchange_rates converts only into the
-- workspace currency, which is that of the last of all runs. So a run in another currency has a null rate if those two
-- differ, or if there is no rate on or before its plan date.
create or replace temp macro with_exchange_rates(runs_table) as table
    with target as (
        select
            arg_max(currency, finished_at) as totals_currency,
            totals_currency = (select arg_max(currency, finished_at) from runs) as has_rates
        from query_table(runs_table)
    ),

    -- The published exchange_rates has a rounded rate and an exact_rate. The input table has only rate, which is exact.
    -- The empty select adds a null exact_rate where the column is missing, so that one query reads either table.
    rates as (
        from exchange_rates
        union all by name
        select null::decimal(38, 18) as exact_rate where false
    )

    select
        run.run_id,
        run.currency,
        target.totals_currency,
        case
            when run.currency = target.totals_currency then 1
            when target.has_rates then in_force.rate
        end as exchange_rate
    from query_table(runs_table) as run
    cross join target
    left join lateral (
        select arg_max(coalesce(exact_rate, rate), date) as rate
        from rates
        where rates.currency = run.currency
            and rates.date <= run.plan_date
    ) as in_force on true;

-- Gives an amount as a column of money holds it, or null if it is too large for one.
create or replace temp macro as_money(amount) as try_cast(amount as decimal(18, 2));

-- Gives an amount at an exchange rate, to the cent.
create or replace temp macro converted(amount, exchange_rate) as
    case when exchange_rate = 1 then amount else as_money(try(amount * exchange_rate)) end;

-- Gives the plans of some runs as totals may use them: in one currency, and with no cancelled order.
-- cost_rate converts any cost of the plan. It is null, and not_costed says why, where those costs must not be added up.
-- Of an order's plans, the one with the greatest `fit` counts. It compares field by field: the fewest lines left out,
-- then having no cancelled line, then the latest plan date.
create or replace temp macro comparable_plans(runs_table) as table
    with plans as (
        select
            plan.* replace (coalesce(caveat.actual_cost, plan.actual_cost) as actual_cost),
            run.totals_currency as currency,
            coalesce(caveat.lines_left_out, 0) as lines_left_out,
            coalesce(caveat.cancelled_lines, 0) as cancelled_lines,
            case
                when run.exchange_rate is null
                    then format('it was planned in {}, with no exchange rate to {}', run.currency, run.totals_currency)
                when caveat.cancelled_lines > 0
                    then 'its plan includes a line that was cancelled'
            end as not_costed,
            if(not_costed is null, run.exchange_rate, null) as cost_rate
        from order_plans as plan
        join with_exchange_rates(runs_table) as run using (run_id)
        left join plan_caveats as caveat using (run_id, order_id)
        where caveat.is_cancelled is not true
    )

    select
        * replace (converted(planned_cost, cost_rate) as planned_cost, converted(actual_cost, cost_rate) as actual_cost),
        (-lines_left_out, cancelled_lines = 0, plan_date) as fit
    from plans;

-- Gives the plans of some runs that do not count, because their order has one with a greater `fit`.
-- Most orders have only one plan, and ranking those too would take most of the time of all the marts.
create or replace temp macro superseded_plans(runs_table) as table
    with replanned_orders as (
        select scenario, order_id
        from order_plans
        semi join query_table(runs_table) using (run_id)
        group by scenario, order_id
        having count(*) > 1
    )

    select run_id, order_id
    from comparable_plans(runs_table)
    semi join replanned_orders using (scenario, order_id)
    qualify row_number() over (partition by scenario, order_id order by fit desc) > 1;

-- Gives each order of some runs once, with its saving, or with the reason why it has none.
create or replace temp macro counted_plans(runs_table) as table
    select
        * exclude (saving),
        case
            when not_costed is not null then not_costed
            when status = 'unplanned' then 'it is unplanned'
            when lines_left_out > 0 then 'its plan leaves out some of its lines'
            when actual_cost is null then 'it has no actual cost'
            when planned_cost is null then 'its cost is too large to convert'
        end as not_compared,
        if(not_compared is null, actual_cost - planned_cost, null) as saving
    from comparable_plans(runs_table)
    anti join superseded_plans(runs_table) using (run_id, order_id);
