-- One row is a charge that each box on a line of a packing slip pays. A line is known by its first box.
select
    packing_slips.order_id,
    first_box,
    last_box,
    charge,
    basis,
    equipment,
    count,
    amount,
    file,
    line
from packing_slips
join priced_runs using (plan_date)
join charges
    on charges.run_id = priced_runs.run_id
    and charges.order_id = packing_slips.order_id
    and charges.box_number = packing_slips.first_box
order by packing_slips.order_id, first_box, charge <> 'freight', file, line
