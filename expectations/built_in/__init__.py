"""The suites that every workspace has: for the declared columns, for unlikely values, and for the results."""
