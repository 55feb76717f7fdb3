"""The steps from files to a date's results, as plain functions. The DAG's tasks and the quick commands both call them."""
