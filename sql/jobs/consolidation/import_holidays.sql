-- One row is a period in which a carrier that runs between zones cannot leave an origin: each day left is a holiday.
select
    period,
    carriers.carrier,
    places.location as origin
from clean.holidays as holiday
join periods on holiday.date >= greatest(period_start, getvariable('plan_date')) and holiday.date < period_end
join (select distinct carrier from import_zone_services) as carriers
    on coalesce(holiday.carrier = carriers.carrier, true)
join import_places as places on coalesce(holiday.location = places.location, true)
group by period, carriers.carrier, places.location, period_start, period_end
having count(distinct holiday.date) = period_end - greatest(period_start, getvariable('plan_date'))
order by all
