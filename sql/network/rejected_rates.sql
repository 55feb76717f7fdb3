-- One row is a rejected row of the inputs without which a carrier's leg may get a wrong price on the plan date.
-- A null origin or destination stands for any.
select distinct * exclude (valid_from, valid_to)
from staging.rejected_rates
where coalesce(valid_from <= getvariable('plan_date'), true)
    and coalesce(valid_to >= getvariable('plan_date'), true)
order by all
