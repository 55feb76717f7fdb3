-- One row is a doubt about the inputs of an order that is planned on the plan date.
select order_id, remark, warns, explains
from staging.order_remarks
where order_id in (select order_id from lines)
order by all
