-- One row is a cost of the last import plan beside that of a baseline.
select *
from last_of(consolidation_savings)
