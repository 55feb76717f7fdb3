-- One row is one of the most used box types, with the stock to keep of it.
select *
from box_stock
where scenario = getvariable('scenario')
order by boxes_used desc, box
limit getvariable('row_limit')
