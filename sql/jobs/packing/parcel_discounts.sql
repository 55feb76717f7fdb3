-- One row is a discount for boxes sent together.
select min_boxes, discount_percent from clean.parcel_discounts order by all
