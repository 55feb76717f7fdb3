-- The one row gives the weight limit of today's boxes, and their cost and tare for a square metre of surface.
with sized as (
    select *, (length_cm::double * (width_cm + height_cm) + width_cm::double * height_cm) / 5000 as m2 from clean.boxes
)

select
    coalesce(max(max_gross_kg), 30) as max_gross_kg,
    coalesce(sum(box_cost) filter (m2 > 0) / nullif(sum(m2), 0), 0)::decimal(18, 4) as cost_per_m2,
    coalesce(sum(tare_kg) filter (m2 > 0) / nullif(sum(m2), 0), 0)::decimal(18, 4) as tare_kg_per_m2
from sized
