-- One row is a common warning, or reason for no plan, with an example.
with remarks as (
    select 'Unplanned' as kind, order_id as subject, reason as message from plans where reason is not null
    union all select 'Late', order_id, 'its plan arrives after its due date' from plans where not on_time
    union all select 'Warning', subject, message from warnings semi join shown_runs using (run_id)
)

select kind, min(subject) as subject, count(distinct subject) as subjects, message, count(*) over () as messages
from remarks
group by kind, message
order by kind = 'Warning', subjects desc, message
limit 12
