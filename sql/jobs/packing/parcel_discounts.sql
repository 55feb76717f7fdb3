-- One row is the discount on shipping that is earned by sending at least so many boxes together.
select
    min_boxes,
    discount_percent
from clean.parcel_discounts
order by all
