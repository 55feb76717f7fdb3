-- One row puts a location, a country or a range of postcodes in a zone.
select distinct
    zone,
    location,
    country,
    postcode,
    postcode_to,
    carrier,
    origin
from clean.zones
order by all
