-- The one row gives the weight limit of today's boxes, and their cost and tare for a square metre of surface.
-- A design uses these figures wherever the settings give none.
with boxes_with_surface as (
    select
        *,
        -- A box has two of each of its three faces, and a square metre has 10,000 square centimetres.
        2 * (length_cm::double * (width_cm + height_cm) + width_cm::double * height_cm) / 10000 as surface_m2
    from clean.boxes
)

select
    -- 30 kg is a common limit among parcel carriers.
    coalesce(max(max_gross_kg), 30) as max_gross_kg,
    -- A box with no size says nothing about its material, so it is left out of both means.
    coalesce(sum(box_cost) filter (surface_m2 > 0) / nullif(sum(surface_m2), 0), 0)::decimal(18, 4) as cost_per_m2,
    coalesce(sum(tare_kg) filter (surface_m2 > 0) / nullif(sum(surface_m2), 0), 0)::decimal(18, 4) as tare_kg_per_m2
from boxes_with_surface
