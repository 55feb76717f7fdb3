"""A workspace's own suites, in expectations/<table>.json: reading them, and running them."""
