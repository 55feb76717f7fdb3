"""The steps of a run. Only `steps` imports Prefect, so the quick commands can share the rest."""
