-- One row is one of the twelve messages that most need attention, with one order or subject as an example.
with all_warnings as (
    from warnings
    -- A file that was published in format 1 lacks this column.
    union all by name
    select null::date as first_plan_date where false
),

messages as (
    select 'Unplanned' as kind, order_id as subject, reason as message, 1 as urgency
    from shown_plans
    where reason is not null
    union all
    select 'Late', order_id, 'its plan arrives after its due date', 1
    from shown_plans
    where not on_time
    union all
    select 'Warning', subject, message, 3
    from all_warnings
    semi join shown_runs using (run_id)
    where first_plan_date is null
    union all
    -- An overbooked departure concerns every date from the first that uses it to the last.
    select 'Warning', subject, message, 2
    from all_warnings
    semi join shown_runs
        on shown_runs.scenario = all_warnings.scenario
        and shown_runs.plan_date between all_warnings.first_plan_date and all_warnings.plan_date
)

select
    kind,
    min(subject) as subject,
    count(distinct subject) as subjects,
    message,
    count(*) over () as rows_in_all
from messages
group by kind, message
-- Unplanned and late orders come first, then overbooked departures, and within each the commonest messages.
order by min(urgency), subjects desc, message
limit 12
