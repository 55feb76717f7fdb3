-- One row is a suggested site for a destination with several origins.
from last_of(site_suggestions)
where origins > 1
order by origins desc, destination, method
limit 2 * greatest(getvariable('most') // 10, 1)
