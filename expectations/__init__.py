"""Great Expectations suites: inputs before planning, results before publishing."""
