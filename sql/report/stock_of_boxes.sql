-- One row is a box type.
from box_stock where scenario = getvariable('scenario') order by boxes_used desc, box limit getvariable('most')
