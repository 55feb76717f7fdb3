"""The DuckDB store: migrating, loading, writing results and publishing."""
