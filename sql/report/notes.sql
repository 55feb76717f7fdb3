-- One row is one of the first remarks on the input files.
from input_notes limit 5
