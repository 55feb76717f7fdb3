"""Prefect's server: reaching the user's, starting one of our own, and serving the flows on schedules."""
