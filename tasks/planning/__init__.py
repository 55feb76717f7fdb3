"""The steps from files to a date's results, as plain functions that the tasks and the quick commands share."""
