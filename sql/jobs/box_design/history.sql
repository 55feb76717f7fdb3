-- One row is an order line that is a parcel, or that names no handling where there are no boxes yet.
select l.* exclude (open_until) replace (
    'parcel' as handling, date '0001-01-01' as order_date, null::decimal(22, 10) as weight_kg
)
from staging.order_lines as l
where l.handling = 'parcel' 
    or (not exists (from raw.boxes) and order_id not in (select order_id from clean.orders where handling is not null))
