-- One row is a cost of the last import plan beside a baseline.
from last_of(consolidation_savings)
