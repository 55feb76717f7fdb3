select plan_date, order_id, reason
from order_plans
where scenario = 'base' and (status = 'unplanned' or not on_time)
order by plan_date, order_id
