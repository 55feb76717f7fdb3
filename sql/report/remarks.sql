-- One row is one of the twelve messages that most need attention, with one order or subject as an example.
with messages as (
    select 'Unplanned' as kind, order_id as subject, reason as message
    from shown_plans
    where reason is not null
    union all
    select 'Late', order_id, 'its plan arrives after its due date'
    from shown_plans
    where not on_time
    union all
    select 'Warning', subject, message
    from warnings
    semi join shown_runs using (run_id)
)

select
    kind,
    min(subject) as subject,
    count(distinct subject) as subjects,
    message,
    count(*) over () as rows_in_all
from messages
group by kind, message
-- Unplanned and late orders come before warnings, and then the commonest messages first.
order by kind = 'Warning', subjects desc, message
limit 12
